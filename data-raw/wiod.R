# Builds data/wiod_usa.rda and data/wiod_aus.rda from clptheory 1.0.0. Run: Rscript data-raw/wiod.R
source("data-raw/cran-data.R")

wiod_usa <- rankinf::as_wiod(cran_data("clptheory", "usaiot"), country = "USA")
wiod_aus <- rankinf::as_wiod(cran_data("clptheory", "ausiot"), country = "AUS")
save(wiod_usa, file = "data/wiod_usa.rda", compress = "xz")
save(wiod_aus, file = "data/wiod_aus.rda", compress = "xz")
