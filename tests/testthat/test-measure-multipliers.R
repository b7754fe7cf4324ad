test_that("multipliers equal (v / output)' L for every way to name the amounts", {
  withr::local_seed(2)
  for (n in c(2, 12, 60)) {
    jobs <- stats::rexp(n) * (seq_len(n) > 1)
    table <- sample_economy(n, value_added = stats::rnorm(n), other_rows = cbind(Jobs = jobs))
    oracle <- function(v) as.vector((v / table$output) %*% leontief_of(table))
    expect_each_close(multipliers(table)$score, oracle(table$output))
    expect_equal(
      multipliers(table, "value_added")$score, oracle(table$value_added), tolerance = 1e-9
    )
    expect_equal(multipliers(table, "Jobs")$score, oracle(jobs), tolerance = 1e-9)
    named <- multipliers(table, rev(stats::setNames(jobs, table$nodes)))
    expect_equal(named$score, oracle(jobs), tolerance = 1e-9)
    expect_equal(named$direct, jobs / table$output)
  }
})

test_that("a panel takes accounts by name, or amounts for each table", {
  panel <- wiod_usa[14:15]
  expect_equal(multipliers(panel)$score, downstreamness(panel)$score)
  expect_identical(multipliers(panel)$direct, rep(1, 112))
  amounts <- rev(lapply(panel, `[[`, "value_added"))
  expect_equal(multipliers(panel, amounts)$score, multipliers(panel, "value_added")$score)
  expect_refusal(multipliers(panel, amounts[[1]]), "argument", "list of vectors")
  expect_refusal(multipliers(panel, amounts[1]), "names", "USA_2013")
})

test_that("amounts and accounts that do not fit are refused with the way out", {
  table <- two_sectors(sector = c("a", "b"), other_rows = cbind(Jobs = c(1, NA)))
  expect_refusal(multipliers(table, c(x = 1, y = 2)), "names", "not among the nodes")
  expect_refusal(multipliers(table, c(a = 1)), "names", "no value for")
  expect_refusal(multipliers(table, 1:3), "shape")
  expect_refusal(multipliers(table, "value_added"), "unknown", "Jobs")
  expect_refusal(multipliers(table, "jobs"), "value", "no number for \"b\"")
  expect_refusal(multipliers(diag(0.1, 2)), "unknown", "gross output")
})

test_that("bounds from totals hold the true multipliers", {
  usa <- wiod_usa[["USA_2014"]]
  truth <- multipliers(usa, "value_added")$score
  inside <- function(...) {
    with(multipliers(..., of = "value_added"), lower <= truth & truth <= upper)
  }
  expect_true(all(inside(as_totals(usa), interval = "guaranteed")))
  expect_gt(mean(inside(as_totals(usa), interval = "likely")), 0.7)
  expect_gt(mean(inside(as_totals(usa, prior = wiod_usa[["USA_2009"]]), interval = "likely")), 0.7)
})

test_that("a sector that buys more than it makes is named, as it can score millions", {
  flows <- rbind(c(10, 40, 1), c(20, 30, 0.5), c(0, 0, 0))
  table <- io_table(flows, c(a = 100, b = 200, c = 1e-7))
  expected <- colSums(solve(diag(3) - t(t(flows) / table$output)))
  for (measure in list(multipliers, downstreamness)) {
    expect_warning(
      result <- measure(table), "buy more than they produce: \"c\"",
      class = "rankinf_warning_row_sum"
    )
    expect_equal(result$score, expected)
  }
  for (measure in list(linkages, removal_impact, function(x) downstreamness(as_totals(x)))) {
    expect_warning(measure(table), "buy more", class = "rankinf_warning_row_sum")
  }
  expect_no_warning(upstreamness(table))
})
