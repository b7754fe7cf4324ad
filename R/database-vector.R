# Getting a vector from R into a query: as a temporary table that lasts for that query alone, or,
# where the connection may not write, as values in the text of the query.

#' @param edges An edge table.
#' @param keys Character vector: ids as the engine writes them.
#' @param values Double vector, finite.
#' @param use Function from a vector in the database to a data frame.
#' @return List of what `use` returns for each of the parts in which the vector was sent.
#' @noRd
with_database_vector <- function(edges, keys, values, use) {
  parts <- vector_parts(keys, edges$dialect)
  # A refused CREATE would end the user's transaction in PostgreSQL, and its arrays are as fast.
  inline <- edges$dialect == "postgres" || (edges$dialect == "clickhouse" && length(parts) == 1L)
  if (!inline) {
    name <- basename(tempfile("rankinf_"))
    on.exit(try(DBI::dbExecute(edges$con, paste("DROP TABLE IF EXISTS", name)), silent = TRUE))
    written <- try(write_vector(edges, name, keys, values, parts), silent = TRUE)
    if (!inherits(written, "try-error")) return(list(use(paste("SELECT * FROM", name))))
  }
  lapply(parts, function(part) use(inline_vector(edges, keys[part], values[part])))
}

#' @inheritParams with_database_vector
#' @param dialect String.
#' @return List of integer vectors: runs of positions that fit in one query.
#' @noRd
vector_parts <- function(keys, dialect) {
  # By default ClickHouse reads 256 kB of a query, and BigQuery 1 MB.
  limit <- switch(dialect, postgres = 1e8, sqlite = 1e7, clickhouse = 2e5, 5e5)
  bytes <- cumsum(2 * nchar(keys, "bytes") + 30)
  unname(split(seq_along(keys), as.integer(bytes %/% limit)))
}

#' @inheritParams with_database_vector
#' @param name String: the name of the temporary table, which needs no quotes.
#' @param parts What `vector_parts()` returns.
#' @return Nothing; an error if the connection may not write.
#' @noRd
write_vector <- function(edges, name, keys, values, parts) {
  if (edges$dialect != "clickhouse") {
    rows <- data.frame(rankinf_node = keys, rankinf_value = values)
    return(invisible(DBI::dbWriteTable(edges$con, name, rows, temporary = TRUE)))
  }
  # RClickhouse cannot append to a temporary table, and hangs on INSERT with VALUES.
  DBI::dbExecute(edges$con, paste(
    "CREATE TEMPORARY TABLE", name, "(rankinf_node String, rankinf_value Float64)"
  ))
  for (part in parts) {
    DBI::dbExecute(edges$con, paste(
      "INSERT INTO", name, clickhouse_values(edges$con, keys[part], values[part])
    ))
  }
}

#' @param values Double vector.
#' @return Character vector with the 17 digits that identify a double. dbplyr would write 15.
#' @noRd
double_literals <- function(values) sprintf("%.16e", values)

#' @inheritParams with_database_vector
#' @return A vector in the database that is spelled out in its SQL.
#' @noRd
inline_vector <- function(edges, keys, values) {
  if (edges$dialect == "postgres") return(postgres_values(keys, values))
  if (edges$dialect == "clickhouse") return(clickhouse_values(edges$con, keys, values))
  rows <- data.frame(rankinf_node = keys, rankinf_digits = double_literals(values))
  dbplyr::sql_render(dplyr::transmute(
    dbplyr::copy_inline(edges$con, rows), !!quote(rankinf_node),
    rankinf_value = !!engine_double(quote(rankinf_digits), edges$dialect)
  ))
}

#' @inheritParams with_database_vector
#' @return A string of SQL.
#' @noRd
postgres_values <- function(keys, values) {
  # Escaped for the array, then for an E'' string, which reads alike under all server settings.
  elements <- paste0("\"", gsub("([\"\\\\])", "\\\\\\1", keys, perl = TRUE), "\"", collapse = ",")
  elements <- gsub("'", "''", gsub("\\", "\\\\", elements, fixed = TRUE), fixed = TRUE)
  # Grouping tells the planner that keys are unique; it would otherwise sort the edges to join them.
  paste0(
    "SELECT k AS rankinf_node, min(v) AS rankinf_value FROM unnest(E'{", elements, "}'::text[], '{",
    paste(double_literals(values), collapse = ","), "}'::float8[]) AS t (k, v) GROUP BY k"
  )
}

#' @param con A ClickHouse connection.
#' @inheritParams with_database_vector
#' @return A string of SQL.
#' @noRd
clickhouse_values <- function(con, keys, values) {
  paste0(
    "SELECT rankinf_node, rankinf_value FROM system.one ARRAY JOIN [",
    paste(DBI::dbQuoteString(con, keys), collapse = ","), "] AS rankinf_node, [",
    paste(double_literals(values), collapse = ","), "] AS rankinf_value"
  )
}
