test_that("every operator acts as its dense matrix does, scaled or transposed", {
  set.seed(1)
  for (n in c(1, 7, 13, 335)) {
    w <- sample_flows(n)
    u <- stats::runif(n)
    v <- stats::runif(n)
    sparse <- flow_operator(as_network(sparse_of(w)))
    cases <- list(
      list(flow_operator(as_network(w)), w), list(sparse, w),
      list(flow_operator(as_network(sparse_of(w + t(w)), directed = FALSE)), w + t(w)),
      list(op_drop_loops(sparse), `diag<-`(w, 0)),
      list(outer_operator(u, v), u %o% v), list(op_abs(outer_operator(-u, v)), u %o% v),
      list(op_drop_loops(outer_operator(u, v)), `diag<-`(u %o% v, 0)),
      list(op_add(sparse, outer_operator(u, v)), w + u %o% v)
    )
    for (case in cases) {
      op <- op_scale(case[[1]], u, 2)
      a <- 2 * u * case[[2]]
      for (step in 1:2) {
        expect_equal(op_multiply(op, v), drop(a %*% v))
        expect_equal(cpp_multiply(op_native(op_prepare(op)), v, 2L), drop(a %*% v))
        expect_equal(cpp_multiply(op_native(op), v, 2L), drop(a %*% v))
        expect_equal(list(op_row_sums(op), op_col_sums(op)), list(rowSums(a), colSums(a)))
        expect_equal(op_dense(op), a)
        op <- op_transpose(op)
        a <- t(a)
      }
    }
  }
})

test_that("reachability is that of igraph, by search or by products", {
  set.seed(2)
  for (trial in 1:10) {
    w <- sample_flows(30, 0.04)
    graph <- igraph::graph_from_adjacency_matrix(sign(w))
    expected <- is.finite(igraph::distances(graph, to = 1, mode = "out")[, 1])
    for (x in list(w, sparse_of(w))) {
      op <- flow_operator(as_network(x))
      expect_identical(op_reaches(op, 1:30 == 1), expected)
      expect_identical(op_reaches(op_add(op, op), 1:30 == 1), expected)
    }
  }
})
