test_that("every method is compared with exact", {
  karate <- igraph::make_graph("Zachary")
  found <- compare_methods(karate, "pagerank", damping = 0.5, rank = c(2, 6), top = 5)
  expect_setequal(found$method, setdiff(names(method_table()), "exact"))
  exact <- pagerank(karate, 0.5)$score
  sigma <- function(x, ...) mean(abs(exact / pagerank(x, 0.5, ...)$score - 1))
  expect_equal(found$sigma[found$method == "rank1"], sigma(karate, method = "rank1"))
  expect_equal(found$sigma[found$method == "maxent"], sigma(as_totals(karate, loops = FALSE)))
  expect_equal(
    found$sigma[found$method == "rank_k" & found$rank == 6],
    sigma(karate, method = "rank_k", rank = 6)
  )
  expect_output(print(found), "PageRank (damping = 0.5", fixed = TRUE)
  expect_s3_class(as.data.frame(found), "data.frame", exact = TRUE)
})

test_that("the measure follows the input, and weights reach every method", {
  expect_output(print(compare_methods(st_marks)), "Trophic level")
  edges <- data.frame(from = c(1, 2, 3, 1), to = c(2, 3, 1, 3), size = c(1, 5, 2, 3))
  expect_equal(
    compare_methods(edges, weights = "size")$sigma,
    compare_methods(as_network(edges, weights = "size"), katz)$sigma
  )
  expect_equal(compare_methods(edges, weights = "size", methods = "maxent", known = 1)$sigma, 0)
})

test_that("a panel has rows for each table", {
  flows <- matrix(c(10, 5, 4, 20, 1, 3, 9, 2, 2), 3)
  tables <- lapply(1:2, function(k) io_table(flows, c(100, 50 * k, 30), country = "A", year = k))
  found <- compare_methods(io_panel(tables), methods = c("rank1", "rank1_rows"))
  expect_equal(found$table, c("A_1", "A_1", "A_2", "A_2"))
  expect_equal(found$year, c(1, 1, 2, 2))
  expect_equal(found$sigma[3], compare_methods(tables[[2]], methods = "rank1")$sigma)
})

test_that("a method that refuses leaves a note", {
  found <- compare_methods(igraph::make_star(5, "undirected"), alpha = 0.45)
  expect_match(found$note[found$method == "rank1"], "xi")
  expect_true(is.na(found$sigma[found$method == "rank1"]))
  expect_output(print(found), "rank1: The rank-1 formula fails")
})

test_that("bad input is refused", {
  a <- matrix(0.1, 2, 2)
  expect_error(compare_methods(totals(1:2, 1:2)), "only totals")
  expect_error(compare_methods(a, "nothing"), "must be a measure")
  expect_error(compare_methods(a, estrada_index), "a score for each node")
  expect_error(compare_methods(a, method = "rank1"), "in `methods`")
  expect_error(compare_methods(a, methods = "best"), "`methods` must be one of")
  expect_error(compare_methods(a, rank = NULL), "must not be empty")
  expect_error(compare_methods(a, interval = "wide"), "`interval` must be")
})

test_that("WIOD errors match figures computed in base R", {
  found <- compare_methods(
    wiod_usa[["USA_2014"]],
    methods = c("rank1_rows", "rank1", "maxent")
  )
  expect_equal(round(found$sigma, 4), c(0.0698, 0.0290, 0.0217))
})
