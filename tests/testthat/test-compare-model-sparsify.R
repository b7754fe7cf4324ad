test_that("the result is that of removing edges one at a time", {
  a <- unname(as.matrix(st_marks))
  sparse <- unname(as.matrix(sparsify_network(a, 2, seed = 1)))
  expect_equal(sum(sparse > 0), 2 * nrow(a))
  expect_equal(rowSums(sparse), rowSums(a))
  expect_true(all(as.matrix(sparsify_network(a, 4, seed = 1))[sparse > 0] > 0))
  for (cell in which(a > 0 & sparse == 0)) {
    i <- row(a)[cell]
    weight <- a[cell]
    a[cell] <- 0
    a[i, ] <- a[i, ] + (a[i, ] > 0) * weight / sum(a[i, ] > 0)
  }
  expect_equal(sparse, a)
})

test_that("the last edge of a node stays", {
  full <- matrix(1, 5, 5)
  expect_equal(rowSums(as.matrix(sparsify_network(full, 1, seed = 1)) == 5), rep(1, 5))
  expect_error(sparsify_network(full, 0.5), "between 1 and 5")
  expect_error(sparsify_network(full, 6), "between 1 and 5")
  expect_error(sparsify_network(full), "`degree` must be")
  expect_equal(as.matrix(sparsify_network(matrix(0, 2, 2), 0)), matrix(0, 2, 2))
})
