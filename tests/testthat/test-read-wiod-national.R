read_national <- function(cells, ...) read_wiod(write_cells(cells, "AAA_NIOT.csv"), ...)

test_that("the layout of 2016 reads from CSV, a workbook and a data frame", {
  cells <- national_2016_cells()
  panel <- read_national(cells)
  expect_national(panel$AAA_2000, toy_world(2000))
  expect_national(panel$AAA_2001, toy_world(2001))
  expect_identical(panel$AAA_2000$nodes, c("A01", "B", "F"))
  expect_identical(panel$AAA_2000$description, toy_world()$description[1:3])
  book <- write_workbook(list(Notes = matrix("Country"), Tables = cells), "AAA_NIOT_nov16.xlsx")
  expect_identical(read_wiod(book), panel)
  frame <- stats::setNames(as.data.frame(cells[-1, ], stringsAsFactors = TRUE), cells[1, ])
  expect_identical(as_wiod(frame, country = "AAA"), panel)
  expect_identical(as_wiod(cbind(frame, Country = "AAA")), panel)
  expect_identical(as_wiod(frame[2:8, -1], 2000, "AAA"), panel["AAA_2000"])
})

test_that("order, case and notes do not matter", {
  cells <- national_2016_cells()
  panel <- read_national(cells)
  expect_identical(read_national(cells[c(1, 16:2), 14:1]), panel)
  cells[, -3] <- tolower(cells[, -3])
  expect_identical(read_national(rbind(cells, c("Source: none", rep("", 13)))), panel)
})

test_that("domestic rows alone give a table without imports", {
  cells <- national_2016_cells()
  table <- read_national(cells[cells[, 4] %in% c("Origin", "Domestic"), ])$AAA_2001
  expect_equal(unname(table$flows), toy_national(toy_world(2001))$domestic[, 1:3])
  expect_null(table[["imports"]])
  expect_null(table[["imported_flows"]])
})

test_that("a broken table is an error that names the place", {
  cells <- national_2016_cells()
  with_cell <- function(row, col, value) read_national(replace(cells, cbind(row, col), value))
  expect_error(read_national(cells[1:12, ]), "line 12: this year has fewer rows")
  expect_error(read_national(cells[1:4, ]), "line 4: the block ends without a row for .*\"F\"")
  expect_error(read_national(cells[1:2, ]), "no Domestic rows")
  expect_error(read_national(cells[c(1, 6:8), ]), "no Domestic rows")
  expect_error(read_national(cells[, -14]), "one column GO")
  expect_error(read_national(cells[, -6]), "line 4: this sector has no column")
  expect_error(with_cell(4, 2, "A01"), "line 4: this sector comes twice")
  expect_error(with_cell(4, 2, ""), "line 4: it has no Code")
  expect_error(with_cell(4, 1, "20"), "line 4: it has no year")
  expect_error(with_cell(4, 4, "Home"), "line 4: its Origin must be")
  expect_error(with_cell(4, 6, "n/k"), "line 4, field 6: \"n/k\" is not a finite number")
  expect_error(with_cell(4, 6, "NA"), "line 4, field 6: a number is missing")
  expect_error(with_cell(4, 14, ""), "line 4, field 14: a number is missing")
  lines <- csv_lines(cells)
  lines[4] <- sub("[.]", ",", lines[4])
  expect_error(read_wiod(write_file(lines)), "line 4: it has more fields than the header")
  frame <- stats::setNames(as.data.frame(cells[-(1:2), ]), cells[1, ])
  frame$B[2] <- NA
  expect_error(as_wiod(frame), "row 2, column \"B\": a number is missing")
  frame$B <- as.list(frame$B)
  expect_error(as_wiod(frame), "must be a plain vector")
})

test_that("resaved and damaged national tables are read rightly or refused", {
  path <- sample_file("AAA_NIOT_synthetic.csv")
  expect_resaves_agree(path, read_wiod, table = TRUE)
  expect_survives_mutation(path, read_wiod, 25)
})

test_that("exact scores agree with solve() in every year of every real workbook of 2016", {
  countries <- c("AUS", "CHN", "CYP", "DEU", "JPN", "LUX", "RUS", "USA")
  for (path in real_data("wiod2016", paste0(countries, "_NIOT_nov16.xlsx"))) {
    panel <- quietly(read_wiod(path))
    expect_named(panel, paste0(substr(basename(path), 1, 4), 2000:2014))
    sheet <- readxl::read_excel(path, "National IO-tables", col_types = "text")
    up <- quietly(upstreamness(panel, method = "exact"))
    down <- quietly(downstreamness(panel, method = "exact"))
    errors <- vapply(2000:2014, function(year) {
      rows <- sheet[sheet$Year %in% year & sheet$Origin %in% "Domestic", ]
      flows <- vapply(rows[5:60], as.numeric, numeric(56))
      output <- as.numeric(rows$GO)
      max(abs(c(
        up$score[up$year == year] / solved_streamness(flows, output),
        down$score[down$year == year] / solved_streamness(t(flows), output)
      ) - 1))
    }, 0)
    expect_lt(max(errors), 1e-9)
    expect_identical(nrow(up), 15L * 56L)
  }
})

test_that("a user's export of a real table agrees with the workbook, but for its rounding", {
  export <- quietly(read_wiod(real_data("wiod2016", "DEU_NIOT_nov16.csv")))
  book <- quietly(read_wiod(real_data("wiod2016", "DEU_NIOT_nov16.xlsx"), 2014))
  expect_length(export, 15)
  expect_lte(max(abs(export$DEU_2014$flows - book$DEU_2014$flows)), 0.5)
  expect_gt(cor(quietly(upstreamness(export$DEU_2014))$score, upstreamness(book)$score), 0.9999)
})
