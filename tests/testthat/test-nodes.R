test_that("numeric ids keep every digit", {
  expect_identical(as_labels(c(1e5, 3), "x"), c("100000", "3"))
  expect_identical(as_labels(c(1e15, 0.5), "x"), c("1000000000000000", "0.5"))
  expect_refusal(as_labels(2^60, "x"), "names", "as text")
})

test_that("values are matched to nodes by name, in any shape", {
  known <- list(n = 2L, nodes = c("a", "b"))
  shapes <- list(
    c(b = 2, a = 1), 1:2, cbind(c(b = 2, a = 1)), rbind(c(b = 2, a = 1)), table(c("b", "a", "b")),
    data.frame(x = 2:1, row.names = c("b", "a"))
  )
  for (values in shapes) expect_identical(by_node(values, known, "v"), c(1, 2))
  expect_identical(by_node(c(b = 2), known, "v", absent = 0), c(0, 2))
  expect_refusal(by_node(c(b = 2), known, "v"), "names", "no value for \"a\"")
  expect_refusal(by_node(c(a = 1, z = 2), known, "v"), "names", "names \"z\"")
  expect_refusal(by_node(c(a = 1, a = 2), known, "v"), "names", "repeats")
  expect_refusal(by_node(c(a = 1, 2), known, "v"), "names", "position 2")
  expect_refusal(by_node(1:3, known, "v"), "shape", "3 values for 2 nodes")
  expect_refusal(by_node(c(1, NA), known, "v"), "value", "NA for \"b\"")
  expect_refusal(by_node(c(-1, -1), known, "v"), "value", "first of 2")
  expect_refusal(by_node(c("one", "two"), known, "v"), "argument", "numeric")
})

test_that("names that are positions are matched, when nodes have no names", {
  known <- list(n = 3L, nodes = NULL)
  expect_identical(by_node(c("3" = 5, "1" = 1, "2" = 2), known, "v"), c(1, 2, 5))
  expect_identical(by_node(c("3" = 5), known, "v", absent = 0), c(0, 0, 5))
  expect_identical(by_node(c(c = 5, a = 1, b = 2), known, "v"), c(5, 1, 2))
})

test_that("a number picks a node by name if names are numbers, else by position", {
  pick <- function(which, nodes) which(select_nodes(which, list(n = 3L, nodes = nodes), "v"))
  expect_identical(pick(1, c("0", "1", "2")), 2L)
  expect_identical(pick(1, c("x", "y", "z")), 1L)
  expect_identical(pick(c(FALSE, TRUE, TRUE), NULL), 2:3)
  expect_identical(pick(igraph::V(igraph::make_ring(3))[1], c("0", "1", "2")), 1L)
  expect_refusal(pick(3, c("0", "1", "2")), "names", "\"3\"")
  expect_refusal(pick(NA, NULL), "argument")
})

test_that("a name is one node whether or not the C locale left it unmarked", {
  skip_if_not_installed("withr")
  withr::local_locale(c(LC_CTYPE = "C"))
  unmarked <- rawToChar(charToRaw("caf\u00e9"))
  expect_identical(as_network(data.frame(from = "caf\u00e9", to = unmarked))$n, 1L)
})
