# Tables that were once read wrongly, or refused. U is the mean upstreamness.

mean_u <- function(table) mean(quietly(upstreamness(table))$score)

test_that("awkward labels and margins do not cost a sector", {
  cases <- list(
    sectors_named_like_codes = c(12, 1.619640), columns_X1_to_X10 = c(10, 1.647553),
    two_level_labels = c(7, 1.592634), numbered_margins = c(3, 1.622546)
  )
  for (name in names(cases)) {
    path <- table_case(paste0(name, ".csv"))
    table <- proven(read_io_table(path))
    expect_equal(c(table$n, mean_u(table)), cases[[name]], tolerance = 1e-6, label = name)
    expect_identical(table_layout(table)$status, "proven")
  }
  expect_resaves_agree(table_case("two_level_labels.csv"), read_io_table, table = TRUE)
})

test_that("a social accounting matrix is named, with the range of its industries", {
  path <- table_case("social_accounts.csv")
  error <- expect_refusal(read_io_table(path), "ambiguous", "social accounting matrix.*B2:C3")
  for (arguments in list(error$arguments, error$arguments["flows"])) {
    table <- proven(do.call(read_io_table, c(path, arguments)))
    expect_equal(mean_u(table), 1.551724, tolerance = 1e-6)
  }
  # Here the factor and the households come first, and there are no totals.
  accounts <- utils::read.csv(path, row.names = 1)[c(3, 4, 1, 2), c(3, 4, 1, 2)]
  expect_refusal(as_io_table(accounts), "ambiguous", "social accounting matrix")
})

test_that("the header of a table above names nothing in this one", {
  path <- table_case("table_above.csv")
  table <- proven(read_io_table(path, flows = "B6:C7", output = "B9:C9"))
  expect_null(table[["imports"]])
  expect_identical(colnames(table$final_demand), c("Investment", "Exports"))
  expect_error(upstreamness(table, "open_economy"), "imports", class = "rankinf_error")
  expect_equal(proven(read_io_table(path)), table)
  expect_equal(proven(read_io_table(path, imports = "D2:D3"))$imports, c(20, 50))
})

test_that("years below one another make a panel", {
  path <- table_case("stacked_years.csv")
  panel <- proven(read_io_table(path))
  expect_named(panel, c("2020", "2021"))
  expect_equal(mean_u(panel[["2021"]]), 1.573535, tolerance = 1e-6)
  expect_equal(proven(read_io_table(path, year = 2021)), panel[["2021"]])
  expect_equal(proven(as_io_table(utils::read.csv(path))), panel)
  expect_refusal(read_io_table(path, year = 2019), "names", "no table for \"2019\"")
  expect_refusal(quietly(read_io_table(path, "C2:D3", year = 2021)), "names", "no table for")
  expect_resaves_agree(path, read_io_table, table = TRUE)
  expect_survives_mutation(path, read_io_table, 10)
})

test_that("tables below one another are told apart by titles or countries, or else by the user", {
  lines <- sub("^[^,]*,", "", readLines(table_case("stacked_years.csv")))
  stack <- function(a, b) write_file(c(a, lines[1:5], "Source: none", "", b, lines[c(1, 6:9)]))
  titled <- proven(read_io_table(stack("2020, at prices of 2015", "2021, at prices of 2015")))
  expect_equal(titled, proven(read_io_table(table_case("stacked_years.csv"))))
  untitled <- stack("Domestic", "Total")
  error <- expect_refusal(read_io_table(untitled), "ambiguous", "2 tables, in B3:C4, B11:C12")
  expect_equal(proven(do.call(read_io_table, c(untitled, error$arguments)))$output, c(100, 200))
  expect_equal(proven(read_io_table(untitled, "B11:C12"))$output, c(110, 220))
  keyed <- c("geo,year", paste0(rep(c("AA", "BB"), each = 8), ",", rep(2020:2021, each = 4)))
  panel <- proven(read_io_table(write_file(paste0(keyed, ",", lines[c(1:9, 2:9)]))))
  expect_setequal(names(panel), c("AA_2020", "AA_2021", "BB_2020", "BB_2021"))
})

test_that("a second run of the sectors that the columns need is their imported flows", {
  table <- proven(read_io_table(write_file(c(
    ",a,b,Households,Total", "a,10,40,50,100", "b,20,30,150,200", "a,1,2,4,7", "b,3,5,9,17",
    "Value added,66,123,,", "Output,100,200,,"
  ))))
  expect_equal(unname(table$flows), rbind(c(10, 40), c(20, 30)))
  expect_equal(unname(table$imported_flows), rbind(c(1, 2), c(3, 5)))
})

test_that("each folder of EXIOBASE has its own year, and all its extensions", {
  panel <- proven(read_io_table(table_case("exiobase_years")))
  later <- proven(read_io_table(table_case("exiobase_years"), year = 2019))
  expect_equal(later, panel$world_2019)
  expect_equal(sum(later$output), 2 * sum(panel$world_2018$output))
  expect_equal(ncol(later$other_rows), 4)
  expect_equal(later$other_rows[, "CO2 - combustion - air"], 2 * 1:6)
  earlier <- table_case(file.path("exiobase_years", "IOT_2018_ixi"))
  expect_refusal(read_io_table(earlier, year = 2019), "names", "no table for \"2019\"")
})

