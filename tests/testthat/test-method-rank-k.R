krylov_resolvent <- function(a, start, rank) {
  powers <- Reduce(function(v, k) a %*% v, seq_len(rank - 1), start, accumulate = TRUE)
  v <- qr.Q(qr(do.call(cbind, as.list(powers))))
  diag(nrow(a)) + a %*% v %*% solve(diag(rank) - t(v) %*% a %*% v, t(v))
}

test_that("rank k follows its formula, for any right-hand side and for the resolvent", {
  withr::local_seed(1)
  for (rank in 2:5) {
    a <- skewed_flows(12)
    b <- rnorm(12)
    expected <- krylov_resolvent(a, rep(1, 12), rank)
    expect_equal(node_influence(a, method = "rank_k", rank = rank)$score, rowSums(expected))
    expect_equal(as.matrix(resolvent(a, method = "rank_k", rank = rank)), expected)
    expect_equal(
      node_influence(a, b, method = "rank_k", rank = rank)$score,
      drop(krylov_resolvent(a, b, rank) %*% b)
    )
  }
})

test_that("rank 1 is the formula from row sums", {
  karate <- igraph::make_graph("Zachary")
  for (measure in list(katz, pagerank, function(...) passage_time(..., target = 3))) {
    expect_equal(
      measure(karate, method = "rank_k", rank = 1)$score,
      measure(karate, method = "rank1_rows")$score
    )
  }
})

test_that("an early breakdown gives the exact scores", {
  star <- igraph::make_star(5, mode = "undirected")
  result <- katz(star, 0.45, method = "rank_k", rank = 1e9)
  expect_equal(result$score, c(13.7368, rep(6.6316, 4)), tolerance = 1e-5)
  expect_equal(summary(result)$details$products, 2)
  expect_equal(katz(matrix(0, 3, 3), method = "rank_k", rank = 2)$score, rep(0, 3))
  expect_equal(node_influence(diag(0.5, 2), 0, method = "rank_k", rank = 2)$score, c(0, 0))
  expect_equal(dim(resolvent(matrix(0, 0, 0), method = "rank_k", rank = 2)), c(0, 0))
  chain <- igraph::make_ring(30, directed = TRUE, circular = FALSE)
  expect_equal(katz(chain, 1, method = "rank_k", rank = 30)$score, 0:29)
})

test_that("a projection that diverges is refused", {
  star <- igraph::make_star(5, mode = "undirected")
  expect_error(
    katz(star, 0.7, method = "rank_k", rank = 1), "rank 1 diverges.*1.12",
    class = "rankinf_error_approximation"
  )
  expect_error(katz(star, 0.6, method = "rank_k", rank = 3), class = "rankinf_error_diverges")
  expect_error(
    katz(star, 1.7e308, method = "rank_k", rank = 3),
    class = "rankinf_error_overflow"
  )
  expect_error(katz(totals(1:2, 2:1), method = "rank_k", rank = 2), "only totals")
})

test_that("the projection takes one product for each basis vector", {
  withr::local_seed(2)
  a <- skewed_flows(40)
  system <- node_influence_system(as_network(a), flow_operator(as_network(a)))
  projection <- arnoldi_projection(system, list(rank = 20))
  expect_equal(crossprod(projection$basis), diag(20), tolerance = 1e-13)
  expect_equal(projection$image, a %*% projection$basis)
  expect_false(projection$invariant)
})

test_that("rank 8 is within 2% for PageRank on real networks", {
  for (name in real_flow_files) {
    network <- as_network(real_flows(name))
    estimate <- pagerank(network, method = "rank_k", rank = 8)
    expect_lt(mean_relative_error(pagerank(network), estimate), 0.02, label = name)
  }
})
