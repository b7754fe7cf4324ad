# The message that names the default measure is tested with the snapshots.
what_to_measure <- function(...) suppressMessages(rankinf::what_to_measure(...))

dense_priorities <- function(x) {
  fitted <- unname(as.matrix(fitted_flows(x)))
  inverse <- solve(diag(x$n) - fitted / x$output)
  score <- rowSums(inverse)
  seen <- cbind(x$known$from, x$known$to)
  fitted[seen] <- 0
  gap <- abs(score - weighted.mean(score, colSums(fitted)))
  gap <- gap + weighted.mean(gap, colSums(fitted)) / 2
  fitted^0.75 * outer(sqrt(colSums(inverse / score)) / x$output, gap) * (1 + 9 * diag(x$n))
}

test_that("cells and rows are ranked by the documented priority", {
  withr::local_seed(1)
  for (groups in list(NULL, rep(c(2, 3, 1), 5))) {
    table <- io_table(matrix(rexp(225), 15), runif(15, 25, 60))
    x <- as_totals(table, known = 0.2, groups = groups)
    expected <- dense_priorities(x)
    plan <- what_to_measure(x, 30)
    cells <- cbind(as.integer(plan$from), as.integer(plan$to))
    expect_equal(cells, arrayInd(order(-expected)[1:30], c(15, 15)))
    expect_equal(plan$priority, expected[cells] / max(expected), tolerance = 1e-5)
    expect_equal(plan$fitted, fitted_flows(x)[cells])
    rows <- what_to_measure(x, 4, unit = "row")
    by_row <- sqrt(rowSums(expected^2))
    expect_equal(as.integer(rows$node), order(-by_row)[1:4])
    expect_equal(rows$priority, sort(by_row, TRUE)[1:4] / max(by_row), tolerance = 1e-5)
    expect_equal(nrow(what_to_measure(x, 1e9)), 180)
  }
})

test_that("a measure that turns the flows gets the turned cells", {
  withr::local_seed(2)
  flows <- skewed_flows(10)
  arriving <- what_to_measure(as_totals(flows), 8, katz, alpha = 1)
  leaving <- what_to_measure(as_totals(t(flows)), 8, "katz", alpha = 1, mode = "out")
  expect_equal(unname(arriving), unname(leaving[c(2, 1, 3, 4)]))
})

test_that("a plan with its observations serves as known flows", {
  sums <- as_totals(st_marks)
  plans <- list(
    what_to_measure(sums, 5), what_to_measure(sums, 5, trophic_level),
    what_to_measure(sums, 5, pagerank, dangling = sums$rows)
  )
  for (plan in plans) {
    outflow <- stats::setNames(sums$rows, sums$nodes)
    expect_error(totals(outflow, sums$cols, known = plan), "needs a column `weight`")
    plan$weight <- as.matrix(st_marks)[cbind(plan$from, plan$to)]
    x <- totals(outflow, sums$cols, known = plan)
    expect_equal(x$known, as_totals(st_marks, known = plan)$known)
    expect_equal(nrow(merge(what_to_measure(x, 50), plan, by = c("from", "to"))), 0)
  }
})

test_that("ties and large networks need no dense matrix, and nothing unknown gives no rows", {
  degree <- rep(4, 5e4)
  plan <- what_to_measure(totals(degree, degree), 7)
  expect_equal(plan$priority, rep(1, 7))
  expect_equal(nrow(what_to_measure(as_totals(diag(2), known = matrix(TRUE, 2, 2)))), 0)
  expect_equal(nrow(what_to_measure(totals(1:2, 2:1), 0)), 0)
  expect_named(what_to_measure(totals(numeric(), numeric())), c("from", "to", "fitted", "priority"))
  ring <- as_totals(igraph::make_ring(5))
  expect_false("2" %in% what_to_measure(ring, 25, passage_time, target = 2)$from)
})

test_that("bad arguments are refused", {
  sums <- totals(1:2, 2:1)
  expect_error(what_to_measure(diag(2)), "must come from totals")
  expect_error(what_to_measure(sums, measure = mean), "`measure` must be one of")
  expect_error(what_to_measure(sums, measure = upstreamness), "gross output")
  expect_error(what_to_measure(sums, damping = 0.3), "Unused argument \"damping\"")
  expect_error(what_to_measure(sums, unit = "column"), "`unit` must be one of")
})

test_that("its 5% of cells cut the error of real tables more than random ones", {
  withr::local_seed(1)
  error_ratio <- function(tables) {
    errors <- without_row_warning(vapply(tables, function(table) {
      count <- round(0.05 * table$n^2)
      random <- arrayInd(sample(table$n^2, count), c(table$n, table$n))
      vapply(list(what_to_measure(as_totals(table), count), random), function(known) {
        mean_relative_error(upstreamness(table), upstreamness(as_totals(table, known = known)))
      }, numeric(1))
    }, numeric(2)))
    median(errors[1, ]) / median(errors[2, ])
  }
  expect_lt(error_ratio(real_domestic_tables()), 2 / 3)
  # The eight tables of 2014 fall short of two thirds. This is the published figure.
  expect_equal(error_ratio(lapply(real_countries, real_table)), 0.72, tolerance = 0.05)
})
