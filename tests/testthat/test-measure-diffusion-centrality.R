test_that("scores are sums of matrix powers, exact and rank 1", {
  skip_if_not_installed("withr")
  for (seed in 1:30) {
    a <- awkward_matrix(seed)
    steps <- seed %% 7 + 1
    walks <- function(m, k) rowSums(Reduce(`+`, lapply(seq_len(k), dense_power, a = 0.4 * m)))
    for (method in c("exact", "rank1", "rank1_rows")) {
      truth <- walks(if (method == "exact") a else dense_rank1(a, method), steps)
      expect_each_close(diffusion_centrality(a, 0.4, steps, method = method)$score, truth)
      expect_equal(diffusion_centrality(a, 0.4, steps, TRUE, method)$score, log(truth))
    }
    expect_each_close(
      diffusion_centrality(a, 0.4, steps, method = "truncated", rank = 3)$score,
      walks(a, min(steps, 3))
    )
  }
})

test_that("the limits are degree and Katz centrality", {
  karate <- igraph::make_graph("Zachary")
  expect_identical(diffusion_centrality(karate, 1, 1)$score, as.double(igraph::degree(karate)))
  expect_equal(diffusion_centrality(karate, 0.1, 1e9)$score, katz(karate, 0.1)$score)
  expect_equal(diffusion_centrality(totals(c(1, 1), c(1, 1)), 1, 7)$score, c(7, 7))
})

test_that("many steps need logarithms", {
  a <- Matrix::bdiag(two_way(10), two_way(0.5))
  expect_error(diffusion_centrality(a, 1, 1000), "`log = TRUE`.*smaller `q`")
  heavy <- 1000 * log(10) + log(10 / 9)
  expect_equal(diffusion_centrality(a, 1, 1000, TRUE)$score, c(heavy, heavy, 0, 0))
  expect_equal(diffusion_centrality(two_way(10), 1, 1000, TRUE, "rank1")$score, c(heavy, heavy))
})

test_that("bad input is refused", {
  expect_error(diffusion_centrality(diag(2)), "Give `q` and `steps`")
  expect_error(diffusion_centrality(diag(2), 1, 0), "`steps` must be")
  expect_error(diffusion_centrality(diag(2), -1, 1), "`q` must be")
})
