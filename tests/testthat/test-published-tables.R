# Tables as statistical offices publish them.

office <- function(name, ...) quietly(read_io_table(real_data("offices", name), ...))
mean_of <- function(measure, table, ...) mean(quietly(measure(table, ...))$score)

test_that("the tables of offices give their known means", {
  expect_means <- function(table, n, up, down) {
    expect_equal(table$n, n)
    expect_lt(abs(mean_of(downstreamness, table) - down), 1e-6)
    if (!is.na(up)) expect_lt(abs(mean_of(upstreamness, table) - up), 1e-6)
  }
  bea <- office("bea_use_1997_2018.xlsx", year = 2018)
  expect_means(bea, 71, 2.053711, 1.891331)
  expect_equal(quietly(downstreamness(bea))$score[bea$nodes == "GSLE"], 2.071350, tolerance = 1e-6)
  # The sheet of 1997 repeats the output of products as a further row.
  expect_length(office("bea_use_1997_2018.xlsx", year = 1997)$industry_output, 71)
  expect_means(office("abs_520905500105.xls"), 114, 1.896407, 1.891400)
  expect_means(office("ons_2019_ixi.xlsx", sheet = "IOT"), 105, 1.775113, 1.685609)
  expect_means(office("chile_2013_12.xlsx", sheet = "1"), 12, 1.698334, 1.622274)
  expect_means(office("finland_io2014.xlsx", sheet = "Uusimaa"), 30, 1.589638, 1.573017)
  expect_means(office("japan_2011_13.csv"), 13, NA, 2.028793)
  expect_means(office("mario_IOT.xlsx"), 6, NA, 2.096228)
  czechia <- office("czso_tot_2015.xls")
  expect_equal(czechia$n, 82)
  expect_equal(mean_of(upstreamness, czechia, "open_economy"), 2.863683, tolerance = 1e-6)
  croatia <- quietly(upstreamness(office("croatia_2010_1800.rda")))
  expect_identical(sum(croatia$flagged), 1L)
  expect_equal(mean(croatia$score[!croatia$flagged]), 1.686618, tolerance = 1e-6)
})

test_that("each table with a key gives it, and nearly all are proven", {
  keys <- table_keys()
  tables <- Map(function(path, arguments) {
    table <- quietly(do.call(read_io_table, c(path, arguments)))
    if (inherits(table, "io_panel")) table[[1]] else table
  }, keys$file, keys$arguments)
  expect_equal(vapply(tables, `[[`, 0L, "n"), keys$sectors, ignore_attr = TRUE)
  means <- mapply(mean_of, lapply(keys$measure, match.fun), tables)
  expect_lt(max(abs(means - keys$mean)), 1e-6)
  expect_gte(sum(lengths(lapply(tables, `[[`, "doubts")) == 0), 22)
})

test_that("the inter-country table of exvatools has its parts of China and Mexico merged", {
  cells <- load_real("offices", "iciotest_data.rda")$iciotest_data
  nodes <- sub("MX.", "MEX", sub("CN.", "CHN", rownames(cells)))
  flows <- t(rowsum(t(rowsum(cells[, 1:30], nodes, FALSE)), nodes, FALSE))
  expected <- solved_streamness(t(flows), c(rowsum(rowSums(cells), nodes, FALSE)))
  expect_equal(downstreamness(office("iciotest_data.rda"))$score, expected, ignore_attr = TRUE)
  # Under other names the parts stay apart, beside the empty rows of their countries.
  dimnames(cells) <- lapply(dimnames(cells), sub, pattern = "^(CN|MX)", replacement = "Z\\1")
  expect_equal(mean_of(downstreamness, quietly(as_io_table(cells))), 2.665533, tolerance = 1e-6)
})

test_that("make tables, supply tables and coefficients are named for what they are", {
  expect_error(office("bea_make_1997_2020.xlsx", year = 2018), "make table.*symmetric_table")
  expect_error(office("bea_supply2019.xls"), "supply table.*symmetric_table")
  for (sheet in c("A", "Leontief")) {
    expect_error(office("ons_2019_ixi.xlsx", sheet = sheet), "coefficients or their inverse")
  }
  expect_error(office("bea_IxI_TR.xlsx", year = 2018), "coefficients or their inverse")
  paths <- real_data("offices", c("bea_use_1997_2018.xlsx", "bea_make_1997_2020.xlsx"))
  joined <- quietly(symmetric_table(paths[1], paths[2], year = 2018))
  expect_equal(mean_of(downstreamness, joined), 1.932951, tolerance = 1e-6)
  paths <- real_data("offices", c("bea_sut_use2019.xls", "bea_supply2019.xls"))
  joined <- quietly(symmetric_table(paths[1], paths[2]))
  expect_equal(unname(colSums(joined$flows)) + joined$value_added, joined$output, tolerance = 1e-4)
})

test_that("real tables give the same flows and outputs under made-up labels, or say why not", {
  sheets <- c(
    bea_use_1997_2018.xlsx = "2018", abs_520905500105.xls = "Table 5", ons_2019_ixi.xlsx = "IOT",
    chile_2013_12.xlsx = "1", finland_io2014.xlsx = "Uusimaa", `2020.xlsx` = "MIP"
  )
  paths <- list.files(real_data(c("io", "offices")), full.names = TRUE)
  paths <- paths[!grepl("make|supply|IxI|ibge", basename(paths))]
  paths <- c(paths, real_data("more-offices", c("ARG2015dom.csv", "BEL2020ttl.csv")))
  numbers <- function(x) {
    x <- if (inherits(x, "io_panel")) x[[1]] else x
    unname(cbind(x$flows, x$output, x$industry_output))
  }
  same <- vapply(sampled(paths, 0.5), function(path) {
    if (endsWith(path, ".rda")) {
      data <- rev(load_objects(open_input(path)))[[1]]
      if (is.null(dim(data))) data <- data[[1]]
      table <- quietly(as_io_table(data))
      unnamed <- made_up_frame(data)
    } else {
      sheet <- if (basename(path) %in% names(sheets)) sheets[[basename(path)]]
      table <- quietly(read_io_table(path, sheet = sheet))
      unnamed <- made_up_sheet(path, sheet)
    }
    read <- if (is.character(unnamed)) read_io_table else as_io_table
    found <- tryCatch(quietly(read(unnamed)), rankinf_error = conditionMessage)
    if (is.character(found)) {
      expect_match(found, "numbers alone cannot decide", label = basename(path))
    } else {
      expect_equal(numbers(found), numbers(table), tolerance = 1e-6, label = basename(path))
    }
    !is.character(found)
  }, NA)
  expect_gte(mean(same), 0.8)
})

test_that("WIOD's tables keep final demand and value added that add up to output", {
  paths <- list.files(real_data(""), "USA_NIOT|IND_NIOT", recursive = TRUE, full.names = TRUE)
  expect_gt(length(paths), 0)
  for (path in paths) {
    table <- quietly(read_wiod(path, year = 2011))[[1]]
    uses <- rowSums(table$flows) + rowSums(table$final_demand)
    expect_equal(uses, table$output, tolerance = 1e-4, ignore_attr = TRUE)
    inputs <- colSums(table$flows + table$imported_flows) + table$value_added
    expect_equal(inputs, table$output, tolerance = 0.05, ignore_attr = TRUE)
  }
})
