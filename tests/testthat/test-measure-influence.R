test_that("any right-hand side is taken", {
  set.seed(1)
  a <- sample_flows(50) / 25
  rownames(a) <- paste0("n", 1:50)
  for (rhs in list(stats::rnorm(50), 10^stats::runif(50, -9, 9), rep(-2, 50))) {
    expect_equal(node_influence(a, rhs)$score, solve_dense(a, rhs), tolerance = 1e-9)
  }
  expect_equal(node_influence(a, 3)$score, 3 * solve_dense(a))
  expect_equal(node_influence(a, c(n2 = 1))$score, solve_dense(a, diag(50)[, 2]))
  expect_refusal(node_influence(a, NA), "argument", "`rhs`")
})

test_that("flows given as shares are recognised", {
  expect_refusal(node_influence(matrix(c(10, 5, 40, 20), 2)), "diverges", "like flows.*io_table")
})
