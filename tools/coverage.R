# Line coverage of the R and C++ code by the tests; fails if either is below 95%.
#
#   Rscript tools/coverage.R

source("tools/setup.R")
install_test_dependencies()
install_dependencies("covr")

# gcov's counters are not safe among threads.
Sys.setenv(NOT_CRAN = "true", RANKINF_THREADS = "1", MAKEFLAGS = "-j2")
coverage <- covr::package_coverage(line_exclusions = list("R/RcppExports.R", "src/RcppExports.cpp"))
lines <- covr::tally_coverage(coverage)
lines$language <- ifelse(startsWith(lines$filename, "R/"), "R", "C++")
missed <- lines[lines$value == 0, ]
for (file in unique(missed$filename)) cat(file, missed$line[missed$filename == file], "\n")
share <- 100 * tapply(lines$value > 0, lines$language, mean)
print(round(share, 1L))
quit(status = as.integer(any(share < 95)))
