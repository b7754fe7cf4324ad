# Installs rankinf and what its tests need, then runs them.
#
#   Rscript tools/test.R [pattern]
#
# Tests on real data run if RANKINF_DATA names its folder, and those on database servers if
# tools/engines.sh has started them; otherwise they are skipped.

source("tools/setup.R")
install_test_dependencies()
install_rankinf()

if (nzchar(Sys.getenv("RANKINF_DATA"))) {
  Sys.setenv(RANKINF_DATA = normalizePath(Sys.getenv("RANKINF_DATA"), mustWork = TRUE))
}
Sys.setenv(NOT_CRAN = "true")
pattern <- commandArgs(trailingOnly = TRUE)
results <- as.data.frame(testthat::test_dir(
  "tests/testthat",
  filter = if (length(pattern)) pattern[1L], package = "rankinf", load_package = "installed",
  reporter = "check", stop_on_failure = FALSE
))
failed <- results$failed > 0L | results$error | results$warning > 0L
cat(sprintf(
  "%d passed, %d failed, %d skipped\n", sum(!failed & !results$skipped), sum(failed),
  sum(!failed & results$skipped)
))
quit(status = as.integer(any(failed)))
