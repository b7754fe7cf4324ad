# Whole printouts and messages, kept in _snaps/printouts.md so that a change to them is reviewed.
karate <- igraph::make_graph("Zachary")
usa <- wiod_usa[["USA_2014"]]

test_that("results say what they rest on", {
  expect_snapshot(transform = without_solver_error, {
    print(pagerank(karate), n = 2)
    print(pagerank(karate, method = "rank1"), n = 2)
    print(pagerank(as_totals(karate)), n = 2)
    print(katz(karate, method = "rank1_rows"), n = 2)
    print(katz(karate, method = "rank_k", rank = 3, interval = "likely"), n = 2)
    print(node_influence(totals(c(a = 0.1, b = 0.3))))
    print(upstreamness(as_totals(usa, known = list("diagonal", 0.05))), n = 2)
    summary(trophic_level(as_totals(st_marks, known = 0.1, groups = rep(1:3, 17))))
    compare_methods(karate, pagerank, rank = 2, top = 5)
  })
})

test_that("a part of a result says what it is part of", {
  result <- katz(karate)
  expect_snapshot(transform = without_solver_error, {
    top_nodes(result, 3)
    result[2:3, ]
    rbind(result[1, ], result[5, ])
    print(rbind(result, result), n = 1)
  })
})

test_that("inputs and matrices print what they hold", {
  expect_snapshot({
    as_network(karate)
    st_marks
    usa
    wiod_usa
    as_totals(karate, known = 0.01, loops = FALSE)
    resolvent(as_totals(diag(2) / 2))
    fitted_flows(as_totals(usa, known = "diagonal"))
  })
})

test_that("a plan names the measure that it chose", {
  expect_snapshot({
    said(what_to_measure(as_totals(st_marks), 3))
    said(what_to_measure(as_totals(usa), 3))
    said(what_to_measure(as_totals(karate), 3))
  })
  web <- suppressMessages(what_to_measure(as_totals(st_marks), 3))
  expect_identical(web, what_to_measure(as_totals(st_marks), 3, trophic_level))
})

test_that("refusals name the cause and the way out", {
  star <- igraph::make_star(5, "undirected")
  expect_snapshot({
    said(katz(star, 0.6))
    said(katz(star, 0.45, method = "rank1"))
    said(katz(as_totals(star), method = "exact"))
    said(katz(star, rank = 2))
    said(matrix_function(star, exp, "truncated"))
    said(self_communicability(star, method = "rank1", probes = 8))
    said(upstreamness(star))
    said(totals(c(1, 2), c(2, 2)))
  })
})

test_that("an error inside a function that the core calls is blamed on the user's call", {
  error <- expect_error(matrix_function(matrix(c(0, 1, 1, 0), 2), sqrt), "NaN at the eigenvalue")
  expect_identical(conditionCall(error)[[1]], quote(matrix_function))
})

test_that("priors, links and adjustments are reported", {
  expect_snapshot(transform = without_solver_error, {
    top_nodes(upstreamness(as_totals(usa, prior = wiod_usa[["USA_2009"]]), interval = "likely"), 2)
    summary(upstreamness(as_totals(usa, prior = unclass(wiod_usa[1:3]))))
    summary(trophic_level(as_totals(st_marks, links = TRUE)))
    said(as_totals(wiod_usa[1:6], prior = wiod_usa))
    said(totals(c(a = 100, b = 300), c(202, 202), balance = "adjust"))
    said(totals(c(a = 100, b = 300), c(250, 250), balance = "adjust"))
  })
})
