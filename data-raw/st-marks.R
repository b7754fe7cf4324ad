# Builds data/st_marks.rda from igraphdata 1.0.1. Run: Rscript data-raw/st-marks.R
source("data-raw/cran-data.R")

st_marks <- rankinf::food_web(cran_data("igraphdata", "foodwebs")$StMarks)
save(st_marks, file = "data/st_marks.rda", compress = "xz")
