# A panel of small tables as one block-diagonal economy. R spends longer on a call than C++ does on
# solving such a table, so a panel is many times faster this way.

#' Score a panel in one step, if it is plain sailing
#'
#' Whatever raises a condition here is left to the table-by-table path, whose errors and warnings
#' name the table.
#' @param tables List of tables.
#' @param score Function from a `rankinf_known` to a part of a result.
#' @return A list of one part, or `NULL`.
#' @noRd
score_stacked <- function(tables, score) {
  stack <- stack_tables(tables)
  if (is.null(stack)) return(NULL)
  give_up <- function(condition) NULL
  tryCatch(list(score(stack)), rankinf_error = give_up, rankinf_warning = give_up)
}

#' @param tables List of tables.
#' @return A `table_stack`, or `NULL` unless all are small, dense and in the current format.
#' @noRd
stack_tables <- function(tables) {
  field <- function(name) cpp_field(tables, name)
  blocks <- field("flows")
  sizes <- cpp_block_sizes(blocks)
  plain <- identical(sizes, unlist(field("n"))) && all(sizes > 0L & sizes <= 128L) &&
    identical(unique(field("format_version")), list(current_format))
  if (!plain) return(NULL)
  whole <- function(values) if (identical(lengths(values), sizes)) unlist(values, use.names = FALSE)
  stack <- list(
    n = sum(sizes), blocks = blocks, tables = tables, sizes = sizes,
    nodes = whole(field("nodes")) %||% whole(lapply(tables, node_labels)),
    output = whole(field("output")), inventories = whole(field("inventories"))
  )
  labels <- stats::setNames(nm = c("country", "year", "sector", "description"))
  new_known(c(stack, lapply(labels, stack_field, lists = tables, sizes = sizes)), "table_stack")
}

#' @export
flow_operator.table_stack <- function(known, method = "exact") {
  sums <- cpp_scan_blocks(known$blocks, known$n, thread_count())
  if (!sums$finite) abort("value", "A table of the panel has a flow that is not finite.")
  signed <- sums$any_sign && min(vapply(known$blocks, min, numeric(1L))) < 0
  new_operator(known$n, known["blocks"], "block_operator", sums[c("rows", "cols")], signed)
}

#' @export
op_native.block_operator <- function(op) op

#' @export
op_abs.block_operator <- function(op) {
  op[c("blocks", "sums", "signed")] <- list(lapply(op$blocks, abs), list(), FALSE)
  op
}

#' @param known A `rankinf_known`.
#' @param positions Integer vector of its nodes.
#' @return Character vector: `in_table()` of the table that holds each.
#' @noRd
in_own_table <- function(known, positions) {
  if (!inherits(known, "table_stack")) return(in_table(known))
  owner <- findInterval(positions - 1L, cumsum(known$sizes)) + 1L
  owners <- unique(owner)
  vapply(known$tables[owners], in_table, character(1L))[match(owner, owners)]
}
