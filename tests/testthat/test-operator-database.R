for (engine in engines) {
  test_that(paste(engine, "multiplies as the dense matrix does"), {
    con <- local_engine(engine)
    rows <- random_edge_rows()
    table <- local_edges(con, rows)
    flows <- unclass(stats::xtabs(weight ~ factor(from, 1:12) + factor(to, 1:12), rows))
    v <- c(0, sin(1:11) * 1e200)
    expect_product <- function(op, dense) {
      expect_equal(op_multiply(op, v), as.vector(dense %*% v), tolerance = 1e-14)
      expect_equal(op_row_sums(op), unname(rowSums(dense)), tolerance = 1e-14)
      expect_equal(op_dense(op_scale(op, 2, 1:12)), unname(2 * dense %*% diag(1:12)))
    }
    op <- flow_operator(as_known(table))
    expect_product(op, flows)
    expect_product(op_transpose(op), t(flows))
    expect_product(op_drop_loops(op_transpose(op)), t(flows) - diag(diag(flows)))
    expect_product(flow_operator(as_known(table, directed = FALSE)), flows + t(flows))
    expect_identical(op_multiply(op, replace(v, 2, Inf)), rep(NaN, 12))
    expect_identical(temporary_tables(con), character())
  })

  test_that(paste(engine, "gives the scores of a data frame by every method"), {
    con <- local_engine(engine)
    rows <- random_edge_rows(2)
    table <- local_edges(con, rows)
    expect_same_scores(katz, table, rows)
    expect_same_scores(pagerank, table, rows, personalized = "1", dangling = "2")
    expect_same_scores(pagerank, table, rows, method = "rank_k", rank = 3)
    expect_same_scores(katz, table, rows, method = "truncated", rank = 2, weights = NA)
    expect_same_scores(katz, dplyr::filter(table, from > 2), rows[rows$from > 2, ], mode = "out")
    expect_same_scores(katz, table, rows, method = "maxent")
    expect_same_scores(communicability, table, rows, beta = 0.1)
    expect_error(katz(table, alpha = 5), "diverges", class = "rankinf_error_diverges")
    expect_identical(temporary_tables(con), character())
    expect_equal(sum(dplyr::collect(table)$weight), sum(rows$weight))
  })

  test_that(paste(engine, "needs no right to write"), {
    con <- local_engine(engine)
    rows <- random_edge_rows(3)
    table <- local_edges(con, rows)
    make_read_only(con)
    expect_same_scores(katz, table, rows, method = "rank1")
    expect_same_scores(pagerank, table, rows, method = "rank1")
    expect_same_scores(pagerank, table, rows, method = "rank1", directed = FALSE, damping = 0.5)
    expect_same_scores(trophic_level, table, rows, method = "rank1", cannibalism = FALSE)
    expect_same_scores(passage_time, table, rows, method = "rank1", target = 12)
    expect_same_scores(katz, table, rows, method = "rank_k", rank = 3)
  })

  test_that(paste(engine, "gives the in-memory scores on real networks"), {
    con <- local_engine(engine)
    read <- function(file, ...) utils::read.table(real_data("networks", file), ...)
    flights <- read("openflights.txt", col.names = c("from", "to", "weight"))
    table <- local_edges(con, flights)
    expect_same_scores(katz, table, flights)
    expect_same_scores(katz, table, flights, method = "rank1")
    expect_same_scores(pagerank, table, flights, method = "rank_k", rank = 4)
    # The larger network takes each engine a quarter of a minute, and MariaDB over a minute.
    if (engine == "mysql" || !full_sweeps()) return()
    slashdot <- read("soc-Slashdot0902.txt.gz", col.names = c("from", "to"), colClasses = "integer")
    table <- local_edges(con, slashdot)
    expect_same_scores(katz, table, slashdot)
    expect_same_scores(pagerank, table, slashdot, method = "rank1")
  })
}

test_that("a product notices each kind of change to the table", {
  changes <- c(
    "DELETE FROM e WHERE rowid = 2", "INSERT INTO e VALUES (1, 2, 0)",
    "INSERT INTO e VALUES (99, 2, 1)", "UPDATE e SET weight = weight + 1e-6 WHERE rowid = 2",
    "UPDATE e SET \"from\" = 5 WHERE rowid = 2", "UPDATE e SET \"to\" = 5 WHERE rowid = 2"
  )
  con <- local_engine("sqlite")
  op <- flow_operator(as_known(local_edges(con, random_edge_rows(), "e")))
  for (change in changes) {
    DBI::dbBegin(con)
    DBI::dbExecute(con, change)
    expect_error(op_multiply(op, 1:12 + 0), "Two passes", class = "rankinf_error_database")
    expect_identical(temporary_tables(con), character())
    expect_error(op_dense(op), "Two passes", class = "rankinf_error_database")
    DBI::dbRollback(con)
  }
  expect_length(op_multiply(op, 1:12 + 0), 12)
  DBI::dbExecute(con, changes[1])
  expect_error(op_drop_loops(op), "Two passes", class = "rankinf_error_database")
})

test_that("a resolvent outlives its call and leaves nothing in the database", {
  con <- local_engine("sqlite")
  rows <- data.frame(from = c(1L, 2L, 3L), to = c(2L, 3L, 1L), weight = c(0.5, 0.25, 0.125))
  table <- local_edges(con, rows)
  exact <- resolvent(table)
  rough <- resolvent(table, method = "rank1")
  expect_equal(exact[, 1], solve(diag(3) - as.matrix(as_network(rows)))[, 1], tolerance = 1e-9)
  expect_identical(temporary_tables(con), character())
  DBI::dbDisconnect(con)
  expect_error(exact[, 1], "failed to answer", class = "rankinf_error_database")
  expect_equal(as.matrix(rough), as.matrix(resolvent(rows, method = "rank1")))
})

test_that("loops are not guessed between text and floating-point ids", {
  table <- local_edges(local_engine("sqlite"), data.frame(from = c(1, 2), to = c("2", "2")))
  expect_equal(trophic_level(table)$score, c(1, 3))
  expect_error(trophic_level(table, cannibalism = FALSE), "one type", class = "rankinf_error_names")
})
