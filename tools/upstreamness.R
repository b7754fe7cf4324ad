# Installs rankinf and what it needs, then ranks sectors by upstreamness, exact beside rank 1.
#
#   Rscript tools/upstreamness.R [workbook [year]]
#
# Without a workbook it uses the bundled table of the USA. The default year is the last.

source("tools/setup.R")
install_dependencies()
install_with_vignettes()
library(rankinf)

arguments <- commandArgs(trailingOnly = TRUE)
year <- if (length(arguments) > 1L) utils::type.convert(arguments[2L], as.is = TRUE)
panel <- if (length(arguments)) read_wiod(arguments[1L], year = year) else wiod_usa
years <- vapply(panel, function(table) c(table$year, 0L)[1L], integer(1L))

for (name in names(panel)[years == max(years)]) {
  exact <- upstreamness(panel[[name]])
  exact$rank1 <- tryCatch(
    suppressWarnings(upstreamness(panel[[name]], method = "rank1"))$score,
    rankinf_error_approximation = function(error) {
      message(conditionMessage(error))
      NA_real_
    }
  )
  top <- top_nodes(exact, Inf)
  cat("Upstreamness, ", name, "\n", sep = "")
  ranking <- data.frame(
    rank = top$rank, sector = format(top$node), exact = round(top$score, 3L),
    rank1 = round(top$rank1, 3L)
  )
  if (!is.null(top$description)) ranking$description <- format(strtrim(top$description, 46L))
  print(ranking, row.names = FALSE)
}
cat("rank1 is an estimate from only the row and column sums of the flows as shares of output.\n")
