usa <- wiod_usa[["USA_2014"]]
nowcast <- as_totals(usa, prior = wiod_usa[["USA_2009"]])

test_that("totals give their estimated table, with its accounts", {
  table <- as_io_table(nowcast)
  expect_equal(as.matrix(table), as.matrix(fitted_flows(nowcast)))
  accounts <- c("output", "exports", "value_added", "other_rows", "country", "year", "description")
  expect_equal(table[accounts], usa[accounts])
  expect_equal(c(table$final_demand), unname(usa$output - rowSums(usa$flows)))
  expect_equal(upstreamness(table)$score, upstreamness(nowcast)$score)
  expect_equal(as_io_table(fitted_flows(nowcast)), table)
  expect_output(print(table), "Estimated from: .*prior\\s+USA_2009")
  expect_named(as_io_table(as_totals(wiod_usa[1:2])), c("USA_2000", "USA_2001"))
  plain <- as_io_table(totals(1:2, 2:1, c(5, 5)), country = "A", year = 2020)
  expect_equal(plain$flows, outer(1:2, 2:1) / 3)
  expect_named(io_panel(plain), "A_2020")
  expect_refusal(as_io_table(totals(1:2, 2:1)), "unknown", "gross output")
  expect_refusal(as_io_table(totals(1:2, output = c(5, 5))), "unknown", "Give the other too")
})

test_that("nothing that is made of an estimate is called exact or settled", {
  table <- as_io_table(nowcast)
  fitted <- fitted_flows(nowcast)
  results <- list(
    upstreamness(table), upstreamness(io_table(fitted, usa$output)), multipliers(table),
    upstreamness(aggregate_table(table, list(farms = c("A01", "A02")))), pagerank(t(fitted)),
    upstreamness(as_io_table(as_totals(wiod_usa[1:2]))), katz(as_network(table)),
    leontief_inverse(table), katz(as_totals(table)), communicability(fitted, 1e-7),
    pagerank(igraph::as.igraph(as_network(fitted)))
  )
  for (result in results) {
    printed <- paste(utils::capture.output(print(result)), collapse = " ")
    expect_match(printed, "flows\\s+estimated\\s+from")
    expect_false(grepl("exact|certified", printed))
  }
  for (interval in c("guaranteed", "likely")) {
    expect_warning(
      result <- upstreamness(table, interval = interval), "give the measure the totals",
      class = "rankinf_warning_estimate"
    )
    expect_true(all(is.na(c(result$lower, result$upper))))
    expect_null(top_nodes(result)[["settled"]])
  }
  mixed <- upstreamness(io_panel(wiod_usa[1], table))
  expect_identical(summary(mixed)$method, c("exact", "maxent"))
  expect_null(as_totals(usa, prior = table)[["estimate"]])
})

test_that("a panel of totals that make no tables comes back as it is, with a warning", {
  panel <- io_panel(A = totals(c(a = 5, b = 3), output = c(10, 10)))
  expect_warning(found <- as_io_table(panel), "One side", class = "rankinf_warning_estimate")
  expect_identical(found, panel)
})
