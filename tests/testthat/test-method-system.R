test_that("a system whose parts do not fit is refused when it is made", {
  known <- as_network(diag(3) / 2)
  op <- flow_operator(known)
  expect_identical(new_system("m", known, op, rhs = diag(3))$known, known)
  expect_error(new_system("m", list(n = 3), op), "unfit `known`")
  expect_error(new_system("m", as_network(diag(2)), op), "unfit `operator`")
  expect_error(new_system("m", known, op, rhs = c(1, 2)), "rhs")
  expect_error(new_system("m", known, op, active = TRUE), "active")
})

test_that("a block of right-hand sides is solved as its columns are, within its certificate", {
  withr::local_seed(1)
  for (n in c(5, 60, 300)) {
    a <- skewed_flows(n, 0.95, density = 0.2)
    blocks <- list(
      matrix(runif(n * 4, 1, 2), n), diag(n), cbind(0, matrix(rnorm(n * 2), n) * c(1e-8, 1e8))
    )
    inputs <- list(as_network(a), as_network(sparse_of(a)), as_totals(a, known = 0.1))
    for (known in inputs) {
      op <- flow_operator(known, fit = TRUE)
      for (b in blocks) {
        fit <- exact_solve(new_system("m", known, op, rhs = b), list(tol = 1e-10))
        gap <- abs(b + fit$indirect - solve_dense(op_dense(op), b))
        sizes <- rep(apply(abs(b + fit$indirect), 2, max), each = n)
        expect_true(all(gap <= fit$error + 1e-13 * sizes))
        expect_lte(fit$details$certified_error, 1e-10)
      }
    }
  }
})

test_that("many right-hand sides of a dense matrix share one decomposition", {
  withr::local_seed(2)
  known <- as_network(skewed_flows(100, 0.95))
  system <- new_system("m", known, flow_operator(known), rhs = diag(100))
  expect_equal(exact_solve(system, list(tol = 1e-10))$details$products, 100)
  known <- as_network(matrix(0.011, 100, 100))
  system <- new_system("m", known, flow_operator(known), rhs = diag(100))
  expect_refusal(exact_solve(system, list(tol = 1e-10)), "diverges")
})