test_that("a folder of several countries and years is a panel", {
  file <- function(name, k) {
    rows <- paste0(c("DOM_01,10,40,", "DOM_05,5,20,"), c(50, 25) + k)
    write_file(c(",D01,D05,HFCE", rows, paste0("OUTPUT,", 100 + k, ",", 50 + k, ",")), name)
  }
  names <- c("ARG2015dom.csv", "ARG2016dom.csv", "BEL2015dom.csv")
  folder <- zip_files(mapply(file, names, 1:3 * 20))
  panel <- proven(read_io_table(folder))
  expect_named(panel, c("ARG_2015", "ARG_2016", "BEL_2015"))
  expect_equal(proven(read_io_table(folder, country = "BEL"))$output, c(160, 110))
  kinds <- zip_files(mapply(file, c("ARG2015dom.csv", "ARG2015ttl.csv"), 1:2 * 20))
  expect_refusal(read_io_table(kinds), "file", "its own year or country")
})

test_that("a world table may have unequal countries, and name the buyer after the use", {
  flows <- matrix(c(9, 4, 1, 2, 3, 8, 2, 1, 1, 2, 7, 3, 2, 1, 4, 6), 4)
  final <- cbind(c(20, 25, 3, 4), c(1, 2, 0, 1), c(5, 6, 30, 9))
  values <- cbind(flows, final, rowSums(flows) + rowSums(final))
  uses <- c("HFCE_AUS", "INVNT_AUS", "HFCE_ROW", "OUT")
  for (last in list(c("AUS_C", "ROW_ALL"), c("BEL_A", "ROW"))) {
    nodes <- c("AUS_A", "AUS_B", last)
    world <- proven(read_io_table(write_cells(rbind(c("", nodes, uses), cbind(nodes, values)))))
    expect_identical(world$country, substr(nodes, 1, 3))
    expect_equal(world$final_use[, "AUS"], final[, 1] + final[, 2])
    expect_equal(world$final_use[, "ROW"], final[, 3])
    expect_equal(world$inventories, final[, 2])
  }
})

test_that("what is no table is refused, however large", {
  withr::local_seed(1)
  records <- data.frame(from = sample(letters, 2e4, TRUE), year = 2000:2019, runif(2e4), 1:2e4, 7)
  for (data in list(records, as.data.frame(matrix(sample(999, 9e4, TRUE), 300)))) {
    path <- write_file(raw())
    data.table::fwrite(data, path)
    expect_refusal(read_io_table(path), "file", "flows were not found")
  }
})

test_that("flows in another unit than output earn a warning, which results repeat", {
  lines <- c(",a,b,Output", "a,0.010,0.040,100", "b,0.005,0.020,150")
  expect_warning(
    table <- suppressMessages(read_io_table(write_file(lines), output = "Output")), "other units",
    class = "rankinf_warning_units"
  )
  expect_output(print(upstreamness(table)), "Unproven reading: the flows are only 0.03% of output")
  expect_warning(io_table(table$flows, table$output), class = "rankinf_warning_units")
})

test_that("advice for data in R can be followed", {
  data <- data.frame(a = c(a = 10, b = 5), b = c(40, 20), x = c(100, 50))
  path <- write_rdata(list(data = data))
  for (x in list(data, path)) {
    read <- if (is.character(x)) read_io_table else as_io_table
    error <- expect_refusal(read(x), "ambiguous", "`output = \"x\"`")
    expect_equal(proven(do.call(read, c(list(x), error$arguments)))$output, c(100, 50))
  }
  data <- cbind(data[1:2], qa = c(30, 15), qb = c(20, 10))
  expect_refusal(as_io_table(data), "ambiguous", "`layout = table_layout\\(x\\)`")
  expect_equal(proven(as_io_table(data, layout = table_layout(data)))$output, c(100, 50))
})

test_that("an argument without effect earns a warning, and the table is read", {
  book <- write_workbook(list(Table = office_cells()))
  table <- proven(read_io_table(book))
  ignored <- function(code) {
    expect_warning(found <- suppressMessages(code), "no effect", class = "rankinf_warning_argument")
    found
  }
  expect_equal(ignored(read_io_table(book, encoding = "UTF-8")), table)
  expect_equal(ignored(read_io_table(write_cells(office_cells()), sheet = 1)), table)
  expect_equal(ignored(as_io_table(table, year = 2020)), table)
  expect_length(ignored(read_io_table(table_case("exiobase_years"), exports = NA)), 2)
})

test_that("real stacked sheets and long tables are read, or refused for their true reason", {
  scotland <- real_data("more-offices", "scot_IxI_wide.xlsx")
  panel <- proven(read_io_table(scotland, year = c(1998, 2019)))
  expect_named(panel, c("1998", "2019"))
  expect_identical(layout_range(table_layout(panel)[["2019"]]), "F2270:CY2367")
  expect_equal(mean_u(panel[["2019"]]), 1.362636, tolerance = 1e-6)
  uk <- load_real("more-offices", "uk_2010_data.rda")$uk_2010_data
  expect_refusal(as_io_table(uk), "file", "comes twice.*several tables")
  expect_equal(quietly(as_io_table(uk[startsWith(uk$indicator, "Input-Output"), ]))$n, 127)
})
