pond <- readLines(system.file("extdata", "pond.scor", package = "rankinf"))
read_scor_lines <- function(lines, ...) read_food_web(write_file(lines, "web.dat"), ...)

test_that("flows, non-living compartments and inputs are read", {
  web <- read_scor_lines(pond)
  expect_equal(levels_of(web), c(Algae = 1, `Water fleas` = 2, Snails = 2, Perch = 3, Detritus = 1))
  expect_equal(levels_of(web, imports = "count")[["Perch"]], 1 + 2 * 20 / 25)
  expect_equal(levels_of(read_scor_lines(pond, weights = NA), imports = "count")[["Perch"]], 7 / 3)
  expect_identical(read_scor_lines(c(sub("E+", "D+", pond, fixed = TRUE), "Some notes")), web)
  expect_identical(read_scor_lines(pond[-1]), web)
})

test_that("compartments above 99 may touch", {
  lines <- c(
    "Large", "101101", paste0("s", 1:101), rep(" -1", 4), "  1100 2.0", "100101 1.5", " -1 -1"
  )
  expect_equal(unname(levels_of(read_scor_lines(lines))[99:101]), c(1, 2, 3))
})

test_that("one of several webs is chosen by its title", {
  both <- c(pond, "Second", sub("Perch", "Pike", pond[-1]))
  expect_identical(read_scor_lines(both)$Second, read_scor_lines(both, name = "Second"))
  expect_equal(levels_of(read_scor_lines(both, name = "Second"))[["Pike"]], 3)
})

test_that("faulty SCOR files are refused with the line", {
  refused <- function(lines, pattern) {
    expect_error(read_scor_lines(lines, format = "scor"), pattern, class = "rankinf_error")
  }
  refused(utils::head(pond, -1), "line 33.*truncated")
  refused(replace(pond, 2, "5 6"), "line 2.*number of compartments")
  refused(pond[-3], "line 7.*name is missing")
  refused(replace(pond, 24, "1 6 1.0"), "line 24.*from 1 to 5")
  refused(replace(pond, 24, "1 2 -1.0"), "line 24.*negative")
})
