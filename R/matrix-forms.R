# The ways in which a `rankinf_matrix` is held.

#' @param form A form.
#' @param y Double matrix with one row for each node.
#' @param transposed Flag: whether to multiply by the transpose.
#' @return Double matrix like `y`.
#' @noRd
form_product <- function(form, y, transposed) UseMethod("form_product")

#' @param form A form.
#' @param n Integer: its size.
#' @param rows,cols Integer vectors of positions.
#' @return Double matrix: those entries.
#' @noRd
form_block <- function(form, n, rows, cols) UseMethod("form_block")

#' @export
form_block.default <- function(form, n, rows, cols) {
  by_row <- length(rows) < length(cols)
  kept <- if (by_row) cols else rows
  lines <- vapply(if (by_row) rows else cols, function(k) {
    form_product(form, matrix(replace(numeric(n), k, 1)), by_row)[kept]
  }, numeric(length(kept)))
  matrix(lines, length(rows), length(cols), byrow = by_row)
}

#' @param diagonal Number.
#' @param u,v Double vectors, or matrices with one row for each node.
#' @return The form `diagonal * I + u v'`.
#' @noRd
low_rank_form <- function(diagonal, u, v) {
  structure(list(diagonal = diagonal, u = as.matrix(u), v = as.matrix(v)), class = "low_rank_form")
}

#' @export
form_product.low_rank_form <- function(form, y, transposed) {
  if (transposed) form[c("u", "v")] <- form[c("v", "u")]
  form$diagonal * y + form$u %*% crossprod(form$v, y)
}

#' @export
form_block.low_rank_form <- function(form, n, rows, cols) {
  tcrossprod(form$u[rows, , drop = FALSE], form$v[cols, , drop = FALSE]) +
    form$diagonal * outer(rows, cols, "==")
}

#' @param op A `rankinf_operator` for `A`.
#' @param known List of `n` and `nodes`.
#' @param settings What `method_settings()` returns, for a method that is linear in `rhs`.
#' @return The form `(I - A)^-1`, applied by running that method.
#' @noRd
solved_form <- function(op, known, settings) {
  structure(list(operator = op, known = known, settings = settings), class = "solved_form")
}

#' @export
form_product.solved_form <- function(form, y, transposed) {
  op <- check_fitted(form$operator)
  if (inherits(op, "stored_operator")) check_stored_flows(op$flows, op$n)
  system <- new_system("resolvent", op_prepare(if (transposed) op_transpose(op) else op))
  system$known <- form$known
  for (k in seq_len(ncol(y))) {
    system$rhs <- y[, k]
    y[, k] <- y[, k] + solve_indirect(system, form$settings)$indirect
  }
  y
}

#' @param entries Square double matrix.
#' @return The form that holds them all.
#' @noRd
dense_form <- function(entries) structure(list(entries = entries), class = "dense_form")

#' @export
form_product.dense_form <- function(form, y, transposed) {
  if (transposed) crossprod(form$entries, y) else form$entries %*% y
}

#' @export
form_block.dense_form <- function(form, n, rows, cols) form$entries[rows, cols, drop = FALSE]
