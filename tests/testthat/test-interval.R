# Corners of the set of matrices with given sums: each cell in turn takes all that it can.
corner_flows <- function(rows, cols) {
  flows <- matrix(0, length(rows), length(cols))
  for (cell in sample(length(flows))) {
    i <- row(flows)[cell]
    j <- col(flows)[cell]
    flows[cell] <- min(rows[i], cols[j])
    rows[i] <- rows[i] - flows[cell]
    cols[j] <- cols[j] - flows[cell]
  }
  flows
}

extreme_flows <- function(n) {
  base <- skewed_flows(n, runif(1, 0.3, 1.3), runif(1, 0.2, 1))
  switch(sample(4, 1),
    base,
    corner_flows(rowSums(base), colSums(base)),
    base * upper.tri(base) * 10^runif(n, -6, 0),
    diag(runif(n, 0.5, 0.999))[sample(n), ]
  )
}

test_that("row sums alone give the closed form", {
  r <- c(0.2, 0.5, 0.9999)
  for (x in list(totals(r), diag(r))) {
    result <- node_influence(x, method = "rank1_rows", interval = "guaranteed")
    expect_equal(result$lower, 1 + r / (1 - min(r)))
    expect_equal(result$upper, 1 + r / (1 - max(r)))
  }
  result <- node_influence(totals(c(0, 0.2, 1.1)), interval = "guaranteed")
  expect_equal(result$lower, c(1, 1.2, 2.1))
  expect_equal(result$upper, c(1, Inf, Inf))
})

test_that("column sums and known flows tighten the bounds", {
  usa <- wiod_usa[["USA_2014"]]
  width <- function(x, ...) with(upstreamness(x, interval = "guaranteed", ...), mean(upper - lower))
  widths <- c(
    width(usa, method = "rank1_rows"), width(as_totals(usa)), width(as_totals(usa, known = 0.05)),
    width(as_totals(usa, known = 0.5)), width(as_totals(usa, known = 1))
  )
  expect_true(all(diff(widths) < 0))
  expect_lt(widths[5], 1e-8)
  # Node 1 sends 1.2, but only 0.1 can return to it: x1 = 1 + 0.1 x1 + 1.1 x2 and x2 = 1 + 0.1 x1.
  result <- node_influence(totals(c(1.2, 0.1), c(0.1, 1.2)), interval = "guaranteed")
  expect_equal(result$upper[1], 2.1 / 0.79, tolerance = 1e-5)
})

test_that("the knapsack equals a greedy fill of each row", {
  withr::local_seed(1)
  for (k in 1:20) {
    n <- sample(2:15, 1)
    closed <- matrix(runif(n^2) < 0.4, n)
    capacity <- rexp(n) * (runif(n) < 0.8)
    amount <- drop((!closed) %*% capacity) * runif(n)
    value <- rnorm(n)
    expected <- vapply(seq_len(n), function(i) {
      best <- order(-value)
      sum(value[best] * diff(c(0, pmin(cumsum((capacity * !closed[i, ])[best]), amount[i]))))
    }, numeric(1))
    cells <- list(from = row(closed)[closed], to = col(closed)[closed])
    model <- new_model(amount, capacity, closed = cells)
    expect_equal(cpp_largest_product(model, value), expected)
  }
})

