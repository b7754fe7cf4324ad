test_that("truncation adds the first powers", {
  set.seed(1)
  a <- sample_flows(8)
  expected <- rowSums(diag(8) + a + a %*% a + a %*% a %*% a)
  expect_equal(node_influence(a, method = "truncated", rank = 3)$score, expected)
  expect_equal(katz(network_of("1>2"), 2, method = "truncated", rank = 1e9)$score, c(0, 2))
  expect_refusal(node_influence(matrix(10), method = "truncated", rank = 400), "overflow")
})
