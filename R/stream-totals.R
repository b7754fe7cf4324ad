#' Totals of an edge list that need not fit in memory
#'
#' Reads an edge list once and keeps only the outflow and inflow of each node, which is all that
#' `method = "rank1"` needs. Memory grows with the nodes, not with the edges.
#'
#' The result is that of `as_totals(read_network(path))`: the same parser reads the file. Edge lists
#' and Matrix Market coordinate files can be streamed, plain or compressed by gzip, bzip2 or xz.
#' `options(rankinf.max_bytes)` applies only to zip archives, which are unpacked first.
#'
#' Parquet files are read one row group at a time, with the package nanoparquet. The key of a
#' folder such as `src=a` is a column of the files in it.
#'
#' In a folder, all files are parts of one list, except hidden ones, read-me files and those whose
#' names start with `_`. The header may stand in every part or only in the first. Totals of parts
#' that were read separately can be added with `+`; see [totals-add].
#'
#' A progress bar is shown if `getOption("rankinf.progress", interactive())` is `TRUE`.
#'
#' @inheritParams read_network
#' @param weights `NULL` uses the file's weights if it has any, and `NA` ignores them. Or the name
#'   or position of their column.
#' @return Totals, as from [totals()].
#' @examples
#' sums <- stream_totals(system.file("extdata", "letters.csv", package = "rankinf"))
#' sums
#' katz(sums)
#' @family readers
#' @export
stream_totals <- function(path, weights = NULL, directed = NULL, from = NULL, to = NULL,
                          header = NULL, sep = NULL, decimal = NULL, encoding = NULL) {
  options <- edge_options(directed, weights, from, to, header, sep, decimal, encoding)
  entries <- network_entries(path)
  read <- if (are_parquet(entries)) tally_parquet else tally_edges
  tally <- keeping_doubts(read(entries, path, options, sums_only = TRUE))
  report_periods(list(name = path), tally$periods)
  if (!tally$directed) tally$rows <- tally$cols <- tally$rows + tally$cols
  if (!is.finite(sum(tally$rows))) {
    abort_file(list(name = path), "its weights sum beyond the range of a double.", kind = "value")
  }
  with_doubts(new_totals(tally$rows, tally$cols, tally$nodes), tally)
}
