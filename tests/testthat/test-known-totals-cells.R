sent <- c(a = 6, b = 3, c = 3)
taken <- c(a = 4, b = 4, c = 4)

test_that("known flows come by name, by position or as a matrix", {
  expected <- edge_frame(1L, 2L, 3.5)
  partly <- matrix(NA, 3, 3)
  partly[1, 2] <- 3.5
  named <- partly[3:1, 3:1]
  dimnames(named) <- rep(list(c("c", "b", "a")), 2)
  forms <- list(
    edge_frame("a", "b", 3.5), edge_frame(1, 2, 3.5), cbind(1, 2, 3.5), partly, named,
    data.frame(to = factor("b"), from = "a", sales = 3.5),
    data.frame(from = "a", to = "b", gain = 1, weight = 3.5)
  )
  for (known in forms) expect_equal(totals(sent, taken, known = known)$known, expected)
  numbered <- totals(c(`2` = 3, `1` = 1), c(2, 2), known = edge_frame(2, 1, 2))
  expect_equal(numbered$known, edge_frame(1L, 2L, 2))
})

test_that("bad known flows are refused", {
  refuse <- function(known, text, ...) expect_error(totals(sent, taken, known = known, ...), text)
  refuse(1:3, "must be a data frame")
  refuse(diag(2), "must be a data frame")
  refuse(data.frame(from = "a", to = "b"), "needs a column `weight`")
  refuse(edge_frame("a", "b", "one"), "must be numeric")
  refuse(edge_frame("a", "z", 1), "names \"z\", not among")
  refuse(edge_frame(1.5, 1, 1), "names \"1.5\"")
  refuse(edge_frame("a", "b", NA), "from \"a\" to \"b\" is NA")
  refuse(edge_frame("a", "b", -1), "is -1")
  refuse(edge_frame("a", c("b", "b"), 1), "more than once")
  refuse(edge_frame("b", "a", 3.5), "outflow of \"b\" is less than the known flows.*3 against 3.5")
  refuse(edge_frame("a", "b", 5), "inflow of \"b\" is less")
  refuse(edge_frame("a", "a", 1), "from \"a\" to itself", loops = FALSE)
  refuse(edge_frame("a", "b", 1), "outflow of \"a\" does not fit: 5 .* room for 4", loops = FALSE)
  damaged <- totals(sent, taken, known = edge_frame(1, 2, 1))
  damaged$known$to <- 7L
  expect_error(katz(damaged), class = "rankinf_error_version")
})

test_that("groups and their flows are matched by name", {
  between <- matrix(c(1, 3, 2, 6), 2, dimnames = rep(list(c("y", "x")), 2))
  groups <- c(c = "y", a = "x", b = "x")
  x <- totals(sent, taken, groups = groups, group_flows = between[, 2:1], loops = TRUE)
  expect_equal(x$groups, factor(c("x", "x", "y")))
  expect_equal(x$group_flows, between[2:1, 2:1])
  expect_equal(sum(fitted_flows(x)[1:2, 3]), 3)
  expect_equal(as.data.frame(x)$groups, x$groups)

  refuse <- function(text, ...) expect_error(totals(sent, taken, ...), text)
  refuse("Give both", groups = groups)
  refuse("without NA", groups = c(1, NA, 2), group_flows = between)
  refuse("each of the 3 groups", groups = 1:3, group_flows = between)
  refuse("\"x\" .* up to 9, but its row .* to 8", groups = groups, group_flows = t(between))
  refuse(
    "from group \"y\" to group \"y\" \\(\"c\"\\) is less",
    groups = groups, group_flows = between, known = edge_frame("c", "c", 2)
  )
})

test_that("printing says what else is known", {
  x <- as_totals(igraph::make_ring(4), known = cbind(1, 2), loops = FALSE, groups = c(1, 1, 2, 2))
  expect_output(print(x), "Also known: 1 flow, no loops, flows between 2 groups")
})

test_that("as_totals() keeps the cells that it is asked for", {
  flows <- matrix(c(0, 2, 3, 4, 5, 6, 7, 8, 9), 3, dimnames = rep(list(c("3", "1", "2")), 2))
  for (input in list(flows, Matrix::Matrix(flows, sparse = TRUE))) {
    kept <- function(known) as_totals(input, known = known)$known$weight
    expect_equal(kept("diagonal"), c(0, 5, 9))
    expect_equal(kept(2 / 9), c(9, 8))
    expect_equal(kept(list("diagonal", 2 / 9)), c(0, 5, 9, 8))
    expect_equal(kept(input > 7), c(8, 9))
    expect_equal(kept(cbind(1, 2)), 4)
    expect_equal(kept(cbind("3", "1")), 4)
    expect_equal(kept(data.frame(from = "1", to = "2")), 8)
    expect_equal(kept(data.frame(node = "1")), c(2, 5, 8))
  }
  expect_error(as_totals(flows, known = "rows"), "must be a share")
  expect_error(as_totals(flows, known = 2), "at most 1")
  expect_error(as_totals(flows, loops = FALSE), "from \"1\", \"2\" to itself")
  expect_error(as_totals(as_totals(flows), known = 0.1), class = "rankinf_error_unknown")
  expect_error(as_totals(igraph::make_ring(3), knwon = 1), "Unused argument")
})

test_that("a panel keeps the same kind of knowledge for each table", {
  panel <- wiod_usa[1:2]
  result <- upstreamness(as_totals(panel, known = "diagonal"))
  second <- upstreamness(as_totals(panel[[2]], known = "diagonal"))
  expect_equal(utils::tail(result$score, nrow(second)), second$score)
  expect_equal(summary(result)$method, "maxent")
})
