test_that("flows stay on the links, and are those of RAS on them", {
  withr::local_seed(1)
  for (trial in 1:8) {
    n <- 8
    flows <- sample_flows(n, 0.6) + diag(n)
    prior <- if (trial %% 2) matrix(rexp(n^2), n)
    lift <- if (is.null(prior)) 1 else prior / outer(rowSums(prior), colSums(prior)) * sum(prior)
    seen <- matrix(runif(n^2) < 0.1 * (trial > 4), n)
    open <- flows * !seen
    fill <- (lift + 0.001) * (open > 0)
    for (round in 1:5000) {
      fill <- fill * rowSums(open) / pmax(rowSums(fill), 1e-300)
      fill <- t(t(fill) * colSums(open) / pmax(colSums(fill), 1e-300))
    }
    x <- as_totals(flows, links = TRUE, prior = prior, known = seen)
    fitted <- as.matrix(fitted_flows(x))
    expect_equal(fitted, fill + flows * seen, tolerance = 1e-4)
    expect_true(all(fitted[flows == 0] == 0))
    expect_equal(pagerank(x)$score, pagerank(fitted)$score)
  }
})

test_that("links come as a graph, an edge list or a matrix, and a web brings its detritus", {
  edges <- edges_of("a>b a>c b>c a>b", c(1, 2, 4, 2))
  flows <- as.matrix(as_network(edges))
  graph <- igraph::graph_from_data_frame(edges)
  forms <- list(edges, graph, flows[3:1, 3:1], flows > 0, sparse_of(flows), as.data.frame(flows))
  for (links in forms) {
    x <- totals(rowSums(flows), colSums(flows), links = links)
    expect_equal(as.matrix(fitted_flows(x)), flows)
  }
  expect_output(print(x), "Also known: 3 links")
  sums <- lapply(list(rowSums, colSums), function(add) add(as.matrix(st_marks)))
  expect_equal(
    trophic_level(totals(sums[[1]], sums[[2]], links = st_marks))$score,
    trophic_level(as_totals(st_marks, links = TRUE))$score
  )
  outside <- totals(rowSums(flows), colSums(flows) + 1, links = edges, balance = "outside")
  expect_equal(unname(colSums(fitted_flows(outside)[, 1:3])), unname(colSums(flows) + 1))
})

test_that("links that contradict the rest are refused", {
  sent <- c(a = 5, b = 4, c = 0)
  taken <- c(a = 0, b = 3, c = 6)
  refuse <- function(kind, text, ...) expect_refusal(totals(sent, taken, ...), kind, text)
  refuse("names", "`links` names \"z\"", links = edges_of("a>b a>z"))
  refuse("names", "`links` names \"z\"", links = network_of("a>b a>z"))
  refuse("totals", "outflow of \"a\" does not fit: 5 .* room for 3", links = edges_of("a>b b>c"))
  refuse(
    "totals", "not among the `links`",
    links = edges_of("a>b b>c"), known = edge_frame("a", "c", 2)
  )
  refuse("argument", "must show the flows", links = TRUE)
})

test_that("a long chain of links is solved", {
  path <- igraph::make_ring(20000, directed = TRUE, circular = FALSE)
  x <- as_totals(path, links = TRUE)
  expect_each_close(trophic_level(x, tol = 1e-8)$score, 1:20000)
})

test_that("guaranteed bounds use links and never a prior", {
  withr::local_seed(2)
  width <- function(result) sum(pmin(result$upper, 1e3) - pmin(result$lower, 1e3))
  for (trial in 1:20) {
    n <- sample(3:9, 1)
    flows <- skewed_flows(n, density = runif(1, 0.3, 0.8)) + diag(0.001, n)
    known <- matrix(runif(n^2) < 0.1, n)
    for (measure in c(node_influence, pagerank, function(...) passage_time(..., target = 1))) {
      bounds <- function(...) {
        refused_as_null(measure(as_totals(flows, known = known, ...), interval = "guaranteed"))
      }
      linked <- bounds(links = TRUE)
      plain <- bounds()
      guessed <- bounds(prior = diag(rowSums(flows)))
      if (is.null(linked) || is.null(plain) || is.null(guessed)) next
      expect_within_bounds(measure(flows)$score, linked)
      expect_equal(guessed[c("lower", "upper")], plain[c("lower", "upper")])
    }
  }
  level <- function(...) trophic_level(as_totals(st_marks, ...), interval = "guaranteed")
  expect_within_bounds(trophic_level(st_marks)$score, level(links = TRUE))
  expect_lt(width(level(links = TRUE)), width(level()) / 3)
})

test_that("links and totals give the trophic levels of real webs within 5%", {
  errors <- vapply(real_webs(), function(web) {
    mean_relative_error(trophic_level(web), trophic_level(as_totals(web, links = TRUE)))
  }, numeric(1))
  expect_lte(median(errors), 0.05)
})
