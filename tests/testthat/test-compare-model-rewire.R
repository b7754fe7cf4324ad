test_that("degrees and loops are kept, and edges move", {
  karate <- igraph::make_graph("Zachary") + igraph::edge(3, 3)
  before <- as.matrix(as_network(karate))
  after <- as.matrix(rewire_network(karate, seed = 1))
  expect_equal(rowSums(after), rowSums(before))
  expect_equal(diag(after), diag(before))
  expect_true(isSymmetric(after))
  expect_gt(sum(after != before), 100)
  expect_equal(as.matrix(rewire_network(two_way(2))), two_way(2))
})

test_that("a directed edge keeps its weight and source", {
  before <- as.matrix(st_marks)
  expect_equal(as.matrix(rewire_network(st_marks, 0)), before)
  after <- as.matrix(rewire_network(st_marks, seed = 2))
  expect_equal(unname(apply(after, 1, sort)), unname(apply(before, 1, sort)))
  expect_equal(colSums(after > 0), colSums(before > 0))
  expect_gt(sum(after != before), 100)
  expect_error(rewire_network(st_marks, directed = FALSE), "`weights = NA`")
})

test_that("a seed repeats the result and leaves the generator alone", {
  skip_if_not_installed("withr")
  withr::local_seed(5)
  before <- .Random.seed
  expect_identical(rewire_network(st_marks, seed = 1), rewire_network(st_marks, seed = 1))
  expect_identical(.Random.seed, before)
  expect_false(identical(rewire_network(st_marks), rewire_network(st_marks)))
  rm(".Random.seed", envir = globalenv())
  rewire_network(st_marks, seed = 1)
  expect_false(exists(".Random.seed", globalenv()))
})
