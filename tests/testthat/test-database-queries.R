test_that("the queries are plain grouped sums and joins for simulated engines", {
  need_engine(character())
  doubles <- c(
    dbi = "DOUBLE PRECISION", hive = "DOUBLE", impala = "DOUBLE", mysql = "DOUBLE",
    redshift = "DOUBLE PRECISION", snowflake = "DOUBLE PRECISION", spark_sql = "DOUBLE"
  )
  simulators <- paste0("simulate_", names(doubles))
  for (k in which(simulators %in% getNamespaceExports("dbplyr"))) {
    con <- getExportedValue("dbplyr", simulators[k])()
    edges <- list(
      table = dbplyr::lazy_frame(a = 1L, b = "x", w = 1, con = con), con = con,
      dialect = database_dialect(con), ends = c(from = "a", to = "b"),
      numeric = c(from = TRUE, to = FALSE), weight = "w", logical_weight = FALSE
    )
    plain <- function(query) gsub("\\s+", " ", gsub("[`\"]", "", dbplyr::sql_render(query)))
    totals <- plain(totals_query(edges, "from"))
    expect_match(totals, paste0("SUM(CAST(w AS ", doubles[k], "))"), fixed = TRUE)
    expect_match(totals, "GROUP BY a", fixed = TRUE)
    vector <- dbplyr::lazy_frame(rankinf_node = "x", rankinf_value = 1, con = con)
    product <- plain(product_query(edges, vector, "to", "from"))
    expect_match(product, "SUM\\(rankinf_weight \\* rankinf_value\\).*INNER JOIN.*GROUP BY")
    expect_false(grepl("NUMERIC|OVER|ORDER BY", paste(totals, product)))
  }
})

test_that("drivers without a simulation get their own name for a double", {
  need_engine(character())
  type <- function(class) {
    dialect <- database_dialect(structure(list(), class = class))
    as.character(engine_double(quote(w), dialect)[[2]][[3]])
  }
  expect_identical(type("BigQueryConnection"), "FLOAT64")
  expect_identical(type("spark_connection"), "DOUBLE")
  expect_identical(type("duckdb_connection"), "DOUBLE PRECISION")
})

test_that("ClickHouse joins on the shards, and SQLite through an index", {
  edges <- as_known(local_edges(local_engine("sqlite"), random_edge_rows()))$edges
  template <- product_template(edges, "to", "from")
  expect_index <- function(vector) {
    plan <- database_fetch(edges$con, paste("EXPLAIN QUERY PLAN", template[1], vector, template[2]))
    expect_match(toString(plan$detail), "INDEX (rankinf_node=?)", fixed = TRUE)
  }
  with_database_vector(edges, paste(1:999), sqrt(1:999), expect_index)
  expect_index(inline_vector(edges, paste(1:999), sqrt(1:999)))
  edges <- as_known(local_edges(local_engine("clickhouse"), random_edge_rows(), "spread"))$edges
  expect_match(product_template(edges, "to", "from")[1], "FROM `spread` GLOBAL", fixed = TRUE)
})
