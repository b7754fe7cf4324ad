test_that("one pass gives the sums, at every size around the kernel's widths", {
  set.seed(1)
  for (n in c(0:19, 319:329)) {
    w <- sample_flows(n)
    for (flows in list(w, stored_flows(sparse_of(w)))) {
      sums <- scan_flows(flows, list(n = n))
      expect_equal(sums[1:2], list(rows = rowSums(w), cols = colSums(w)), tolerance = 1e-13)
    }
  }
})

test_that("a bad entry is found and named wherever it is", {
  for (bad in c(NA, NaN, Inf, -Inf, -1)) {
    for (cell in list(c(1, 1), c(11, 2), c(3, 11), c(11, 11), c(6, 7))) {
      w <- matrix(1, 11, 11, dimnames = list(letters[1:11], NULL))
      w[rbind(cell)] <- bad
      text <- sprintf("from \"%s\" to \"%s\" is %s", letters[cell[1]], letters[cell[2]], bad)
      expect_refusal(as_network(w), "value", text)
      expect_refusal(as_network(Matrix::Matrix(w, sparse = TRUE)), "value", text)
    }
  }
  expect_identical(node_influence(matrix(-0, 9, 9))$score, rep(1, 9))
  expect_refusal(as_network(matrix(1e308, 2, 2)), "overflow", "larger unit")
})

test_that("shapes and names are checked", {
  named <- function(rows, cols) matrix(0, length(rows), length(cols), dimnames = list(rows, cols))
  expect_refusal(as_network(matrix(1, 2, 3)), "shape", "2 by 3. Column 3")
  expect_refusal(as_network(named(c("a", "b"), c("b", "a"))), "names", "one order")
  expect_refusal(as_network(named(c("a", "b"), c("a", "c"))), "names", "same nodes")
  expect_refusal(as_network(named(c("a", "a"), c("a", "a"))), "names", "repeats the name \"a\"")
  expect_refusal(as_network(matrix("one")), "argument", "numeric matrix")
  expect_identical(as_network(named(c("1 a", "b"), c("X1.a", "b")))$nodes, c("1 a", "b"))
})

test_that("damaged flows are refused, not followed", {
  network <- network_of("1>2 2>3")
  damage <- list(list(i = c(0L, 7L)), list(p = c(0L, 2L, 1L, 2L)), list(x = 1), list(p = "a"))
  for (change in damage) {
    broken <- network
    broken$flows[names(change)] <- change
    expect_refusal(pagerank(broken), "version", "damaged")
  }
})
