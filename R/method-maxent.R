#' Solve for the fitted flows. The solver's error says nothing of the true scores.
#' @param system A system.
#' @param settings List with `tol`.
#' @return List of `indirect` and `details`.
#' @noRd
method_maxent <- function(system, settings) {
  # This refuses a measure that rests on totals that were not given.
  op_row_sums(system$operator)
  fit <- tryCatch(method_exact(system, settings), rankinf_error_diverges = function(e) {
    abort(
      "approximation", "The series of the fitted flows diverges", in_table(system$known),
      if (length(e$nodes)) paste0(", because of ", name_some(e$nodes)),
      ". The true series may still converge. ", system$estimate_advice,
      "More known flows may settle it.",
      data = list(nodes = e$nodes)
    )
  })
  list(indirect = fit$indirect, details = list(solver_error = fit$details$certified_error))
}

#' The flows that fit what is known
#'
#' The matrix that `method = "maxent"` puts in place of the flows `W`. It has the known flows, and
#' `u[i] * v[j] * b[group[i], group[j]]` in every other cell, with factors that meet all totals. Of
#' all matrices that agree with `x`, it has the greatest entropy. From row and column sums alone it
#' is `rows %o% cols / sum(rows)`.
#'
#' The factors come from iterative scaling (RAS), with Newton steps where that is slow. Memory is
#' linear in the nodes, the known flows and the pairs of groups.
#'
#' @param x [totals()].
#' @return A [rankinf_matrix].
#' @family partial information
#' @examples
#' known <- totals(
#'   rows = c(a = 6, b = 3, c = 3), cols = c(a = 4, b = 4, c = 4),
#'   known = data.frame(from = "a", to = "b", weight = 3.5), loops = FALSE
#' )
#' as.matrix(fitted_flows(known))
#' @export
fitted_flows <- function(x) {
  if (!inherits(x, "rankinf_totals")) {
    abort("argument", "`x` must come from totals() or as_totals(), not be ", describe(x), ".")
  }
  form <- structure(list(operator = flow_operator(upgrade(x), "maxent")), class = "fitted_form")
  new_matrix(form, x, "Fitted flows", "maxent")
}

#' @export
form_product.fitted_form <- function(form, y, transposed) {
  op <- check_fitted(form$operator)
  if (transposed) op <- op_transpose(op)
  for (k in seq_len(ncol(y))) y[, k] <- op_multiply(op, y[, k])
  y
}

#' Refuse a saved fit that the C++ core could not follow safely
#' @param op A `rankinf_operator`.
#' @return `op`.
#' @noRd
check_fitted <- function(op) {
  if (inherits(op, "fitted_operator")) {
    lapply(list(op$observed$flows, op$layout$by_row, op$layout$by_col), check_stored_flows, op$n)
  }
  op
}
