# Graphs of this size are solved by sweeps over their strong components.

# Cycles of many sizes, joined by edges that mostly run one way, with loops and repeated edges.
clustered_edges <- function(n, weighted) {
  cluster <- rep(seq_len(n), pmin(ceiling(stats::runif(n)^-1.3), n %/% 3))[seq_len(n)]
  first <- match(cluster, cluster)
  size <- tabulate(cluster)[cluster]
  from <- rep(seq_len(n), 3)
  inside <- first[from] + floor(stats::runif(3 * n) * size[from])
  onward <- sample(n, n, TRUE)
  name <- sample(n)
  edges <- data.frame(
    from = name[c(from, onward)], to = name[c(inside, ceiling(onward * stats::runif(n)))]
  )
  if (weighted) edges$weight <- stats::rexp(4 * n) * (stats::runif(4 * n) > 0.05)
  edges
}

sparse_flows <- function(edges, n) {
  Matrix::sparseMatrix(
    edges$from, edges$to, x = edges$weight %||% rep(1, nrow(edges)), dims = c(n, n)
  )
}

# The plain series, until its terms are lost in rounding.
summed <- function(a, b) {
  x <- term <- b
  while (max(abs(term)) > 1e-17) x <- x + (term <- as.matrix(a %*% term))
  drop(x)
}

test_that("sweeps give the sum of the series, on one thread or several", {
  withr::local_seed(20)
  for (case in list(list(3000, FALSE), list(3000, TRUE), list(60000, FALSE), list(60000, TRUE))) {
    n <- case[[1]]
    edges <- clustered_edges(n, case[[2]])
    network <- as_network(edges, directed = TRUE, nodes = seq_len(n))
    w <- sparse_flows(edges, n)
    a <- 0.7 * Matrix::t(w / pmax(Matrix::rowSums(w), 1e-300))
    expected <- summed(a, rep(1, n))
    found <- pagerank(network, 0.7)
    expect_each_close(found$score, expected / sum(expected), 1e-10)
    # Plain steps would take about 30.
    expect_lt(summary(found)$details$products, 25)
    for (threads in c(1, 3)) {
      expect_identical(
        withr::with_options(list(rankinf.threads = threads), pagerank(network, 0.7)), found
      )
    }

    b <- stats::rnorm(n)
    expected <- summed(-Matrix::t(a), b) - b
    found <- katz(Matrix::t(a), -1, "out", status = b, interval = "guaranteed")
    expect_lt(max(abs(found$score - expected)), 1e-10 * max(abs(expected)))
    expect_true(all(found$lower <= expected + 1e-14, expected - 1e-14 <= found$upper))
  }
})

test_that("a component that threads share gives the same digits on any number of them", {
  grid <- as_network(igraph::make_lattice(c(500, 500)))
  status <- withr::with_seed(24, stats::runif(250000))
  on <- function(threads) {
    withr::with_options(list(rankinf.threads = threads), katz(grid, 0.15, status = status))
  }
  found <- on(2)
  expect_identical(on(1), found)
  expect_each_close(found$score, summed(0.15 * flows_as_matrix(grid$flows), status) - status)
})

test_that("many right-hand sides go through in packs, whatever their number", {
  withr::local_seed(21)
  edges <- clustered_edges(4000, TRUE)
  network <- as_network(edges, directed = TRUE, nodes = 1:4000)
  w <- sparse_flows(edges, 4000)
  a <- 0.85 * Matrix::t(w / pmax(Matrix::rowSums(w), 1e-300))
  restarts <- cbind(stats::runif(4000), 1, outer(1:4000, sample(4000, 7), "=="))
  expected <- proportions(summed(a, restarts), 2)
  found <- pagerank(network, personalized = restarts)
  expect_lt(max(abs(found$score - expected)), summary(found)$details$certified_error)
  expect_identical(
    withr::with_options(list(rankinf.threads = 1), pagerank(network, personalized = restarts)),
    found
  )

  y <- cbind(0, matrix(stats::rnorm(16000), 4000))
  expect_equal(
    resolvent(Matrix::t(a)) %*% y, summed(Matrix::t(a), y), tolerance = 1e-9, ignore_attr = TRUE
  )
})

test_that("the repeated column of nodes behaves as plain text", {
  found <- pagerank(network_of("a>b b>c"), personalized = list("a", "b"))
  expected <- rep(c("a", "b", "c"), 2)
  changed <- found$node
  changed[2] <- "z"
  expect_identical(changed, replace(expected, 2, "z"))
  expect_identical(serialize(found$node, NULL), serialize(expected, NULL))
  expect_identical(sort(found$node), sort(expected))
})

test_that("masked nodes and divergence come out as on a small graph", {
  grid <- igraph::make_lattice(c(60, 60))
  walk <- igraph::as_adjacency_matrix(grid) / igraph::degree(grid)
  free <- seq_len(3600) %% 7 != 0
  expected <- replace(numeric(3600), free, summed(walk[free, free], rep(1, sum(free))))
  expect_each_close(passage_time(grid, which(!free))$score, expected, 1e-10)
  for (alpha in c(0.2505, 0.3, 2)) expect_refusal(katz(grid, alpha), "diverges")
  expect_refusal(resolvent(0.3 * igraph::as_adjacency_matrix(grid)), "diverges")
})

test_that("a hub keeps its certificate without a second solution", {
  n <- 3e5
  found <- pagerank(igraph::make_star(n, mode = "mutual"))
  hub <- (0.15 / n + 0.85) / 1.85
  expect_each_close(
    found$score, c(hub, rep((1 - hub) / (n - 1), n - 1)), summary(found)$details$certified_error
  )
})

test_that("like nodes tie, though sweeps reach them by different routes", {
  result <- pagerank(igraph::make_lattice(c(80, 80)), tol = 1e-8)
  expect_gt(length(unique(signif(result$score[c(1, 80, 6321, 6400)], 12))), 1)
  lowest <- top_nodes(result, 5, decreasing = FALSE)
  expect_identical(lowest$node[1:4], c("1", "80", "6321", "6400"))
  expect_identical(lowest$rank, c(1L, 1L, 1L, 1L, 5L))
})

test_that("a nearly acyclic graph takes one pass and one check, in any order of its nodes", {
  withr::local_seed(7)
  # As among patents, most of those that cite are not yet cited, and the rest form long chains.
  n <- 20000
  core <- 2000
  from <- c(rep((core + 1):n, 5), rep(2:core, 3), 1)
  earlier <- pmax(1, rep(2:core, 3) - rep(1:3, each = core - 1))
  to <- c(sample(core, 5 * (n - core), TRUE), earlier, 2)
  for (name in list(seq_len(n), sample(n))) {
    graph <- igraph::make_graph(rbind(name[from], name[to]), n)
    found <- pagerank(graph)
    expect_each_close(found$score, igraph::page_rank(graph)$vector, 1e-7)
    expect_lte(summary(found)$details$products, 3)
  }
})
