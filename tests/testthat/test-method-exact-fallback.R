# Systems on which iterations stall, and which the sparse LU factorisation takes over.

# Long walks put the default tolerance out of reach, and then a warning says so.
without_accuracy <- function(code) suppressWarnings(code, "rankinf_warning_accuracy")

certified_error <- function(result) summary(result)$details$certified_error

test_that("a long ring with short cuts has the passage times of a direct solution", {
  n <- 4000
  for (seed in 1:6) {
    w <- withr::with_seed(seed, slow_graph("band", n))
    steps <- (w / Matrix::rowSums(w))[-1, -1]
    expected <- as.vector(Matrix::solve(Matrix::Diagonal(n - 1) - steps, rep(1, n - 1)))
    result <- without_accuracy(passage_time(w, 1))
    expect_each_close(result$score[-1], expected, certified_error(result))
    expect_lt(certified_error(result), 1e-14 * max(expected) + 1e-10)
  }
})

test_that("every sparse system that dense base R solves is solved, within its certificate", {
  withr::local_seed(22)
  solved <- 0
  for (kind in rep(names(slow_graphs), 8)) {
    n <- sample(200:600, 1)
    a <- slow_system(kind, n)
    rhs <- list(rep(1, n), replace(numeric(n), 1, 1), stats::rnorm(n))
    expected <- solve(diag(n) - as.matrix(a), do.call(cbind, rhs), tol = 0)
    if (min(expected[, 1]) < 1 || max(expected[, 1]) > 1e9) next
    solved <- solved + 1
    for (k in 1:3) {
      result <- without_accuracy(node_influence(a, rhs[[k]]))
      size <- if (k == 1) expected[, 1] else max(abs(expected[, k]))
      expect_lte(max(abs(result$score - expected[, k]) / size), certified_error(result))
    }
  }
  expect_gt(solved, 30)
})

test_that("beyond the reach of `tol`, the scores come with a warning that gives their error", {
  n <- 3000
  path <- igraph::make_ring(n, circular = FALSE)
  expect_warning(
    result <- passage_time(path, 1), "certified relative error",
    class = "rankinf_warning_accuracy"
  )
  # The walk from k steps along a path of m steps takes k (2 m - k).
  k <- seq_len(n - 1)
  expect_each_close(result$score[-1], k * (2 * (n - 1) - k), certified_error(result))
  expect_no_warning(passage_time(path, 1, tol = 1e-6))
})

test_that("the factorisation proves divergence too", {
  withr::local_seed(3)
  for (kind in names(slow_graphs)) {
    w <- slow_graph(kind, 1500, orders = 1)
    for (radius in c(1, 1 + 1e-9, 1 + 1e-5)) {
      expect_refusal(node_influence(radius * w / Matrix::rowSums(w)), "diverges")
    }
  }
})

test_that("an operator that only has products is factorised in the end", {
  n <- 1200
  w <- withr::with_seed(4, slow_graph("blocks", n, orders = 3))
  a <- w * (replace(rep(1, n), 1, 0.5) / Matrix::rowSums(w))
  half <- flow_operator(as_network(a / 2))
  system <- new_system("node_influence", as_network(a), op_add(half, half))
  found <- without_accuracy(exact_solve(system, list(tol = 1e-10)))
  expected <- as.vector(Matrix::solve(Matrix::Diagonal(n) - a, rep(1, n)))
  expect_each_close(1 + found$indirect, expected, found$details$certified_error)
})