test_that("no extreme matrix breaks the bounds, under any measure or method", {
  withr::local_seed(2)
  checked <- 0
  for (k in seq_len(as.integer(Sys.getenv("RANKINF_TRIALS", "10")))) {
    n <- sample(2:7, 1)
    flows <- extreme_flows(n)
    table <- io_table(flows, pmax(rowSums(flows), colSums(flows)) * runif(n, 0.9, 2))
    some <- replace(numeric(n), sample(n, 1), 1)
    signed <- rnorm(n)
    measures <- list(
      node_influence, katz, pagerank, trophic_level, upstreamness, downstreamness,
      function(...) node_influence(..., rhs = signed),
      function(...) pagerank(..., damping = 0.5, personalized = some, dangling = rev(some)),
      function(...) passage_time(..., target = 1)
    )
    measures <- lapply(measures, function(measure) function(...) muted(measure(...), "flows"))
    partial <- as_totals(table, known = matrix(runif(n^2) < 0.3, n))
    for (m in seq_along(measures)) {
      truth <- refused_as_null(measures[[m]](table))
      if (is.null(truth)) next
      calls <- list(
        list(table, method = "rank1_rows"), list(table, method = "rank1"), list(as_totals(table)),
        list(partial), list(table, method = "rank_k", rank = 2),
        list(table, method = "truncated", rank = 2)
      )
      for (call in seq_along(calls)) {
        result <- refused_as_null(do.call(measures[[m]], c(calls[[call]], interval = "guaranteed")))
        if (is.null(result)) next
        expect_within_bounds(truth$score, result, paste("trial", k, "measure", m, "call", call))
        checked <- checked + 1
      }
    }
  }
  expect_gt(checked, 300)
})

test_that("rows that sum to 1 have finite bounds where energy is lost, and not otherwise", {
  chain <- rbind(c(0, 10, 1), c(0, 0, 2), c(0, 0, 0))
  result <- trophic_level(as_totals(chain), interval = "guaranteed")
  expect_equal(result$lower, c(1, 2, 2), tolerance = 1e-6)
  expect_equal(result$upper, c(1, 9 / 4, 8 / 3), tolerance = 1e-5)
  result <- passage_time(as_totals(igraph::make_ring(6)), 1, interval = "guaranteed")
  expect_equal(result$upper, c(0, rep(Inf, 5)))
  # The walk from node 1 may end at the dead end 3, but need not.
  forks <- totals(c(1, 0, 0, 1), c(0, 1, 1, 0))
  expect_equal(passage_time(forks, 2, interval = "guaranteed")$lower, c(1, 0, Inf, 1))
})

test_that("the residual closes the bounds as the rank grows", {
  karate <- igraph::make_graph("Zachary")
  width <- function(...) {
    with(pagerank(karate, interval = "guaranteed", ...), max(upper / lower - 1))
  }
  expect_lt(width(method = "rank_k", rank = 16), 1e-3)
  expect_lt(width(method = "truncated", rank = 60), 1e-3)
  expect_gt(width(method = "rank_k", rank = 4), 1e-2)
})

test_that("bounds without a meaning are refused", {
  table <- suppressMessages(io_table(rbind(c(10, -2), c(4, 8)), c(40, 40)))
  for (x in list(table, as_totals(table))) {
    expect_error(upstreamness(x, method = "rank1", interval = "guaranteed"), "flows are negative")
  }
  result <- upstreamness(table, method = "truncated", rank = 3, interval = "guaranteed")
  expect_within_bounds(upstreamness(table)$score, result)
  expect_lt(max(result$upper - result$lower), 0.01)

  levels <- function(x) trophic_level(x, cannibalism = FALSE, interval = "guaranteed")
  expect_error(levels(as_totals(st_marks)), "Give the diagonal", class = "rankinf_error_unknown")
  expect_error(levels(as_totals(st_marks, known = 0.01)), "Give the diagonal")
  expect_within_bounds(levels(st_marks)$score, levels(as_totals(st_marks, known = "diagonal")))
})

test_that("top_nodes() says which ranks the bounds settle", {
  sums <- totals(c(a = 0.1, b = 0.5, c = 0.12, d = 0, e = 0))
  result <- node_influence(sums, interval = "guaranteed")
  top <- top_nodes(result)
  expect_equal(top$node, c("b", "c", "a", "d", "e"))
  expect_equal(top$best, c(1, 2, 2, 4, 4))
  expect_equal(top$worst, c(1, 3, 3, 4, 4))
  expect_equal(top$settled, c(TRUE, FALSE, FALSE, TRUE, TRUE))
  expect_equal(top_nodes(result, 3, decreasing = FALSE)$worst, c(1, 1, 4))
  expect_named(top_nodes(top), names(top))
  expect_equal(top_nodes(result, 0)$settled, logical())
  yearly <- top_nodes(upstreamness(wiod_usa[1:2], interval = "guaranteed"), 2, by = "year")
  expect_equal(yearly$settled, rep(TRUE, 4))
  expect_null(top_nodes(katz(diag(2)))$settled)
})

