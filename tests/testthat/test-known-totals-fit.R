# GRAS as Junius and Oosterhaven give it, for the positive and the negative part of a prior.
plain_gras <- function(positive, negative, rows, cols) {
  root <- function(total, p, n) drop((total + sqrt(total^2 + 4 * p * n)) / (2 * p))
  s <- rep(1, length(cols))
  for (round in 1:500) {
    r <- root(rows, positive %*% s, negative %*% (1 / s))
    s <- root(cols, r %*% positive, (1 / r) %*% negative)
  }
  positive * outer(r, s) - negative / outer(r, s)
}

test_that("negative cells give plain GRAS of the prior with its floor, in the unit of the totals", {
  withr::local_seed(1)
  for (growth in c(1, 3, 1000)) {
    prior <- matrix(runif(64, 0.5, 2), 8) * sample(rep(c(1, -0.5), c(58, 6)))
    flows <- growth * prior * rlnorm(64, 0, 0.3)
    rows <- rowSums(flows)
    cols <- colSums(flows)
    gras <- function(floor) {
      even <- outer(rowSums(abs(prior)), colSums(abs(prior))) / sum(abs(prior))
      whole <- prior + floor * even
      unit <- sum(abs(c(rows, cols))) / sum(abs(c(rowSums(whole), colSums(whole))))
      plain_gras(unit * (pmax(prior, 0) + floor * even), unit * pmax(-prior, 0), rows, cols)
    }
    fitted <- as.matrix(fitted_flows(totals(rows, cols, rep(100 * growth, 8), prior = prior)))
    expect_equal(fitted, gras(0.001), tolerance = 1e-9)
    expect_lt(max(abs(fitted / gras(0) - 1)), 0.01)
  }
})

test_that("the fit to a sparse prior does not depend on the number of threads", {
  withr::local_seed(2)
  old <- igraph::sample_gnm(2e4, 6e4, directed = TRUE)
  x <- as_totals(igraph::add_edges(old, sample(2e4, 5e3)), prior = old)
  factors <- function(threads) {
    withr::with_options(list(rankinf.threads = threads), fit_totals(x)$factors)
  }
  expect_identical(factors(1), factors(2))
})
