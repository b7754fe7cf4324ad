test_that("national workbooks of 2013 have a sheet for each year", {
  book <- write_workbook(list(
    Notes = matrix("Country"),
    "1995" = national_2013_cells(1995), "1996" = national_2013_cells(1996)
  ))
  panel <- read_wiod(book)
  expect_named(panel, c("AAA_1995", "AAA_1996"))
  expect_national(panel$AAA_1996, toy_world(1996, release = 2013))
  expect_identical(panel$AAA_1995$nodes, c("AtB", "15t16", "19"))
  expect_identical(read_wiod(book, 1996), panel[2])
  expect_identical(read_wiod(book, sheet = "1996"), panel[2])
  expect_error(read_wiod(book, 2005), "no table for \"2005\"")
  expect_error(read_wiod(book, country = "USA"), "no table for \"USA\"")
})

test_that("world workbooks of both releases are read", {
  old <- toy_world(1995, c("AAA", "ROU", "ROW"), 2013)
  cells <- sub("^ROU$", "ROM", sub("^ROW$", "RoW", world_sheet_cells(old)))
  expect_world(read_wiod(write_workbook(cells))$world_1995, old)
  expect_national(read_wiod(write_cells(cells), country = "ROM")[[1]], old, "ROU")
  new <- world_sheet_cells(toy_world(), "r")
  expect_world(read_wiod(write_cells(new))$world_2000, toy_world())
  expect_named(read_wiod(write_cells(new[-(1:2), ], "wiot03.csv")), "world_2003")
})

test_that("a truncated sheet is an error", {
  national <- national_2013_cells()
  expect_error(read_wiod(write_cells(national[1:9, ])), "no rows for IMPORTS")
  expect_error(read_wiod(write_cells(national[1:11, ])), "line 11: the block ends")
  expect_error(read_wiod(write_cells(national[, -14])), "no column \"Total output\"")
  world <- world_sheet_cells(toy_world())
  expect_error(read_wiod(write_cells(world[1:12, ])), "line 12: .*\"ROW1\".*truncated")
  expect_error(read_wiod(write_cells(world[-(7:15), ])), "no rows of industries")
})

test_that("resaved and damaged sheets are read rightly or refused", {
  for (cells in list(national_2013_cells(), world_sheet_cells(toy_world(1995, release = 2013)))) {
    expect_resaves_agree(write_cells(cells), read_wiod, table = TRUE)
    expect_survives_mutation(write_cells(cells), read_wiod, 20)
  }
})

test_that("exact scores agree with solve() in every year of the real workbook of 2013", {
  path <- real_data("wiod2013", "IND_NIOT_row_sep12.xlsx")
  panel <- quietly(read_wiod(path))
  expect_named(panel, paste0("IND_", 1995:2011))
  errors <- vapply(panel, function(table) {
    cells <- as.matrix(readxl::read_excel(
      path, as.character(table$year), "E7:AT41",
      col_names = paste0("v", 1:42)
    ))
    max(abs(c(
      quietly(upstreamness(table))$score / solved_streamness(cells[, 1:35], cells[, 42]),
      quietly(downstreamness(table))$score / solved_streamness(t(cells[, 1:35]), cells[, 42])
    ) - 1))
  }, 0)
  expect_lt(max(errors), 1e-9)
  expect_equal(round(mean(quietly(upstreamness(panel$IND_2011))$score), 3), 1.797)
})

test_that("pymrio's mock of the world workbook is read", {
  table <- read_wiod(real_data("wiod2013", "wiot09_row_sep12.xlsx"))$world_2009
  expect_identical(unique(table$country), c("AUS", "BEL", "LUX", "ROU", "USA", "ROW"))
  expect_equal(unname(c(table$flows[1, 1:2], table$output[1])), c(23697.221, 57.495387, 239150.176))
  expect_equal(quietly(upstreamness(table))$score, solved_streamness(table$flows, table$output))
})
