# Writes the samples of invented numbers in inst/extdata that the examples of the table readers use.
# Run from the package's root: Rscript data-raw/synthetic-tables.R
source("tests/testthat/helper-resave.R")
source("tests/testthat/helper-tables.R")

samples <- list(
  AAA_NIOT_synthetic.csv = national_2016_cells(),
  WIOT2000_synthetic.csv = world_frame(),
  io_table_synthetic.csv = office_cells(),
  totals_synthetic.csv = totals_cells()
)
for (name in names(samples)) {
  file.copy(write_cells(samples[[name]], name), "inst/extdata", overwrite = TRUE)
}

members <- vapply(c("AAA", "BBB"), function(country) {
  write_cells(national_2016_cells(country = country), paste0(country, "_NIOT_synthetic.csv"))
}, "")
zip::zipr(file.path(getwd(), "inst/extdata/NIOTS_synthetic.zip"), members)
