# Where the solution is exact but for rounding, the certificate is all rounding too. Equal terms
# round in one direction, so regular graphs are the hardest case, and have closed forms.

expect_certified <- function(result, expected, largest = FALSE) {
  size <- if (largest) max(abs(expected)) else abs(expected)
  expect_lte(
    max(abs(result$score - expected) / size), summary(result)$details$certified_error,
    label = "The true error"
  )
}

test_that("PageRank's certificate includes its division by the sum", {
  for (n in c(30, 4000, 8000, 50000)) {
    ring <- igraph::make_ring(n, directed = TRUE)
    expect_certified(pagerank(ring), 1 / n)
    expect_lt(summary(pagerank(ring))$details$certified_error, 1e-10)
    walks <- 0.85^(seq_len(n) - 1)
    expect_certified(pagerank(ring, personalized = "1"), 0.15 * walks / (1 - 0.85^n), TRUE)
  }
})

test_that("the certificate includes the rounding of a hub's total", {
  n <- 200000
  star <- data.frame(from = 1, to = 1 + seq_len(n), weight = 0.1)
  influence <- c(1, rep(1 + 0.85 / n, n))
  expect_certified(pagerank(star, directed = TRUE), influence / (n + 1 + 0.85))
  expect_certified(katz(star, 0.25, mode = "out", directed = TRUE)[1, ], n * 0.025)
})

test_that("the certificate includes the rounding of long dense sums, from either side", {
  for (n in c(30, 319, 1279, 2000)) {
    full <- matrix(0.1, n, n)
    for (mode in c("in", "out")) expect_certified(pagerank(full, mode = mode), 1 / n)
    expect_certified(passage_time(full, 1)[-1, ], n)
  }
})

test_that("the certificate includes the rounding of terms that cancel", {
  # The first node sums the others, which cancel but for the last.
  a <- rbind(c(0, rep(1e8, 3)), matrix(0, 3, 4))
  rhs <- c(0, 1 + 2^-52, -1, 2^-30)
  expected <- c(1e8 * (2^-52 + 2^-30), rhs[-1])
  for (x in list(a, sparse_of(a))) {
    expect_warning(result <- node_influence(x, rhs), class = "rankinf_warning_accuracy")
    expect_certified(result, expected, TRUE)
  }
})

test_that("a loose first aim is tightened, and not blamed on rounding", {
  withr::local_seed(5)
  for (kind in names(slow_graphs)) {
    w <- slow_graph(kind, 400)
    a <- 0.999 * w / Matrix::rowSums(w)
    rhs <- stats::rnorm(400)
    result <- expect_no_warning(node_influence(a, rhs))
    expect_certified(result, solve_dense(as.matrix(a), rhs), TRUE)
  }
})
