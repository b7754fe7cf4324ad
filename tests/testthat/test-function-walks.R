test_that("maxent is the function of the fitted flows", {
  skip_if_not_installed("withr")
  withr::local_seed(3)
  a <- matrix(rexp(900) / 15, 30)
  known <- as_totals(a, known = list("diagonal", 0.1))
  fitted <- as.matrix(fitted_flows(known))
  truth <- dense_expm(fitted)
  expect_equal(summary(communicability(known))$method, "maxent")
  expect_each_close(communicability(known)$score, rowSums(truth))
  expect_each_close(self_communicability(known)$score, diag(truth))
  expect_each_close(estrada_index(known), sum(diag(truth)))
  expect_each_close(as.matrix(matrix_function(known, exp)), truth)
  expect_each_close(diffusion_centrality(known, 1, 2)$score, rowSums(fitted + fitted %*% fitted))
  estimate <- self_communicability(known, probes = 64)
  expect_equal(summary(estimate)$method, "maxent, stochastic")
  expect_lt(max(abs(estimate$score - diag(truth)) / estimate$std_error), 5)
})

test_that("maxent from sums alone is rank 1, at any size", {
  degree <- rep(1:4, 2000)
  for (known in list(totals(degree, degree), totals(degree))) {
    expect_equal(estrada_index(known, method = "maxent"), estrada_index(known))
    f <- function(method) matrix_function(known, sinh, method)[1:4, 1:4]
    expect_equal(f("maxent"), f("auto"))
  }
  expect_error(communicability(totals(cols = degree), method = "maxent"), "needs the outflow")
})
