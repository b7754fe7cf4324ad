# The flows of greatest entropy given all that totals hold: the observed flows in the closed cells,
# plus a fill of the form rows[i] * cols[j] * blocks[group of i, group of j] in the open ones.

#' @param gaps What `open_totals()` returns.
#' @param layout What `fill_layout()` returns for it.
#' @param factors List of `rows`, `cols` and `blocks`.
#' @param tight Flag: whether the totals may force open cells to zero, which factors only approach.
#' @return A `fitted_operator`.
#' @noRd
fitted_operator <- function(gaps, layout, factors, tight) {
  n <- length(gaps$groups)
  fields <- list(
    cells = gaps$cells, observed = cell_operator(gaps$cells, n), layout = layout, factors = factors,
    tight = tight, open = gaps$open, lacks = setdiff(c("rows", "cols"), names(gaps$total))
  )
  sums <- list(rows = gaps$total$rows, cols = gaps$total$cols)
  new_operator(n, fields, "fitted_operator", sums, fields$observed$signed)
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

#' The closed cells, with the nodes sorted by group
#' @param cells List of `from` and `to`.
#' @param groups Integer vector: the group of each node.
#' @param count Integer: the number of groups.
#' @return List of `order` (the nodes so sorted), `first` (where each group starts, from 0), the
#'   `groups` as given, and the cells `by_row` and `by_col`.
#' @noRd
fill_layout <- function(cells, groups, count) {
  sorted <- order(groups)
  place <- order(sorted)
  from <- place[cells$from]
  to <- place[cells$to]
  list(
    order = sorted, groups = groups, first = c(0L, cumsum(tabulate(groups, count))),
    by_row = cells_by_row(from, to, length(groups)), by_col = cells_by_row(to, from, length(groups))
  )
}

#' @param op A `fitted_operator`.
#' @return The operator of its known flows, turned and scaled as it is.
#' @noRd
observed_part <- function(op) {
  replace(op$observed, c("left", "right", "transposed"), op[c("left", "right", "transposed")])
}

#' @param op A `fitted_operator`.
#' @return The operator of its fill alone, turned as it is but not scaled.
#' @noRd
fill_part <- function(op) {
  op[c("observed", "left", "right", "sums")] <- list(cell_operator(no_cells, op$n), 1, 1, list())
  op
}

#' @export
op_native.fitted_operator <- function(op) c(op, op$observed["flows"])

#' @export
op_product.fitted_operator <- function(op, v) op_product.stored_operator(op, v)

#' @export
op_unknown.fitted_operator <- function(op) unknown_part(op, op$open, observed_part(op), op$cells)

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
  # The sums without loops are known only if the loops are.
  op$sums <- lapply(op$sums, function(sums) {
    if (sum(loops) == op$n && !is.null(sums)) without_rounding(sums - own, sums)
  })
  op$cells <- close_diagonal(op$cells, op$n)
  op$observed <- cell_operator(op$cells, op$n)
  op$layout <- fill_layout(op$cells, op$layout$groups, length(op$layout$first) - 1L)
  op
}

# A cell that the totals force to zero keeps a trace of a flow. Below this part of its even share of
# the flows, a cell is taken for such a one.
trace_share <- 1e-8

#' @export
op_reaches.fitted_operator <- function(op, marked) {
  sides <- op_sides(op)
  trace <- if (op$tight && !length(op$lacks)) {
    trace_share * op$open[[sides[1L]]] / sum(op$open$blocks)
  }
  fill <- fill_part(op)
  repeat {
    marked <- op_reaches(observed_part(op), marked)
    ends <- marked & op$right > 0
    least <- if (is.null(trace)) 0 else trace * sum(op$open[[sides[2L]]][ends])
    wider <- marked | (op$left > 0 & op_multiply(fill, as.double(ends)) > least)
    if (sum(wider) == sum(marked)) return(marked)
    marked <- wider
  }
}
