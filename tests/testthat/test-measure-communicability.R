test_that("scores agree with a dense exponential, exact and rank 1", {
  skip_if_not_installed("withr")
  for (seed in 1:40) {
    a <- awkward_matrix(seed)
    beta <- c(0.05, 1, 2.5)[seed %% 3 + 1]
    x <- if (seed %% 2) a else Matrix::Matrix(a, sparse = TRUE)
    for (method in c("exact", "rank1", "rank1_rows")) {
      truth <- rowSums(dense_expm(beta * if (method == "exact") a else dense_rank1(a, method)))
      expect_each_close(communicability(x, beta, method = method)$score, truth)
      expect_each_close(exp(communicability(x, beta, TRUE, method)$score), truth)
      expect_each_close(total_communicability(x, beta, method = method), sum(truth))
      expect_equal(total_communicability(x, beta, TRUE, method), log(sum(truth)))
    }
    expect_equal(
      as.data.frame(communicability(as_totals(x), beta)),
      as.data.frame(communicability(x, beta, method = "rank1"))
    )
    expect_each_close(
      communicability(x, method = "truncated", rank = 2)$score, 1 + rowSums(a + a %*% a / 2)
    )
  }
})

test_that("a path has its known scores", {
  path <- igraph::make_graph(~ a - b - c)
  result <- communicability(path)
  expect_equal(round(result$score, 3), c(3.546, 4.915, 3.546))
  expect_equal(result$node, c("a", "b", "c"))
  expect_output(print(result), "Communicability of 3 nodes (beta = 1", fixed = TRUE)
})

test_that("heavy flows need logarithms, and keep light ones beside them", {
  for (method in c("exact", "rank1")) {
    expect_equal(communicability(two_way(800), log = TRUE, method = method)$score, c(800, 800))
    expect_error(
      communicability(two_way(800), method = method), "`log = TRUE`",
      class = "rankinf_error_overflow"
    )
  }
  expect_error(total_communicability(two_way(709.5)), "`log = TRUE`")
  expect_error(communicability(two_way(1e9)), "`log = TRUE`")
  for (heavy in c(400, 3000, 1e6, 1e15, 1e200)) {
    a <- Matrix::bdiag(two_way(heavy), two_way(1e-3), 0, two_way(heavy / 2), 2)
    expect_each_close(
      communicability(a, log = TRUE)$score, c(heavy, heavy, 1e-3, 1e-3, 0, heavy / 2, heavy / 2, 2)
    )
  }
})

test_that("scores that span thousands of orders in one component are right", {
  # A path into a loop of weight w: d steps away the score is sum(w^(k - d) / k!) over k >= d.
  n <- 400
  w <- 2000
  a <- Matrix::sparseMatrix(1:n, c(1, 1:(n - 1)), x = c(w, rep(1, n - 1)), dims = c(n, n))
  k <- 0:4000
  truth <- vapply(0:(n - 1), function(d) log_sum(pmax(k - d, 0) * log(w) - lfactorial(k)), 1)
  expect_lt(max(abs(communicability(a, log = TRUE)$score - truth)), 1e-9)
  by_squaring <- apply(cpp_log_expm1(as.matrix(a)[1:150, 1:150]), 1, log_sum)
  expect_equal(log_add(by_squaring, 0), truth[1:150])
})

test_that("huge weights on an acyclic graph do not overflow in logarithms", {
  a <- Matrix::sparseMatrix(1:3, 2:4, x = c(1e200, 1e150, 1e200), dims = c(4, 4))
  expect_equal(
    communicability(a, log = TRUE)$score, log(10) * c(550, 350, 200, 0) - log(c(6, 2, 1, 1))
  )
})

test_that("empty inputs and panels work", {
  expect_equal(communicability(matrix(0, 3, 3))$score, c(1, 1, 1))
  expect_equal(communicability(matrix(0, 3, 3), method = "rank1")$score, c(1, 1, 1))
  expect_equal(nrow(communicability(matrix(0, 0, 0))), 0)
  expect_equal(total_communicability(matrix(0, 0, 0)), 0)
  panel <- io_panel(lapply(1:2, function(k) io_table(two_way(k), c(9, 9), country = "A", year = k)))
  expect_equal(communicability(panel)$score, exp(c(1, 1, 2, 2)))
  expect_equal(total_communicability(panel), c(A_1 = 2 * exp(1), A_2 = 2 * exp(2)))
})

test_that("bad input is refused", {
  expect_error(communicability(diag(2), beta = -1), "`beta` must be")
  expect_error(communicability(diag(2), log = NA), "`log` must be")
  expect_error(communicability(totals(1:2, 1:2), method = "exact"), "only totals")
  expect_error(communicability(two_way(1e200), 1e200, log = TRUE), "Scale the flows down")
  signed <- suppressMessages(io_table(matrix(c(1, -1, 2, 1), 2), c(9, 9)))
  expect_error(communicability(signed), "negative flows", class = "rankinf_error_value")
  expect_error(
    communicability(igraph::make_ring(3001), beta = 1e6, log = TRUE), "`beta` nearer to 0.5",
    class = "rankinf_error_limit"
  )
})

test_that("the values in networkx's tests are matched", {
  skip_if_not_installed("jsonlite")
  path <- real_data("keys", "networkx_values.json")
  cases <- jsonlite::fromJSON(path, simplifyDataFrame = FALSE)$cases
  cases <- Filter(function(case) case$measure == "communicability", cases)
  expect_length(cases, 2)
  for (case in cases) {
    graph <- igraph::make_graph(rbind(case$from, case$to), case$n, directed = case$directed)
    expect_equal(as.matrix(matrix_function(graph, exp)), case$expected, tolerance = 1e-9)
    expect_each_close(communicability(graph)$score, rowSums(case$expected))
    expect_each_close(self_communicability(graph)$score, diag(case$expected))
    expect_each_close(estrada_index(graph), sum(diag(case$expected)))
  }
})
