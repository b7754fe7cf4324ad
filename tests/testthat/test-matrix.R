test_that("every form answers as its dense matrix does", {
  withr::local_seed(10)
  table <- sample_economy(12)
  w <- as.matrix(table) / 20
  older <- sample_economy(12)
  forms <- list(
    resolvent(w), resolvent(sparse_of(w * (w > 0.06))), resolvent(w, "rank1"),
    resolvent(w, "rank_k", rank = 3), resolvent(w, "truncated", rank = 3), matrix_function(w, exp),
    leontief_inverse(table), ghosh_inverse(as_totals(table, known = 0.1)),
    fitted_flows(as_totals(table)), fitted_flows(as_totals(table, links = TRUE)),
    fitted_flows(as_totals(table, known = 0.3, prior = older, groups = rep(1:2, 6)))
  )
  y <- matrix(stats::rnorm(24), 2)
  for (x in c(forms, lapply(forms, t))) {
    dense <- x %*% `colnames<-`(diag(12), table$nodes)
    expect_equal(as.matrix(x), dense, tolerance = 1e-9)
    expect_equal(as.matrix(t(x)), t(dense), tolerance = 1e-9)
    expect_equal(diag(x), diag(dense), tolerance = 1e-9)
    expect_equal(rowSums(x), rowSums(dense), tolerance = 1e-9)
    expect_equal(colSums(x), colSums(dense), tolerance = 1e-9)
    expect_equal(y %*% x, y %*% dense, tolerance = 1e-9)
  }
})

test_that("a million nodes need no dense matrix", {
  known <- totals(rep(0.5, 1e6), rep(0.5, 1e6))
  expect_equal(diag(resolvent(known))[7], 1 + 1e-6)
  expect_equal(colSums(t(resolvent(known)))[7], 2)
  expect_equal(diag(fitted_flows(known))[7], 0.5e-6)
})

test_that("the generics leave other matrices alone, and survive Matrix being attached later", {
  expect_identical(diag(2), base::diag(2))
  expect_identical(rowSums(data.frame(a = 1:2, b = 3:4)), c(4, 6), ignore_attr = TRUE)
  skip_if_not_installed("callr")
  found <- callr::r(function() {
    library(rankinf)
    library(Matrix)
    c(diag(resolvent(diag(0.5, 2))), rowSums(Diagonal(2)), colSums(t(resolvent(diag(0.5, 2)))))
  })
  expect_equal(found, c(2, 2, 1, 1, 2, 2))
})

test_that("the package's own code avoids the generics, which would drop the class of an error", {
  skip_if_not_installed("codetools")
  ours <- Filter(function(f) is.function(f) && !isS4(f), as.list(asNamespace("rankinf")))
  generics <- c("diag", "rowSums", "colSums")
  # The search for the names is quick, and spares most functions the analysis of their calls.
  uses <- function(f) {
    any(grepl(paste(generics, collapse = "|"), deparse(f))) &&
      any(generics %in% codetools::findGlobals(f, FALSE)$functions)
  }
  expect_identical(names(Filter(uses, ours)), character())
})

test_that("an inverse that rounding keeps from its certificate is solved column by column", {
  chain <- matrix(0, 6, 6)
  chain[cbind(1:5, 2:6)] <- 10
  known <- as_network(chain)
  expect_null(exact_inverse(node_influence_system(known, flow_operator(known)), list(tol = 1e-10)))
  expect_each_close(suppressWarnings(as.matrix(resolvent(chain)))[1, ], 10^(0:5))
})

test_that("a whole inverse is certified although one node supplies all others", {
  # With A = u v', the inverse is I + u v' / (1 - v' u). All these numbers are exact in binary.
  n <- 513
  u <- c(1 / 4, rep(2^-11, n - 1))
  known <- as_network(outer(u, rep(1, n)))
  system <- node_influence_system(known, flow_operator(known))
  whole <- exact_inverse(system, list(tol = 1e-12))
  true <- diag(n) + 2 * u
  expect_lt(max(whole$error), 1e-12)
  expect_true(all(apply(abs(whole$entries - true), 2, max) <= whole$error * diag(true)))
})

test_that("an inverse that exists is not certified if its series diverges", {
  known <- as_network(matrix(c(0, 2, 2, 0), 2))
  system <- node_influence_system(known, flow_operator(known))
  expect_refusal(exact_inverse(system, list(tol = 1e-10)), "diverges")
})
