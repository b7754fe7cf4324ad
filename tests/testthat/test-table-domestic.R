test_that("a country's table is its national table", {
  world <- toy_world()
  panel <- as_wiod(world_frame(world))
  for (country in world$countries) {
    expect_national(domestic_table(panel[[1]], country), world, country)
  }
  expect_named(domestic_table(panel), c("AAA_2000", "BBB_2000", "ROW_2000"))
  expect_s3_class(domestic_table(panel, "AAA"), "io_panel")
  national <- read_wiod(sample_file("AAA_NIOT_synthetic.csv"), 2000)[[1]]
  expect_equal(domestic_table(panel, "AAA")[[1]][names(national)], national[names(national)])
})

test_that("without final demand, trade is unknown", {
  world <- toy_world()
  table <- io_table(world$flows, world$output, 1:9, country = world$country, sector = world$sector)
  own <- domestic_table(table, "BBB")
  expect_equal(unname(own$imported_flows), toy_national(world, "BBB")$imported[, 1:3])
  expect_equal(unname(own$inventories), 4:6)
  expect_null(own[["exports"]])
  unlike <- io_table(world$flows, world$output, country = world$country, sector = letters[1:9])
  expect_null(domestic_table(unlike, "AAA")[["imported_flows"]])
})

test_that("the table and the country are checked", {
  panel <- as_wiod(world_frame())
  expect_error(domestic_table(panel, "USA"), "names \"USA\", but the table has \"AAA\"")
  expect_error(domestic_table(domestic_table(panel)), "must be a world table")
  expect_error(domestic_table(diag(2)), "must be an io_table or an io_panel")
})
