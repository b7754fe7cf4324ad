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

test_that("a wide declared range and a stray cell are read past, but many are refused", {
  range <- c("<dimension ref=\"[^\"]*\"", "<dimension ref=\"A1:XFD1048576\"")
  expect_identical(sheet_numbers(edited_workbook(range[1], range[2]), "b")[2, 2], 4)
  far <- "<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row></sheetData>"
  path <- edited_workbook(c(range[1], "</sheetData>"), c(range[2], far))
  expect_message(expect_identical(sheet_numbers(path, "b")[2, 2], 4), "XFD1048576")
  rows <- vapply(1048550:1048576, gsub, "", pattern = "1048576", x = sub("</sheetData>", "", far))
  far <- paste(c(rows, "</sheetData>"), collapse = "")
  path <- edited_workbook(c(range[1], "</sheetData>"), c(range[2], far))
  expect_error(open_input(path), "17,179,869,184 cells", class = "rankinf_error_limit")
})

test_that("a binary workbook is refused with the way out", {
  folder <- file.path(tempfile(), "xl")
  dir.create(folder, recursive = TRUE)
  writeLines("binary", file.path(folder, "workbook.bin"))
  expect_error(read_wiod(zip_files(folder, "WIOT2014.xlsb")), "[.]xlsb format .* RData")
})

test_that("a note in the last row of a sheet is reported, and the rows up to it are not read", {
  skip_if_not_installed("openxlsx")
  path <- write_workbook(rbind(c("", "a", "b", "Output"), c("a", 1, 4, 10), c("b", 0.5, 2, 5)))
  book <- openxlsx::loadWorkbook(path)
  openxlsx::writeData(book, 1, "A note", 26, 1048576)
  openxlsx::saveWorkbook(book, path, overwrite = TRUE)
  skip_if_not_installed("withr")
  withr::local_options(rankinf.max_cells = 1000)
  expect_match(capture_messages(table <- unproven(read_io_table(path))), "Z1048576", all = FALSE)
  expect_equal(upstreamness(table)$score, c(2, 2))
})

test_that("a workbook in a folder with an accent is read in the C locale", {
  skip_if_not_installed("callr")
  skip_if_not(l10n_info()[["UTF-8"]] && .Platform$OS.type == "unix")
  folder <- file.path(tempfile(), "donn\u00e9es")
  dir.create(folder, recursive = TRUE)
  file.copy(write_workbook(rbind(c("from", "to"), c("a", "b"), c("b", "a"))), folder)
  sizes <- callr::r(function(path) {
    bytes <- `Encoding<-`(path, "unknown")
    c(rankinf::read_network(path)$n, rankinf::read_network(bytes)$n)
  }, list(file.path(folder, "book.xlsx")), env = c(LC_ALL = "C"))
  expect_identical(sizes, c(2L, 2L))
})

test_that("an error cell of an xls workbook is not an empty cell", {
  # One of readxl's examples, with the record of its first logical cell turned into #DIV/0!.
  bytes <- file_bytes(readxl::readxl_example("type-me.xls"))
  record <- grepRaw(as.raw(c(5, 2, 8, 0)), bytes, fixed = TRUE)
  bytes[record + 10:11] <- as.raw(c(7, 1))
  grid <- (function() sheet_grid(open_input(write_file(bytes, "book.xls")), "logical_coercion"))()
  expect_identical(sum(grid_text(grid) %in% "#DIV/0!"), 1L)
})
