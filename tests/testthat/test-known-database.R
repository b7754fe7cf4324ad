for (engine in engines) {
  test_that(paste(engine, "keeps names as text"), {
    con <- local_engine(engine)
    ids <- c(
      "a", "A", "O'Hare", "x'); DROP TABLE e; --", "back\\", "\\'", "\"{1,2}\"", "NULL", " a",
      "caf\u00e9", "two\nlines", "007", "7", "? $1 :x"
    )
    rows <- data.frame(ids, ids[c(2:14, 1)], seq(0.1, 1.4, 0.1))
    names(rows) <- c("select \"it\"", "o'to; --", "sum(w)")
    table <- local_edges(con, rows, "my \"edges\"; it's")
    expect_warning(as_totals(table, weights = NA), "\" a\"", class = "rankinf_warning_spaces")
    quiet <- function(code) suppressMessages(suppressWarnings(code, "rankinf_warning_spaces"))
    compare <- function() {
      expect_same_scores(
        function(...) quiet(katz(...)), table, rows,
        from = names(rows)[2], to = names(rows)[1], weights = "sum(w)", method = "rank_k", rank = 3
      )
    }
    compare()
    make_read_only(con)
    compare()
    expect_identical(quiet(as_totals(table, weights = NA))$nodes, sort(ids, method = "radix"))
  })

  test_that(paste(engine, "keeps every digit of 64-bit ids"), {
    skip_if_not_installed("bit64")
    con <- local_engine(engine)
    ids <- c(
      "-9007199254740993", "-9007199254740992", "5", "9007199254740992", "9007199254740993",
      "9223372036854775807"
    )
    rows <- data.frame(from = ids[-6], to = ids[-1])
    result <- katz(local_edges(con, rows, types = c(from = "bigint", to = "bigint")), alpha = 0.5)
    expect_identical(result$node, ids)
    expect_equal(result$score, 1 - 0.5^(0:5))
  })

  test_that(paste(engine, "adds weights of any type as doubles"), {
    con <- local_engine(engine)
    rows <- data.frame(
      from = c(100000, 100000, 2.5), to = c(3L, 3L, 100000L), single = c(2^24, 1, 1),
      whole = .Machine$integer.max, flag = c(TRUE, FALSE, TRUE)
    )
    table <- local_edges(con, rows, types = c(single = "float"))
    got <- as_totals(table, weights = "single")
    expect_identical(got$nodes, c("2.5", "3", "100000"))
    expect_identical(got$rows, c(1, 0, 2^24 + 1))
    expect_identical(as_totals(table, weights = "whole")$cols, c(0, 2, 1) * (2^31 - 1))
    expect_identical(as_totals(table, weights = "flag")$cols, c(0, 1, 1))
  })

  test_that(paste(engine, "counts the rows with bad ids or weights"), {
    con <- local_engine(engine)
    table <- local_edges(con, data.frame(
      a = c(1L, NA, NA, 2L, 3L), b = c("x", "", NA, "", "y"), c = 1:5, d = 5:1,
      w = c(NA, -1, if (engine == "mysql") -3 else Inf, NA, -2)
    ))
    expect_error(
      katz(table, from = "a", to = "c", weights = NA), "\"a\" is NULL or empty in 2 rows",
      class = "rankinf_error_names"
    )
    expect_error(katz(table, from = "c", to = "b", weights = NA), "\"b\" is NULL or empty in 3")
    expect_error(
      katz(table, from = "c", to = "d", weights = "w"),
      "\"w\" is NULL in 2 rows, and negative or not a finite number in 3 rows",
      class = "rankinf_error_value"
    )
  })

  test_that(paste(engine, "takes a table without rows"), {
    table <- local_edges(local_engine(engine), random_edge_rows()[0, ])
    expect_identical(nrow(katz(table)), 0L)
    expect_identical(pagerank(table, nodes = c("a", "b"))$score, c(0.5, 0.5))
  })
}

test_that("columns, weights and nodes follow the rules for a data frame", {
  con <- local_engine("sqlite")
  rows <- data.frame(n = c(2, 3), Target = c(10L, 9L), source = c(9L, 2L))
  table <- local_edges(con, rows)
  expect_message(got <- as_totals(dplyr::group_by(table, n)), "Using column \"n\"")
  expect_identical(got, suppressMessages(as_totals(rows)))
  expect_identical(
    as_totals(table, weights = NA, directed = FALSE, nodes = c(10, 1, 9, 2)),
    as_totals(rows, weights = NA, directed = FALSE, nodes = c(10, 1, 9, 2))
  )
  expect_error(katz(table, weights = NA, nodes = 9:10), "`nodes` lacks \"2\"")
  expect_error(katz(table, weights = 1:2), "must name a column", class = "rankinf_error_argument")
  expect_error(katz(table, weights = "w"), "no column \"w\"", class = "rankinf_error_names")
  expect_error(katz(table, from = "w"), "`from` must be one of")
  expect_error(katz(table, form = "n"), "Unused argument \"form\"")
  expect_error(katz(table, directed = "no"), "TRUE or FALSE")
  expect_error(katz(dplyr::mutate(table, weight = "heavy")), "must be numeric")
  expect_error(as_network(table), "collect", class = "rankinf_error_argument")
})

test_that("accounts make the totals of an economy", {
  rows <- data.frame(from = c("a", "a", "b", "b"), to = c("a", "b"), weight = c(10, 40, 5, 20))
  table <- local_edges(local_engine("sqlite"), rows)
  output <- c(b = 50, a = 100, idle = 1)
  expect_equal(
    upstreamness(as_totals(table, output = output)),
    upstreamness(totals(c(b = 25, a = 50, idle = 0), c(60, 15, 0), output))
  )
  expect_equal(upstreamness(table, output = output)$score, c(2, 2, 1))
  expect_equal(without_row_warning(downstreamness(table, output = output))$score, c(3.4, 1.3, 1))
  expect_refusal(upstreamness(table), "unknown", "gross output")
  expect_error(as_totals(table, output = c(100, 50)), "a name", class = "rankinf_error_names")
})
