# The flows of greatest entropy given all that totals hold: the known flows, plus a fill of low rank
# in the open cells.

#' @param x A `rankinf_totals` that holds more than sums.
#' @return A `fitted_operator`.
#' @noRd
fitted_operator <- function(x) {
  left <- open_totals(x)
  layout <- fill_layout(left$cells, left$groups, as.integer(sqrt(length(left$total$blocks))))
  fields <- c(
    list(cells = left$cells, observed = cell_operator(left$cells, x$n), layout = layout),
    fit_fill(x, left, layout),
    list(open = left$open, lacks = setdiff(c("rows", "cols"), names(left$total)))
  )
  sums <- list(rows = left$total$rows, cols = left$total$cols)
  new_operator(x$n, fields, "fitted_operator", sums, fields$observed$signed)
}

#' @param cells List of `from`, `to` and `weight`.
#' @param n Integer: the number of nodes.
#' @return A `stored_operator` with those entries.
#' @noRd
cell_operator <- function(cells, n) {
  flowing <- cells$weight != 0
  flows <- cpp_compress(cells$from[flowing], cells$to[flowing], cells$weight[flowing], n, TRUE)
  stored_operator(flows, n, signed = any(cells$weight < 0))
}

#' @param from,to Integer vectors: the ends of cells.
#' @param n Integer: the number of nodes.
#' @return Compressed rows, without values: the columns of each row, in ascending order.
#' @noRd
cells_by_row <- function(from, to, n) {
  list(p = c(0L, cumsum(tabulate(from, n))), i = to[order(from, to)] - 1L, x = NULL)
}

#' The closed cells, with the nodes sorted by group
#' @param cells List of `from` and `to`.
#' @param groups Integer vector: the group of each node.
#' @param count Integer: the number of groups.
#' @return List of `order` (the nodes so sorted), `place` (its inverse), `first` (where each group
#'   starts, from 0), and the cells `by_row` and `by_col`.
#' @noRd
fill_layout <- function(cells, groups, count) {
  sorted <- order(groups)
  place <- order(sorted)
  from <- place[cells$from]
  to <- place[cells$to]
  list(
    order = sorted, place = place, first = c(0L, cumsum(tabulate(groups, count))),
    by_row = cells_by_row(from, to, length(groups)), by_col = cells_by_row(to, from, length(groups))
  )
}

#' @param layout What `fill_layout()` returns.
#' @param factors List of `rows`, `cols` and `blocks`, in its order.
#' @param transposed Flag: whether to take the transpose of the fill.
#' @return List of `rows` and `blocks`: the sums of the fill, each without its own factor.
#' @noRd
fill_sums <- function(layout, factors, transposed = FALSE) {
  if (!transposed) {
    return(cpp_fill_sums(layout$by_row, layout$first, factors$rows, factors$cols, factors$blocks))
  }
  between <- t(matrix(factors$blocks, length(layout$first) - 1L))
  cpp_fill_sums(layout$by_col, layout$first, factors$cols, factors$rows, between)
}

#' @param op A `fitted_operator`.
#' @param v Double vector.
#' @return Double vector: the product with the fill alone, heeding `op$transposed`.
#' @noRd
fill_product <- function(op, v) {
  sides <- if (op$transposed) c("cols", "rows") else c("rows", "cols")
  grouped <- length(op$factors$blocks) > 1L
  factors <- op$factors
  factors[[sides[2L]]] <- factors[[sides[2L]]] * if (grouped) v[op$layout$order] else v
  product <- factors[[sides[1L]]] * fill_sums(op$layout, factors, op$transposed)$rows
  if (grouped) product[op$layout$place] else product
}

#' @param op A `fitted_operator`.
#' @return The operator of its known flows, turned and scaled as it is.
#' @noRd
observed_part <- function(op) {
  replace(op$observed, c("left", "right", "transposed"), op[c("left", "right", "transposed")])
}

#' @export
op_product.fitted_operator <- function(op, v) op_product(observed_part(op), v) + fill_product(op, v)

#' @export
op_row_sums.fitted_operator <- function(op) {
  check_has_side(op, length(op$right) == 1L && any(lengths(op$sums) > 0L))
  NextMethod()
}

#' @export
op_abs.fitted_operator <- function(op) {
  op[c("observed", "sums", "signed")] <- list(op_abs(op$observed), list(), FALSE)
  op
}

#' @export
op_drop_loops.fitted_operator <- function(op) {
  loops <- op$cells$from == op$cells$to
  own <- bin_sums(op$cells$weight[loops], op$cells$from[loops], op$n)
  # What is left without loops is known only if they are.
  op$sums <- lapply(op$sums, function(sums) {
    if (sum(loops) == op$n && !is.null(sums)) replace(sums - own, sums - own <= 1e-14 * sums, 0)
  })
  op$cells <- close_diagonal(op$cells, op$n)
  op$observed <- cell_operator(op$cells, op$n)
  sizes <- diff(op$layout$first)
  groups <- rep.int(seq_along(sizes), sizes)[op$layout$place]
  op$layout <- fill_layout(op$cells, groups, length(sizes))
  op
}

#' @export
op_reaches.fitted_operator <- function(op, marked) {
  sides <- if (op$transposed) c("cols", "rows") else c("rows", "cols")
  # Cells that the totals force to zero keep a trace, far below their even share of the flows.
  trace <- if (op$tight && !length(op$lacks)) 1e-8 * op$open[[sides[1L]]] / sum(op$open$blocks)
  repeat {
    marked <- op_reaches(observed_part(op), marked)
    ends <- marked & op$right > 0
    least <- if (is.null(trace)) 0 else trace * sum(op$open[[sides[2L]]][ends])
    wider <- marked | (op$left > 0 & fill_product(op, as.double(ends)) > least)
    if (sum(wider) == sum(marked)) return(marked)
    marked <- wider
  }
}
