# Time how soon read_io_table() refuses files that hold no table, beside their parsing alone, and
# again at ten times their size.
#
#   RANKINF_DATA=... Rscript bench/read-slow-cases.R
#
# Uses the installed rankinf. Without the real data, their rows are left out.
library(rankinf)
source("bench/harness.R")
set.seed(1)

as_csv <- function(data) {
  path <- tempfile(fileext = ".csv")
  data.table::fwrite(data, path)
  path
}

records <- function(n) {
  firm <- function() sample(paste0("firm", 1:500), n, replace = TRUE)
  year <- sample(2000:2019, n, replace = TRUE)
  as_csv(data.frame(id = seq_len(n), from = firm(), to = firm(), year, value = stats::rlnorm(n)))
}

numbers <- function(rows, cols, digits) {
  as_csv(as.data.frame(matrix(round(stats::runif(rows * cols, 0, 1000), digits), rows)))
}

square <- function(times, digits) {
  side <- round(1e3 * sqrt(times))
  numbers(side, side, digits)
}

# The UK's seven tables in long form, for one year or several.
uk <- file.path(Sys.getenv("RANKINF_DATA"), "more-offices", "uk_2010_data.rda")
long_tables <- function(years) {
  data <- get(load(uk))
  data <- data.table::rbindlist(lapply(seq_len(years), function(k) replace(data, "year", 2009 + k)))
  path <- tempfile(fileext = ".rda")
  save(data, file = path, compression_level = 1L)
  path
}

cases <- list(
  `20,000 records of five columns` = function(times) records(2e4 * times),
  `20,000 x 5 numbers` = function(times) numbers(2e4 * times, 5, 2),
  `1,000 x 1,000 numbers` = function(times) square(times, 2),
  `1,000 x 1,000 whole numbers` = function(times) square(times, 0)
)
if (file.exists(uk)) {
  cases$`uk_2010_data.rda` <- function(times) if (times == 1) uk
  cases$`The same, lightly compressed` <- long_tables
}

time_case <- function(path, rounds) {
  if (is.null(path)) return(c(ours = NA, peer = NA))
  text <- endsWith(path, ".csv")
  times <- race(list(
    ours = function() tryCatch(read_io_table(path), rankinf_error = class),
    cells = function() {
      input <- rankinf:::open_input(path)
      if (text) dim(rankinf:::read_grid(input)$text) else names(rankinf:::load_objects(input))
    },
    peer = function() if (text) dim(data.table::fread(path, nThread = 2L)) else load(path)
  ), rounds)
  stopifnot("rankinf_error" %in% times$ours$value)
  vapply(times, `[[`, 0, "seconds")
}

print_markdown(do.call(rbind, Map(function(name, make) {
  one <- time_case(make(1), 2L)
  ten <- time_case(make(10), 1L)
  data.frame(
    File = name, `Refused in, s` = signif(one[["ours"]], 2L),
    `Times our parser` = signif(one[["ours"]] / one[["cells"]], 2L),
    `Times fread() or load()` = signif(one[["ours"]] / one[["peer"]], 2L),
    `Growth at ten times the size` = signif(ten[["ours"]] / one[["ours"]], 2L),
    `Times fread() or load() there` = signif(ten[["ours"]] / ten[["peer"]], 2L), check.names = FALSE
  )
}, names(cases), cases)))
