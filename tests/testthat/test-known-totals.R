test_that("named totals are matched by name", {
  known <- totals(c(a = 50, b = 25), c(b = 60, a = 15), c(b = 50, a = 100))
  expect_equal(without_row_warning(downstreamness(known))$score, c(1.3, 3.4))
  expect_equal(
    as.data.frame(known),
    data.frame(node = c("a", "b"), rows = c(50, 25), cols = c(15, 60), output = c(100, 50))
  )
  expect_output(print(known), "Totals of 2 nodes; the flows add up to 75")
})

test_that("sums that differ are an error with both, and two ways out", {
  expect_refusal(totals(c(6, 4), c(3, 5)), "totals", "to 10 but `cols` to 8.*rescale.*outside")
  expect_equal(totals(c(6, 4), c(3, 5), balance = "rescale")$cols, c(3.75, 6.25))
  outside <- totals(c(a = 6, b = 4), c(3, 5), c(9, 9), balance = "outside")
  expect_identical(outside$nodes, c("a", "b", "(outside)"))
  expect_identical(c(outside$rows, outside$cols, outside$output), c(6, 4, 0, 3, 5, 2, 9, 9, 2))
  expect_identical(totals(c(3, 5), c(6, 4), balance = "outside")$rows, c(3, 5, 2))
  expect_equal(sum(totals(c(6, 4), c(5, 5 + 1e-7))$cols), 10, tolerance = 1e-14)
  expect_refusal(totals(1, 0, balance = "rescale"), "totals")
})

test_that("bad totals are refused", {
  expect_refusal(totals(), "argument", "`rows`, `cols` or both")
  expect_refusal(totals(c(1, -1)), "value", "`rows` is -1")
  expect_refusal(totals(c(1, 1), c(Inf, 1)), "value", "`cols` is Inf")
  expect_refusal(totals(c(1, 1), 2), "shape")
  expect_refusal(totals(c(a = 1), c(b = 1)), "names")
  expect_refusal(totals(c(1e308, 1e308)), "overflow")
})

test_that("one side of the totals serves the measures that need no more", {
  sums <- c(1, 2, 3)
  expected <- 0.1 * sums / 0.8
  expect_equal(katz(totals(sums), 0.1, "out")$score, expected)
  expect_equal(katz(totals(cols = sums), 0.1)$score, expected)
  expect_equal(upstreamness(totals(sums, output = rep(10, 3)))$score, 1 + expected)
  expect_equal(trophic_level(totals(cols = c(0, 2, 3)))$score, c(1, 4, 4))
  expect_refusal(katz(totals(sums)), "unknown", "Give `cols`")
  expect_refusal(katz(totals(sums), 0.1, "out", method = "rank1"), "unknown", "Give `cols`")
  expect_refusal(pagerank(totals(sums)), "unknown", "Give `cols`")
  expect_refusal(pagerank(totals(cols = sums)), "unknown", "Give `rows`")
  expect_refusal(passage_time(totals(sums), 1), "unknown", "Give `cols`")
  expect_refusal(downstreamness(totals(sums, output = rep(10, 3))), "unknown", "Give `cols`")
})
