#' Katz centrality
#'
#' The number of walks that end at a node, where a walk of `k` steps counts `alpha^k` times the
#' product of its weights: \eqn{(I - \alpha W')^{-1} 1 - 1}{(I - alpha W')^-1 1 - 1}. This is
#' [igraph::alpha_centrality()] minus 1.
#'
#' @param alpha Number, at least 0 and below `1 / spectral_radius(x)`; any value is valid on an
#'   acyclic graph. The default is 0.3 over the largest inflow (with `mode = "out"`, outflow),
#'   which always converges and needs only totals.
#' @param mode String: `"in"` counts walks that arrive, and `"out"` those that leave.
#' @inheritParams measure-arguments
#' @inherit measure-arguments return
#' @references Katz (1953). A new status index derived from sociometric analysis. Psychometrika 18:
#'   39-43.
#' @family measures
#' @examples
#' karate <- igraph::make_graph("Zachary")
#' katz(karate, alpha = 0.85 / spectral_radius(karate))
#'
#' # From degrees alone
#' degree <- igraph::degree(karate)
#' katz(totals(degree, degree))
#' @export
katz <- function(x, alpha = NULL, mode = "in", method = "auto", weights = NULL, directed = NULL,
                 ..., rank = NULL, interval = "none", level = 0.9, tol = 1e-10) {
  settings <- method_settings(method, rank, interval, level, tol)
  run_measure(
    x, list(weights = weights, directed = directed, ...),
    function(known, flows) katz_system(known, flows, alpha, mode), settings,
    uniform = TRUE
  )
}

#' @inherit node_influence_system
#' @inheritParams katz
#' @noRd
katz_system <- function(known, flows, alpha = NULL, mode = "in") {
  if (check_choice(mode, c("in", "out"), "mode") == "in") flows <- op_transpose(flows)
  if (is.null(alpha)) {
    largest <- max(0, op_row_sums(flows))
    alpha <- 0.3 / if (largest > 0) largest else 1
  }
  alpha <- check_number(alpha, "alpha", min = 0)
  advice <- function() {
    radius <- radius_bounds(flows, 1e-7)[2L]
    paste0(
      "`alpha` is ", format_number(alpha), ", but must be between 0 and ",
      format_number(1 / radius), ", the inverse of the spectral radius of the network."
    )
  }
  new_system(
    "katz", known, op_scale(flows, left = alpha), list(alpha = alpha, mode = mode),
    finish = identity, advice = advice,
    estimate_advice = "Choose a smaller `alpha`, as xi is proportional to it, or another method. "
  )
}
