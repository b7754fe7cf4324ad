test_that("a closed connection is an error", {
  con <- local_engine("sqlite")
  table <- local_edges(con, random_edge_rows())
  DBI::dbDisconnect(con)
  expect_error(katz(table), "failed to answer", class = "rankinf_error_database")
})

test_that("a driver's long message is cut in the middle", {
  error <- expect_error(with_database(stop("start", strrep("x", 5000), "end")), "start.*end$")
  expect_lt(nchar(conditionMessage(error)), 900)
})

test_that("a connection that PostgreSQL drops during a solve is an error", {
  con <- local_engine("postgres")
  known <- as_known(local_edges(con, random_edge_rows()))
  pid <- DBI::dbGetQuery(con, "SELECT pg_backend_pid()")[[1]]
  DBI::dbGetQuery(local_engine("postgres"), paste0("SELECT pg_terminate_backend(", pid, ", 5000)"))
  expect_error(katz(known), "failed to answer", class = "rankinf_error_database")
})

test_that("a stopped shard is an error, even where ClickHouse would skip it", {
  con <- local_engine("clickhouse")
  need_engine(character(), "RANKINF_ENGINES_SCRIPT")
  table <- local_edges(con, random_edge_rows())
  known <- as_known(table)
  script <- Sys.getenv("RANKINF_ENGINES_SCRIPT")
  withr::defer(system2("bash", c(shQuote(script), "start-shard")))
  expect_identical(system2("bash", c(shQuote(script), "stop-shard")), 0L)

  expect_error(katz(table, method = "rank1"), "failed to answer", class = "rankinf_error_database")
  expect_error(katz(known), "failed to answer", class = "rankinf_error_database")
  DBI::dbExecute(con, "SET skip_unavailable_shards = 1")
  expect_error(as_totals(table), "skip_unavailable_shards", class = "rankinf_error_database")
  expect_error(katz(known), "Two passes", class = "rankinf_error_database")
})

test_that("a limit that cuts answers short is refused", {
  con <- local_engine("clickhouse")
  table <- local_edges(con, random_edge_rows())
  DBI::dbExecute(con, "SET read_overflow_mode = 'break'")
  expect_error(as_totals(table), "read_overflow_mode", class = "rankinf_error_database")
})
