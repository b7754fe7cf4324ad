cells_of <- function(lines, ...) grid_text(read_grid(open_input(write_file(lines)), ...))

test_that("the separator is detected, declared or given", {
  expected <- rbind(c("a", "1,5"), c("b c", "2,5"))
  expect_identical(cells_of(c("a;1,5", "b c;2,5")), expected)
  expect_identical(cells_of(c("sep=|", "a|1,5", "b c|2,5"))[-1, ], expected)
  expect_identical(cells_of(c(" a   1,5", "\"b c\"\t2,5"), sep = " "), expected)
  expect_identical(cells_of(c("a", "b")), cbind(c("a", "b")))
  expect_error(cells_of("a", sep = "ab"), class = "rankinf_error_argument")
  expect_error(cells_of(" "), "the file is empty")
})

test_that("a long line far down is kept, and quotation marks are checked", {
  cells <- cells_of(c("title", rep("5\" pipe,2", 500), "1,2,3,4"))
  expect_identical(cells[c(2, 502), ], rbind(c("5\" pipe", "2", NA, NA), 1:4))
  expect_error(cells_of(c("a,b", "\"c,d", "e,f")), "line 2: a quotation mark is not closed")
})

test_that("the body of a large table is read as numbers, under the same rules", {
  values <- outer(1:260, 1:260) / 8
  cells <- cbind(sprintf("%03d", 1:260), values)
  read <- function(cells, sep = ",") read_grid(open_input(write_file(csv_lines(cells, sep))))
  numbers <- function(grid) grid_numbers(grid, 1:260, 2:261)
  for (grid in list(read(cells), read(chartr(".", ",", cells), ";"))) {
    expect_identical(grid$value[260, 261], 8450)
    expect_identical(c(grid_text(grid, cols = 1)), cells[, 1])
    expect_identical(numbers(grid), values)
  }
  for (fault in c("#N/A", "NaN", "x")) {
    cells[200, 100] <- fault
    expect_error(numbers(read(cells)), paste0("line 200, field 100: \"", fault))
  }
})

test_that("a large and wide file gives the cells that the careful path gives", {
  skip_if_not_installed("withr")
  withr::local_seed(3)
  values <- matrix(round(stats::rlnorm(700^2), 6), 700)
  lines <- csv_lines(rbind(c("", sprintf("%03d", 1:700)), cbind(sprintf("%03d", 1:700), values)))
  lines[500] <- sub(",[^,]*$", ",...", lines[500])
  cells <- function(grid) list(grid_text(grid, cols = 1), grid_numbers(grid, 2:701, 2:701))
  commas <- chartr(".,", ",;", sub("...", "", lines, fixed = TRUE))
  for (path in c(write_file(lines), write_file(lines, eol = "\r\n"), write_file(commas))) {
    quick <- large_grid(open_input(path), NULL, NULL)
    expect_equal(cells(quick), cells(delimited_grid(open_input(path))))
  }
  damaged <- list(
    sub(",[^,]*,", ",#N/A,", lines[600]), sub(",[^,]*,[^,]*$", ",Inf,1", lines[600]),
    paste0(lines[600], ",1")
  )
  for (line in damaged) {
    expect_null(large_grid(open_input(write_file(replace(lines, 600, line))), NULL, NULL))
  }
})
