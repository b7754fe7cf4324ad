# Single cells of the flows. A set of cells is a list of the positions `from` and `to`, and perhaps
# the `weight` of each.

no_cells <- list(from = integer(), to = integer(), weight = numeric())

#' @param cells List of the positions `from` and `to`.
#' @param n Integer: the number of nodes.
#' @return Double vector: the index of each cell in the matrix.
#' @noRd
cell_keys <- function(cells, n) cells$from + (cells$to - 1) * n

#' @param from,to Integer vectors: the ends of cells.
#' @param n Integer: the number of nodes.
#' @return Compressed rows, without values: the columns of each row, in ascending order.
#' @noRd
cells_by_row <- function(from, to, n) {
  list(p = c(0L, cumsum(tabulate(from, n))), i = to[order(from, to)] - 1L, x = NULL)
}

#' @param cells List of `from`, `to` and `weight`.
#' @param n Integer: the number of nodes.
#' @return The cells, with a zero in each cell of the diagonal.
#' @noRd
close_diagonal <- function(cells, n) {
  off <- cells$from != cells$to
  list(
    from = c(cells$from[off], seq_len(n)), to = c(cells$to[off], seq_len(n)),
    weight = c(cells$weight[off], numeric(n))
  )
}
