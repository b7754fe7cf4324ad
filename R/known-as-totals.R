#' The totals of a network, table or web
#'
#' Keeps each node's outflow and inflow and what else is known about the node itself, and forgets
#' the flows. Use it to see what the totals alone would tell.
#'
#' The totals of a table with separate `imported_flows` are those of its domestic flows, so they
#' do not allow the open-economy correction.
#'
#' @param x Anything that [as_network()] takes, or an [io_panel()].
#' @param ... Passed to [as_network()], such as `weights` and `directed`.
#' @return A `rankinf_totals`, as from [totals()]; for a panel, a panel of them.
#' @family inputs
#' @examples
#' as_totals(igraph::make_star(5, mode = "out"))
#' @export
as_totals <- function(x, ...) UseMethod("as_totals")

#' @export
as_totals.default <- function(x, ...) {
  known <- as_known(x, ...)
  on.exit(release_known(known))
  if (inherits(known, "rankinf_totals")) return(known)
  if (!is.null(known[["imported_flows"]])) known$imports <- NULL
  facts <- c(
    "output", "inventories", "exports", "imports", "country", "year", "sector", "description",
    "nonliving", "autotrophy"
  )
  flows <- flow_operator(known)
  new_totals(
    op_row_sums(flows), op_col_sums(flows), known$nodes,
    unclass(known)[intersect(facts, names(known))]
  )
}

#' @export
as_totals.io_panel <- function(x, ...) io_panel(lapply(unname(panel_tables(x)), as_totals, ...))

#' @export
as_totals.igraph <- function(x, weights = NULL, directed = NULL, ...) {
  check_dots_empty(...)
  if (!is.null(directed)) check_flag(directed, "directed")
  graph <- graph_parts(x, weights, directed)
  weight <- graph$weight
  # Only the edges can name a bad weight, and only then are they worth fetching.
  if (!is.null(weight) && !(is.finite(sum(weight)) && min(weight) >= 0)) {
    as_network(x, weights, directed)
  }
  sums <- function(mode) {
    as.double(if (is.null(weight)) {
      igraph::degree(graph$graph, mode = mode)
    } else {
      igraph::strength(graph$graph, mode = mode, weights = weight)
    })
  }
  rows <- sums(if (graph$directed) "out" else "all")
  new_totals(rows, if (graph$directed) sums("in") else rows, graph$nodes)
}
