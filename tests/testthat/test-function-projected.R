test_that("rank k is the function of the dense projected matrix", {
  skip_if_not_installed("withr")
  for (seed in 1:20) {
    a <- awkward_matrix(seed)
    k <- seed %% 3 + 1
    krylov <- qr(vapply(seq_len(k), function(j) rowSums(dense_power(a, j - 1)), numeric(nrow(a))))
    m <- a %*% tcrossprod(qr.Q(krylov)[, seq_len(krylov$rank), drop = FALSE])
    truth <- dense_expm(m)
    run <- function(measure, ...) measure(a, ..., method = "rank_k", rank = k)
    expect_equal(run(communicability)$score, pmax(rowSums(truth), 1))
    expect_equal(run(self_communicability)$score, pmax(diag(truth), 1))
    expect_equal(run(total_communicability, log = TRUE), log(sum(pmax(rowSums(truth), 1))))
    expect_equal(as.matrix(run(matrix_function, exp)), truth)
    expect_equal(as.matrix(run(matrix_function, function(z) z^2 + 3)), m %*% m + diag(3, nrow(a)))
    walks <- rowSums(Reduce(`+`, lapply(1:5, dense_power, a = m)))
    expect_equal(run(diffusion_centrality, 1, 5)$score, pmax(walks, 0))
  }
})

test_that("rank 1 is the row formula, and a high rank is exact", {
  karate <- igraph::make_graph("Zachary")
  at_rank <- function(k) communicability(karate, method = "rank_k", rank = k)$score
  expect_equal(at_rank(1), communicability(karate, method = "rank1_rows")$score)
  expect_each_close(at_rank(25), communicability(karate)$score)
  expect_equal(
    diffusion_centrality(karate, 0.2, 4, method = "rank_k", rank = 4)$score,
    diffusion_centrality(karate, 0.2, 4)$score
  )
})

test_that("logarithms do not overflow", {
  expect_equal(communicability(two_way(800), 1, TRUE, "rank_k", rank = 2)$score, c(800, 800))
  expect_equal(
    diffusion_centrality(two_way(10), 1, 1000, TRUE, "rank_k", rank = 2)$score,
    rep(1000 * log(10) + log(10 / 9), 2)
  )
  expect_equal(communicability(matrix(0, 2, 2), method = "rank_k", rank = 2)$score, c(1, 1))
})
