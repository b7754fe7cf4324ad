test_that("a random web keeps inflows, imports and the number of links each way", {
  real <- as.matrix(st_marks)
  level <- rank(signif(trophic_level(st_marks)$score, 10), ties.method = "first")
  upward <- outer(level, level, "<")
  for (seed in 1:10) {
    web <- cascade_web(st_marks, seed = seed)
    flows <- as.matrix(web)
    expect_equal(colSums(flows), colSums(real))
    expect_equal(web$imports, st_marks$imports)
    expect_equal(flows[, web$nonliving], real[, web$nonliving])
    expect_equal(table(flows > 0, upward), table(real > 0, upward))
    expect_gt(sum((flows > 0) != (real > 0)), 100)
    expect_equal(trophic_level(web)$score == 1, trophic_level(st_marks)$score == 1)
  }
})

test_that("small and large webs are handled", {
  expect_equal(as.matrix(cascade_web(matrix(c(0, 0, 3, 1), 2))), matrix(c(0, 0, 3, 1), 2))
  expect_error(cascade_web(igraph::make_tree(3001)), class = "rankinf_error_limit")
})
