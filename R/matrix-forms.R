# The ways in which a `rankinf_matrix` is held. A form is saved with its matrix, so it holds only
# numbers and inputs; an operator is built anew from the input at each use.

#' @param form A form.
#' @param transposed Flag: whether to multiply by the transpose.
#' @return Function from a double matrix `y`, with a row for each node, to the product with `y`.
#' @noRd
form_multiplier <- function(form, transposed) UseMethod("form_multiplier")

#' @param form A form.
#' @param n Integer: its size.
#' @param rows,cols Integer vectors of positions.
#' @return Double matrix: those entries.
#' @noRd
form_block <- function(form, n, rows, cols) UseMethod("form_block")

# Lines are found in batches of at most this many entries (64 MB), since solving for a batch needs
# several matrices of its size.
batch_entries <- 2^23

#' @export
form_block.default <- function(form, n, rows, cols) {
  by_row <- length(rows) < length(cols)
  lines <- if (by_row) rows else cols
  kept <- if (by_row) cols else rows
  multiply <- form_multiplier(form, by_row)
  block <- matrix(0, length(kept), length(lines))
  for (batch in split(seq_along(lines), (seq_along(lines) - 1L) %/% max(1, batch_entries %/% n))) {
    units <- replace(matrix(0, n, length(batch)), cbind(lines[batch], seq_along(batch)), 1)
    block[, batch] <- multiply(units)[kept, ]
  }
  if (by_row) t(block) else block
}

#' @export
form_multiplier.low_rank_form <- function(form, transposed) {
  function(y) cpp_low_rank_product(form, y, transposed)
}

#' @export
form_block.low_rank_form <- function(form, n, rows, cols) cpp_low_rank_entries(form, rows, cols)

#' @param known A `rankinf_known`.
#' @param settings What `method_settings()` returns, for a method that is linear in `rhs`.
#' @return The form `(I - W)^-1`, applied by running that method.
#' @noRd
solved_form <- function(known, settings) {
  structure(c(list(input = known), settings[c("method", "rank", "tol")]), class = "solved_form")
}

#' @export
form_multiplier.solved_form <- function(form, transposed) {
  known <- as_known(form$input)
  settings <- method_settings(form$method, form$rank, tol = form$tol)
  op <- method_flows(known, settings$method)
  op <- op_prepare(if (transposed) op_transpose(op) else op)
  function(y) y + solve_indirect(new_system("resolvent", known, op, rhs = y), settings)$indirect
}

#' @param known A `rankinf_totals`.
#' @return The form of the flows that are fitted to them.
#' @noRd
fitted_form <- function(known) structure(list(input = known), class = "fitted_form")

#' @export
form_multiplier.fitted_form <- function(form, transposed) {
  op <- flow_operator(as_known(form$input), fit = TRUE)
  if (transposed) op <- op_transpose(op)
  function(y) op_multiply_block(op, y)
}

#' @export
form_multiplier.dense_form <- function(form, transposed) {
  function(y) if (transposed) crossprod(form$entries, y) else form$entries %*% y
}

#' @export
form_block.dense_form <- function(form, n, rows, cols) form$entries[rows, cols, drop = FALSE]
