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
#' On chains, bands and trees of links the factors would overflow, and where the totals force a cell
#' to zero there are none. An interior-point method then finds the flows themselves.
#'
#' @section Totals that are refused:
#' Totals are called impossible only with a proof. The error, of class `rankinf_error_totals`, names
#' a set of totals that hold more than their cells can take. It has those `nodes` and the two
#' amounts, `needed` and `room`, as fields. With `groups` the proof may be a weighted sum of the
#' totals, and the error then has their `weights`.
#'
#' A fit that neither meets the totals nor finds a proof says that it did not converge. That error
#' has the class `rankinf_error_convergence` as well.
#'
#' @section Negative cells and GRAS:
#' A negative cell of a prior is divided by its factors, as in GRAS. The result is that of plain
#' GRAS on a prior that was changed in two ways:
#' * It is multiplied by one number, so that the absolute values of its row and column sums add up
#'   to those of the totals. Plain GRAS depends on the unit of the prior: if all totals have
#'   doubled, it about doubles the positive cells and halves the negative ones. Here both double.
#' * Every open cell gets a positive part of up to 0.001 of `rows %o% cols / sum(rows)`, with these
#'   sums taken over the absolute values of the prior. So an empty cell can fill, where GRAS keeps
#'   it at zero. This matters only for cells of about that size, and a negative one that is so small
#'   can turn positive.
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
