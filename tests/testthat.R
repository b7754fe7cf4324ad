library(testthat)
library(rankinf)

test_check("rankinf")
