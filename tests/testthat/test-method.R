test_that("auto is the method that uses all that is known", {
  method <- function(x) summary(node_influence(x))$method
  expect_identical(method(diag(2) / 2), "exact")
  expect_identical(method(totals(c(0.1, 0.2), c(0.2, 0.1))), "rank1")
  expect_identical(method(totals(c(0.1, 0.2))), "rank1_rows")
})

test_that("a method that needs more than is known says which to use", {
  known <- totals(c(0.1, 0.2), c(0.2, 0.1))
  expect_refusal(node_influence(known, method = "exact"), "unknown", "Use `method = \"rank1\"`")
  expect_refusal(katz(known, method = "truncated", rank = 2), "unknown", "only totals")
})

test_that("settings are checked", {
  expect_refusal(katz(diag(2), method = "rank"), "argument", "`method` must be one of")
  expect_refusal(katz(diag(2), method = "truncated"), "argument", "needs `rank`")
  expect_refusal(katz(diag(2), rank = 3), "argument", "no effect")
  expect_refusal(katz(diag(2), tol = 0), "argument", "`tol`")
  expect_refusal(katz(diag(2), level = 1), "argument", "`level`")
})

test_that("no edges and one node give base scores, and no nodes an empty result", {
  for (n in c(0, 1, 3)) {
    zeros <- matrix(0, n, n)
    inputs <- list(zeros, sparse_of(zeros), igraph::make_empty_graph(n))
    for (method in c("auto", "rank1", "rank1_rows")) {
      for (x in c(inputs, list(totals(numeric(n), numeric(n))))) {
        expect_identical(node_influence(x, method = method)$score, rep(1, n))
        expect_identical(katz(x, method = method)$score, rep(0, n))
        expect_equal(pagerank(x, method = method)$score, rep(1 / n, n))
        expect_identical(trophic_level(x, method = method)$score, rep(1, n))
        expect_identical(passage_time(x, seq_len(min(n, 1)), method)$score, c(0, Inf, Inf)[0:n])
      }
      expect_identical(upstreamness(io_table(zeros, rep(1, n)), method = method)$score, rep(1, n))
    }
  }
  empty <- katz(data.frame(from = character(), to = character()))
  expect_identical(as.data.frame(empty), data.frame(node = character(), score = numeric()))
  expect_output(print(empty), "of 0 nodes")
})
