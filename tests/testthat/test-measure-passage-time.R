test_that("the time is infinite unless the target is certain", {
  path <- network_of("1>2 2>3")
  expect_identical(passage_time(path, 3)$score, c(2, 1, 0))
  expect_identical(passage_time(path, 1)$score, c(0, Inf, Inf))
  fork <- network_of("a>b a>t b>b c>t t>b", c(1e-9, 1, 1, 1, 1))
  expect_identical(passage_time(fork, "t")$score, c(Inf, Inf, 1, 0))
  expect_identical(passage_time(fork, c("b", "t"))$score, c(1, 0, 1, 0))
})

test_that("closed forms hold on a ring and a clique", {
  expect_each_close(passage_time(igraph::make_ring(301), 1)$score, 0:300 * 301:1)
  for (method in c("exact", "rank1", "rank1_rows")) {
    expect_equal(passage_time(igraph::make_full_graph(9), 1, method)$score, c(0, rep(8, 8)))
  }
})

test_that("a target is needed", {
  expect_refusal(passage_time(diag(2)), "argument", "`target`")
  expect_refusal(passage_time(diag(2), 3), "names", "\"3\"")
})
