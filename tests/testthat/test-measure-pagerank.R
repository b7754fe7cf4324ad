test_that("PageRank is igraph's, with loops, weights, dead ends and restarts", {
  set.seed(1)
  for (directed in c(TRUE, FALSE)) {
    graph <- igraph::make_graph(sample(300, 1400, TRUE), n = 310, directed = directed)
    igraph::E(graph)$weight <- stats::rexp(700)
    for (restart in list(NULL, stats::runif(310) * (1:310 %% 3 == 0))) {
      peer <- igraph::page_rank(graph, damping = 0.9, personalized = restart)$vector
      expect_lt(max(abs(pagerank(graph, 0.9, restart)$score - peer)), 1e-10)
    }
  }
})

test_that("a restart at a dead end stays there", {
  path <- network_of("1>2 2>3")
  for (restart in list(c(0, 0, 1), c("3" = 7), "3")) {
    expect_identical(pagerank(path, personalized = restart)$score, c(0, 0, 1))
  }
  expect_refusal(pagerank(path, personalized = c(0, 0, 0)), "value", "positive for at least one")
})

test_that("an undirected loop counts twice", {
  expect_identical(round(pagerank(network_of("1-1 1-2"))$score, 4), c(0.7208, 0.2792))
})

test_that("a short path among 2 million isolated nodes is as accurate as alone", {
  influence <- c(1, 1.85, 2.5725, rep(1, 2e6))
  graph <- igraph::make_graph(c(1, 2, 2, 3), n = length(influence))
  expect_each_close(pagerank(graph)$score, influence / sum(influence), 1e-10)
})

test_that("the paper's scale loses what reaches a dead end", {
  result <- pagerank(network_of("1>2 2>3"), 0.5, normalized = FALSE, interval = "guaranteed")
  expect_equal(result$score, c(1, 1.5, 1.75) * 0.5 / 3)
  expect_equal(result$upper, result$score)
})

test_that("bounds on shares hold at the corners", {
  expect_equal(share_bounds(c(1, 2), c(2, 3)), list(lower = c(1, 2) / 4, upper = c(2, 3) / 4))
  expect_equal(share_bounds(c(1, 2), c(Inf, 3)), list(lower = c(0.25, 0), upper = c(1, 0.75)))
})

test_that("bad input names its cause", {
  expect_refusal(pagerank(edges_of("a>b b>c", c(1, -2))), "value", "from \"b\" to \"c\" is -2")
  expect_refusal(pagerank(diag(2), damping = 1), "argument", "`damping`.*below 1")
})
