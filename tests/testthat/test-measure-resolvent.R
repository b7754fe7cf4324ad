test_that("the resolvent is the inverse of I - A, by each method", {
  set.seed(1)
  a <- sample_flows(40) / 20
  dimnames(a) <- rep(list(paste0("n", 1:40)), 2)
  inverse <- function(m) `dimnames<-`(solve(diag(40) - m), dimnames(a))
  cases <- list(
    list(resolvent(sparse_of(a)), inverse(a)),
    list(resolvent(a, "rank1"), inverse(rowSums(a) %o% colSums(a) / sum(a))),
    list(resolvent(totals(rowSums(a))), inverse(rowSums(a) %o% rep(1 / 40, 40))),
    list(resolvent(a, "truncated", rank = 2), a + diag(40) + a %*% a)
  )
  y <- matrix(stats::rnorm(80), 40)
  for (case in cases) {
    g <- case[[1]]
    dense <- case[[2]]
    expect_identical(dim(g), c(40L, 40L))
    expect_identical(dimnames(g), dimnames(a))
    expect_equal(as.matrix(g), dense)
    expect_equal(g[2, ], dense[2, ])
    expect_equal(g[-1, "n3", drop = FALSE], dense[-1, "n3", drop = FALSE])
    expect_equal(g[3, 3], dense[3, 3])
    expect_equal(g[cbind(1:3, c(2, 2, 3))], dense[cbind(1:3, c(2, 2, 3))])
    expect_equal(g %*% y, dense %*% y)
    expect_equal(y[, 1] %*% g, y[, 1] %*% dense)
    expect_equal(t(y) %*% g, t(y) %*% dense)
    expect_equal(g %*% g, dense %*% dense)
    expect_equal(as.matrix(g %*% Matrix::Matrix(y)), dense %*% y)
  }
  expect_output(print(g), "Resolvent: 40 by 40\nMethod: truncated")
})

test_that("the rank-1 resolvent is held in two vectors", {
  n <- 1e5
  g <- resolvent(totals(rep(0.5, n), rep(0.5, n)))
  expect_lt(as.numeric(utils::object.size(g)), 3 * 8 * n)
  expect_equal(g[1, 1:2], c(1, 0) + 1 / n)
  expect_refusal(as.matrix(g), "limit", "too many")
})

test_that("bad use is refused", {
  expect_refusal(resolvent(matrix(2)), "diverges")
  expect_refusal(resolvent(matrix(2), "rank1"), "approximation")
  g <- resolvent(diag(2) / 2)
  expect_refusal(g[3, 1], "names", "outside")
  expect_refusal(g[1], "argument", "x\\[i, j\\]")
  expect_refusal(g %*% 1:3, "shape", "size 3")
  expect_refusal(g %*% c(1, NA), "value", "finite")
})
