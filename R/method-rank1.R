# The rank-1 formulas. Both replace A by r c' / S, whose resolvent is I + r c' / (S (1 - xi)).

#' @param system A system.
#' @param settings Not used.
#' @return List of `indirect` and `details`.
#' @noRd
method_rank1 <- function(system, settings) rank1_influence(system, "rank1")

#' @inherit method_rank1
#' @noRd
method_rank1_rows <- function(system, settings) rank1_influence(system, "rank1_rows")

#' @param method String: `"rank1"` or `"rank1_rows"`.
#' @inherit method_rank1
#' @noRd
rank1_influence <- function(system, method) {
  fit <- rank1_fit(system, method)
  check_rank1_converges(system, method, fit$xi)
  list(indirect = fit$r * (fit$mean_b / (1 - fit$xi)), details = list(xi = fit$xi))
}

#' The rank-1 matrix `outer(r, c) / total` that stands in for `A`
#' @param system A system.
#' @param method String. `"rank1_rows"` spreads each row evenly over the active nodes.
#' @return List of the vectors `r` and `c`, and the numbers `total` (the sum of `c`), `xi` (the
#'   eigenvalue) and `mean_b` (the mean of the right-hand side, weighted by `c`).
#' @noRd
rank1_fit <- function(system, method) {
  op <- system$operator
  r <- op_row_sums(op)
  c <- if (method == "rank1") op_col_sums(op) else as.double(system$active %||% rep(1, op$n))
  c(list(r = r, c = c), cpp_rank1(r, c, system$rhs, thread_count()))
}

#' @inheritParams rank1_fit
#' @param xi Number: the eigenvalue of the rank-1 matrix.
#' @return Nothing.
#' @noRd
check_rank1_converges <- function(system, method, xi) {
  if (!is.finite(xi)) abort_overflow(system)
  if (abs(xi) < 1 - 1e-13) return(invisible())
  abort(
    "approximation", "The rank-1 formula fails", in_table(system$known), ": it divides by 1 - xi, ",
    "and xi, the ", if (method == "rank1") "column-weighted ", "mean row sum of A, is ",
    format_number(xi), ". At 1 or more it would reverse the ranking. The true series may still ",
    "converge. ", system$estimate_advice,
    if (inherits(system$known, "rankinf_totals")) "With the flows, use" else "Use",
    " `method = \"exact\"`.",
    data = list(xi = xi)
  )
}
