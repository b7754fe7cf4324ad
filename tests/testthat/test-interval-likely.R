test_that("likely intervals nest by level, around the score and inside the guaranteed bounds", {
  usa <- wiod_usa[["USA_2014"]]
  calls <- list(
    list(usa, method = "rank1_rows"), list(usa, method = "rank1"), list(as_totals(usa)),
    list(as_totals(usa, known = 0.05)), list(usa, method = "rank_k", rank = 3)
  )
  for (call in calls) {
    run <- function(...) do.call(upstreamness, c(call, ...))
    narrow <- run(interval = "likely", level = 0.5)
    wide <- run(interval = "likely", level = 0.95)
    sure <- run(interval = "guaranteed")
    ends <- rbind(sure$lower, wide$lower, narrow$lower, narrow$upper, wide$upper, sure$upper)
    expect_gte(min(diff(ends)), 0)
    if (is.null(call$rank)) expect_within_bounds(narrow$score, narrow)
    expect_lt(mean(narrow$upper - narrow$lower), mean(wide$upper - wide$lower))
    expect_gt(coverage(upstreamness(usa), wide), 0.8)
  }
  expect_output(print(wide), "Interval: likely \\(level = 0.95\\)")
})

test_that("they shrink with knowledge, to nothing", {
  usa <- wiod_usa[["USA_2014"]]
  width <- function(x, ...) with(upstreamness(x, interval = "likely", ...), mean(upper - lower))
  widths <- vapply(c(0, 0.05, 0.5, 1), function(share) width(as_totals(usa, known = share)), 0)
  expect_true(all(diff(widths) < 0))
  expect_lt(max(widths[4], width(usa)), 1e-8)
  expect_equal(width(as_totals(usa), method = "maxent"), widths[1])
  for (graph in list(igraph::make_ring(9), igraph::make_empty_graph(3))) {
    result <- katz(as_totals(graph), interval = "likely")
    expect_equal(c(result$lower, result$upper), rep(katz(graph)$score, 2))
  }
})

test_that("the spread is the sigma of a log-normal sample", {
  values <- stats::qlnorm(stats::ppoints(1e4), 2, 0.7)
  expect_equal(log_spread(values, rep(3, 1e4)), 0.7, tolerance = 1e-3)
})

test_that("negative flows get a likely interval, and measures of distance none from totals", {
  table <- suppressMessages(io_table(rbind(c(10, -1, 5), c(4, 8, 3), c(1, 6, 19)), c(40, 40, 40)))
  result <- upstreamness(as_totals(table), interval = "likely", level = 0.99)
  expect_equal(coverage(upstreamness(table), result), 1)
  karate <- igraph::make_graph("Zachary")
  sums <- as_totals(karate)
  expect_error(passage_time(sums, 1, interval = "likely"), class = "rankinf_error_unknown")
  expect_error(pagerank(sums, personalized = "1", interval = "likely"), "how far apart")
  result <- pagerank(karate, personalized = "1", method = "rank_k", rank = 6, interval = "likely")
  expect_gt(coverage(pagerank(karate, personalized = "1"), result), 0.85)
})

test_that("90% intervals cover 85% to 97% of real scores, and 70% in each case", {
  both <- function(x, measure, ...) {
    truth <- measure(x, ...)
    vapply(list(x, as_totals(x)), function(known) {
      coverage(truth, measure(known, ..., method = "rank1", interval = "likely"))
    }, numeric(1))
  }
  tables <- c(lapply(real_countries, real_table), list(real_world_table()))
  covered <- without_row_warning(vapply(tables, both, numeric(2), upstreamness))
  for (name in real_flow_files) {
    network <- as_network(real_flows(name))
    covered <- cbind(covered, both(network, katz), both(network, pagerank, 0.3))
    covered <- cbind(covered, both(network, pagerank, 0.85))
  }
  expect_gte(min(covered), 0.7)
  expect_gte(min(rowMeans(covered)), 0.85)
  expect_lte(max(rowMeans(covered)), 0.97)
})
