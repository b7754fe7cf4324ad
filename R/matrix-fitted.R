#' The flows that fit what is known
#'
#' The matrix that `method = "maxent"` puts in place of the flows `W`. It has the known flows, and
#' `u[i] * v[j] * b[group[i], group[j]]` in every other cell, with factors that meet all totals. Of
#' all matrices that agree with `x`, it has the greatest entropy. From row and column sums alone it
#' is `rows %o% cols / sum(rows)`. With a `prior`, each open cell is also multiplied by its pattern,
#' which gives the least entropy relative to the prior; with `links`, all other cells are zero.
#'
#' The factors come from iterative scaling (RAS), with Newton steps where that is slow. Memory is
#' linear in the nodes, the known flows, the pairs of groups and the stored cells of the priors.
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
  x <- check_totals(x)
  # Totals that no matrix has are refused now, not at the first use.
  flow_operator(x, fit = TRUE)
  about <- list(method = "maxent", basis = method_maxent()$basis(x))
  new_matrix(fitted_form(x), x, "Fitted flows", about)
}
