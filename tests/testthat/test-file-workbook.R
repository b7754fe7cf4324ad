# A workbook of two sheets, with one replacement made in the second one's XML.
edited_workbook <- function(old, new) {
  folder <- tempfile()
  cells <- rbind(c("1", "2"), c("3", "4"))
  utils::unzip(write_workbook(list(a = cells, b = cells)), exdir = folder)
  sheet <- file.path(folder, "xl", "worksheets", "sheet2.xml")
  xml <- readLines(sheet, warn = FALSE)
  for (k in seq_along(old)) xml <- sub(old[k], new[k], xml)
  writeLines(xml, sheet)
  zip_files(list.files(folder, full.names = TRUE), "book.xlsx")
}

sheet_numbers <- function(path, sheet) grid_numbers(read_grid(open_input(path), sheet), 1:2, 1:2)

test_that("an error cell, or a formula without a value, is not taken for an empty cell", {
  cell <- "<c r=\"B2\"[^>]*><v>4</v></c>"
  path <- edited_workbook(cell, "<c r=\"B2\" t=\"e\"><f>1/0</f><v>#DIV/0!</v></c>")
  expect_identical(sheet_numbers(path, "a"), rbind(c(1, 2), c(3, 4)))
  expect_error(sheet_numbers(path, "b"), "sheet \"b\", cell B2: \"#DIV/0!\" is not")
  path <- edited_workbook(cell, "<c r=\"B2\"><f>A1</f></c>")
  expect_error(sheet_numbers(path, "b"), "cell B2: \"#UNCALCULATED\"")
  path <- edited_workbook(cell, "<c r=\"B2\"><f>A1</f><v>1</v></c>")
  expect_identical(sheet_numbers(path, "b")[2, 2], 1)
})

test_that("a stray cell far out is refused, but a wide declared range is not", {
  range <- c("<dimension ref=\"[^\"]*\"", "<dimension ref=\"A1:XFD1048576\"")
  expect_identical(sheet_numbers(edited_workbook(range[1], range[2]), "b")[2, 2], 4)
  far <- "<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row></sheetData>"
  path <- edited_workbook(c(range[1], "</sheetData>"), c(range[2], far))
  expect_error(open_input(path), "17,179,869,184 cells", class = "rankinf_error_limit")
})

test_that("a binary workbook is refused with the way out", {
  folder <- file.path(tempfile(), "xl")
  dir.create(folder, recursive = TRUE)
  writeLines("binary", file.path(folder, "workbook.bin"))
  expect_error(read_wiod(zip_files(folder, "WIOT2014.xlsb")), "[.]xlsb format .* RData")
})
