sample_lines <- c(
  "name,a,b", "\"Caf\u00e9, \"\"du\"\" port\",1234.5,0.25", "Z\u00fcrich,,-1234567.75", "NA,3,4"
)

read_cells <- function(path, ...) read_grid(open_input(path), ...)

read_sample <- function(path) {
  grid <- read_cells(path)
  corner <- which(grid_text(grid) == "name", arr.ind = TRUE)
  rows <- which(!is.na(grid_text(grid, cols = corner[2])) & seq_len(nrow(grid$text)) > corner[1])
  list(c(grid_text(grid, rows, corner[2])), grid_numbers(grid, rows, corner[2] + 1:2))
}

test_that("a table reads the same however it was saved", {
  path <- write_file(sample_lines)
  expected <- list(
    c("Caf\u00e9, \"du\" port", "Z\u00fcrich", "NA"),
    cbind(c(1234.5, 0, 3), c(0.25, -1234567.75, 4))
  )
  expect_identical(read_sample(path), expected)
  expect_resaves_agree(path, read_sample, table = TRUE)
  expect_identical(read_sample(compress_file(path, bzfile, ".bz2")), expected)
  expect_identical(read_sample(compress_file(path, xzfile, ".xz")), expected)
  book <- write_workbook(list(empty = matrix("", 0, 0), data = rbind("", csv_cells(path))))
  expect_identical(read_sample(book), expected)
  expect_identical(read_sample(write_file(file_bytes(book), "misnamed.xls")), expected)
  expect_identical(read_sample(zip_files(book)), expected)
})

test_that("errors name the line or the cell", {
  grid <- read_cells(write_file(c("\"two", "lines\",b", "", "1,x", "2,")))
  expect_identical(grid$text[1, ], c("two\nlines", "b"))
  expect_error(grid_numbers(grid, 3, 1:2), "line 4, field 2: \"x\" is not a finite number")
  expect_error(grid_numbers(grid, 4, 1:2, blank = NULL), "line 5, field 2: a number is missing")
  expect_identical(grid_is_number(grid, 3:4), cbind(c(TRUE, TRUE), FALSE))
  cut <- read_cells(write_file("1,2,3\n4,5", eol = ""))
  expect_error(grid_numbers(cut, 1:2, 1:3), "line 2: the file ends in mid-line")
  book <- write_workbook(list(First = cbind(matrix("1", 2, 27), c("2", "x"))))
  expect_error(grid_numbers(read_cells(book), 1:2, 1:28), "sheet \"First\", cell AB2")
  expect_identical(read_cells(book, " first")$sheet, "First")
  expect_identical(read_cells(book, 1)$sheet, "First")
  expect_error(read_cells(book, 2), "no `sheet` \"2\", only \"First\"")
  expect_warning(read_cells(write_file("a"), 1), "`sheet`", class = "rankinf_warning_argument")
  expect_error(read_cells(write_workbook(matrix("", 0, 0))), "the sheet is empty")
})

test_that("damaged files give results or the package's errors", {
  path <- write_file(sample_lines)
  for (file in c(path, compress_file(path), zip_files(path), write_workbook(csv_cells(path)))) {
    expect_survives_mutation(file, read_cells, times = 25)
  }
})
