# A generated world table of full size (2472 x 2690), from RData to exact upstreamness, against
# load() alone. Run with the package installed: Rscript bench/read-world-table.R
library(rankinf)

generate_world <- function(countries = 44, sectors = 56) {
  codes <- c(paste0("A", rep(LETTERS[1:2], each = 26), LETTERS)[seq_len(countries - 1)], "ROW")
  country <- rep(codes, each = sectors)
  n <- length(country)
  size <- stats::rlnorm(n, 8, 1.5)
  # As in WIOD, some sectors are empty, most trade is domestic, and numbers have all their digits.
  size[sample(n, n %/% 18)] <- 0
  flows <- outer(size, size) * stats::rlnorm(n^2) * ifelse(outer(country, country, "=="), 200, 1)
  flows <- flows * (stats::runif(n, 0.2, 0.9) * size / pmax(rowSums(flows), 1e-300))
  final <- matrix(stats::runif(n * countries * 5), n)
  final <- final * (size - rowSums(flows)) / rowSums(final)
  values <- rbind(cbind(flows, final, size), matrix(0, 8, n + countries * 5 + 1))
  colnames(values) <- c(
    paste0(country, seq_len(sectors)), paste0(rep(codes, each = 5), 57:61), "TOT"
  )
  code <- c(rep(paste0("S", seq_len(sectors)), countries), paste0("T", 1:8))
  data.frame(
    IndustryCode = code, IndustryDescription = paste("Industry", code),
    Country = c(country, rep("TOT", 8)), RNr = c(rep(seq_len(sectors), countries), 65:71, 73),
    Year = 2014, values
  )
}

set.seed(1)
path <- file.path(tempdir(), "WIOT2014_October16_ROW.RData")
wiot <- generate_world()
stopifnot(identical(dim(wiot), c(2472L, 2690L)))
save(wiot, file = path)
rm(wiot)

tasks <- list(
  load = function() load(path, new.env()),
  read = function() read_wiod(path),
  read_and_rank = function() suppressWarnings(upstreamness(read_wiod(path)))
)
clock <- function(task) {
  time <- system.time(task())
  c(elapsed = time[["elapsed"]], processor = time[["user.self"]] + time[["sys.self"]])
}
seconds <- replicate(15, vapply(tasks, clock, numeric(2)))
ratios <- sweep(seconds, c(1, 3), seconds[, "load", ], "/")
cat("Median seconds\n")
print(apply(seconds, 1:2, stats::median), digits = 3)
cat("Median ratio to load()\n")
print(apply(ratios, 1:2, stats::median), digits = 3)
