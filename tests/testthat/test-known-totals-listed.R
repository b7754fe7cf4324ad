looped_chain <- function(n, loops = 3, links = 1) {
  weight <- c(rep_len(loops, n), rep_len(links, n - 1))
  Matrix::sparseMatrix(c(1:n, 1:(n - 1)), c(1:n, 2:n), x = weight)
}

test_that("a chain with loops gets its only flows, and `adjust` leaves it alone", {
  edges <- edge_frame(c(1:500, 1:499), c(1:500, 2:500), rep(c(3, 1), c(500, 499)))
  edges <- as_network(edges, directed = TRUE)
  x <- as_totals(edges, links = TRUE)
  expect_equal(unname(as.matrix(fitted_flows(x))), as.matrix(looped_chain(500)), tolerance = 1e-12)
  expect_identical(expect_silent(as_totals(edges, links = TRUE, balance = "adjust")), x)
})

test_that("trees of 10,000 nodes with weights over six orders get their only flows", {
  withr::local_seed(1)
  for (flows in list(looped_chain(1e4, 1e6), linked_flows("deep_tree", 1e4))) {
    fitted <- fitted_links(as_totals(flows, links = TRUE))
    expect_lt(max(abs(fitted@x / flows@x - 1)), 1e-6)
  }
})

test_that("every pattern of links is fitted to its own totals, whatever else is known", {
  withr::local_seed(2)
  for (family in names(link_families)) {
    for (kind in c("links", sample(knowledge_kinds[-1], 3))) {
      flows <- linked_flows(family, if (kind == "zeros") 40 else 150)
      # A random prior does not resemble the totals, and is rightly doubted.
      x <- suppressWarnings(random_knowledge(flows, kind), "rankinf_warning_prior")
      expect_lt(totals_missed(x), 1e-9, label = paste(family, kind))
    }
  }
})

test_that("the flows are those of greatest entropy, also where the exact factor is too costly", {
  withr::local_seed(3)
  for (family in c("band", "doubly_linked_blocks", "core_and_tail")) {
    flows <- linked_flows(family, if (family == "core_and_tail") 2500 else 400, orders = 0)
    # Flows that are a product of factors have the greatest entropy for their totals.
    cells <- Matrix::summary(flows)
    flows@x <- 10^runif(nrow(flows), 0, 3)[cells$i] * 10^runif(nrow(flows), 0, 3)[cells$j]
    x <- as_totals(flows, links = TRUE)
    gaps <- open_totals(x)
    fit <- listed_fit(gaps, fill_problem(x, gaps))
    expect_lt(max(abs(fit$layout$pattern$flows$x / flows@x - 1)), 1e-6)
  }
})

test_that("links that the totals force to zero hold nothing", {
  x <- totals(rep(5, 3000), rep(5, 3000), links = looped_chain(3000))
  expect_identical(fitted_links(x)[cbind(1:2999, 2:3000)], numeric(2999))
  expect_equal(passage_time(x, 3000)$score, c(rep(Inf, 2999), 0))
})

test_that("scores, intervals and surveys work on a listed fit", {
  flows <- looped_chain(500)
  given <- list(
    as_totals(flows, links = TRUE), as_totals(flows, links = TRUE, prior = flows != 0),
    as_totals(flows, links = TRUE, groups = 1:500 %% 3, known = cbind(7, 8))
  )
  truth <- pagerank(flows)$score
  for (x in given) {
    expect_equal(pagerank(x)$score, truth)
    expect_equal(passage_time(x, 500)$score, 4 * 499:0)
    for (interval in c("likely", "guaranteed")) {
      expect_within_bounds(truth, pagerank(x, interval = interval))
    }
    plan <- what_to_measure(x, 5, pagerank)
    expect_equal(plan$fitted, flows[cbind(as.integer(plan$from), as.integer(plan$to))])
    expect_equal(nrow(what_to_measure(x, 5, pagerank, unit = "row")), 5)
  }
})

test_that("a chain is fitted with negative cells, and with totals of seven digits", {
  withr::local_seed(4)
  flows <- looped_chain(400, links = c(1, 1, -0.5))
  sums <- list(Matrix::rowSums(flows), Matrix::colSums(flows))
  x <- totals(sums[[1]], sums[[2]], rep(10, 400), links = flows != 0, prior = sign(flows))
  expect_equal(unname(as.matrix(fitted_flows(x))), as.matrix(flows))

  flows <- looped_chain(400, runif(400, 2, 4))
  x <- totals(signif(Matrix::rowSums(flows), 7), signif(Matrix::colSums(flows), 7), links = flows)
  expect_lt(max(abs(fitted_links(x) - flows)), 1e-4)
})

test_that("totals of a chain that disagree are adjusted by the least squares", {
  flows <- looped_chain(500)
  rows <- Matrix::rowSums(flows) * 1.001
  cols <- Matrix::colSums(flows)
  x <- suppressMessages(totals(rows, cols, links = flows, balance = "adjust"))
  share <- (sum(rows) - sum(cols)) / (sum(rows) + sum(cols))
  expect_equal(c(x$rows, x$cols), c(rows * (1 - share), cols * (1 + share)), tolerance = 1e-7)
  expect_lt(max(abs(fitted_links(x)@x / flows@x - 1)), 1e-3)
})
