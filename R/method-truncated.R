#' The first terms of the series: `A b + ... + A^rank b`
#' @param system A system.
#' @param settings List with `rank`.
#' @return List of `indirect`.
#' @noRd
method_truncated <- function(system, settings) {
  op <- op_prepare(system$operator)
  term <- rep_len(system$rhs, op$n)
  indirect <- numeric(op$n)
  for (step in seq_len(settings$rank)) {
    term <- op_multiply(op, term)
    indirect <- indirect + term
    size <- sum(abs(term))
    if (size == 0 || !is.finite(size)) break
  }
  list(indirect = indirect)
}