test_that("the bounds hold on real tables", {
  for (table in c(lapply(real_countries, real_table), list(real_world_table()))) {
    for (measure in list(upstreamness, downstreamness)) {
      bounded <- function(...) refused_as_null(measure(..., interval = "guaranteed"))
      truth <- bounded(table)$score
      results <- list(
        bounded(table, method = "rank1_rows"), bounded(table, method = "rank1"),
        bounded(as_totals(table)), bounded(as_totals(table, known = list("diagonal", 0.01))),
        bounded(table, method = "rank_k", rank = 4)
      )
      for (result in Filter(Negate(is.null), results)) {
        expect_within_bounds(truth, result, table_name(table))
      }
    }
  }
})

test_that("the bounds hold on real networks", {
  for (name in real_flow_files) {
    network <- as_network(real_flows(name))
    for (measure in list(katz, pagerank)) {
      truth <- measure(network)$score
      bounded <- function(...) measure(..., interval = "guaranteed")
      expect_within_bounds(truth, bounded(as_totals(network, known = "diagonal")), name)
      expect_within_bounds(truth, bounded(network, method = "rank1"), name)
      expect_within_bounds(truth, bounded(network, method = "rank_k", rank = 8), name)
    }
  }
})

test_that("the bounds hold on real food webs", {
  for (web in lapply(load_real("foodwebs", "foodwebs.rda")$foodwebs, food_web)) {
    truth <- trophic_level(web)$score
    for (x in list(as_totals(web), as_totals(web, known = 0.05))) {
      expect_within_bounds(truth, trophic_level(x, interval = "guaranteed"))
    }
  }
})

test_that("guaranteed bounds hold when weights differ by many orders of magnitude", {
  expect_bounded <- function(flows, known) {
    n <- nrow(flows)
    alpha <- 0.5 / max(rowSums(flows), colSums(flows))
    x <- as_totals(flows, known = known)
    # A series of terms that are not negative is accurate even in its smallest entries.
    series <- function(step, first) Reduce(function(sum, k) first + step %*% sum, 1:300, first)
    truths <- list(
      series(0.85 * t(flows / rowSums(flows)), rep(0.15 / n, n)),
      series(alpha * t(flows), alpha * colSums(flows))
    )
    results <- list(
      pagerank(x, interval = "guaranteed"), katz(x, alpha = alpha, interval = "guaranteed")
    )
    for (k in 1:2) {
      # The series has rounding of its own.
      slack <- 1e-13 * truths[[k]]
      expect_true(all(results[[k]]$lower <= results[[k]]$upper))
      expect_true(all(results[[k]]$lower <= truths[[k]] + slack))
      expect_true(all(results[[k]]$upper >= truths[[k]] - slack))
    }
  }
  flows <- matrix(0, 4, 4)
  flows[cbind(c(1, 1, 2, 3, 3, 4, 4), c(1, 2, 3, 1, 4, 1, 2))] <-
    c(7.45e-11, 6.43e-7, 0.75, 1.53e-4, 1.66e9, 4.58e6, 2.29e-10)
  expect_bounded(flows, 0.25)
  # The second flow into node 1 is just below the rounding of its total.
  expect_bounded(rbind(c(3.5e10, 1.3e7, 0), c(0, 0, 7.5e8), c(4.2e-4, 2.6e-5, 0)), 0.34)
  skip_if_not_installed("withr")
  withr::local_seed(24)
  for (trial in seq_len(trials(40))) {
    n <- sample(3:9, 1)
    links <- matrix(stats::runif(n^2) < 0.35, n) | diag(n)[c(2:n, 1), ] > 0
    expect_bounded(links * 10^stats::runif(n^2, -12, 12), sample(c(0, 0.25, 0.5, 0.9), 1))
  }
})
