#' Trophic level
#'
#' One plus the mean level of a node's prey, weighted by its diet:
#' \eqn{(I - A)^{-1} 1}{(I - A)^-1 1} with `A[i, j] = W[j, i] / inflow[i]`. A node without prey has
#' level 1. The defaults are those of the package cheddar.
#'
#' Where every diet sums to 1, the rank-1 methods give all consumers the same level. They tell
#' consumers apart only by what they import.
#'
#' @param nonliving String. `"basal"` puts the non-living nodes of a [food_web()] at level 1.
#'   `"computed"` treats what flows into them as their diet.
#' @param imports String. `"ignore"` leaves imports out of diets. `"count"` counts them as food of
#'   level 0.
#' @param cannibalism Flag: whether a node's flow to itself is part of its diet.
#' @inheritParams measure-arguments
#' @inherit measure-arguments return
#' @references Levine (1980). Several measures of trophic structure applicable to complex food
#'   webs. Journal of Theoretical Biology 83: 195-207.
#' @family measures
#' @examples
#' trophic_level(st_marks)
#' trophic_level(st_marks, nonliving = "computed", imports = "count")
#' @export
trophic_level <- function(x, nonliving = "basal", imports = "ignore", cannibalism = TRUE,
                          method = "auto", weights = NULL, directed = NULL, ...,
                          rank = NULL, interval = "none", level = 0.9, tol = 1e-10) {
  input <- list(weights = weights, directed = directed, ...)
  if (is_web_object(x)) {
    x <- food_web(x, weights = weights, directed = directed, ...)
    input <- list()
  }
  as_feeding_links(run_measure(
    x, input,
    function(known, flows) trophic_level_system(known, flows, nonliving, imports, cannibalism),
    method_settings(method, rank, interval, level, tol)
  ))
}

#' @inherit node_influence_system
#' @inheritParams trophic_level
#' @noRd
trophic_level_system <- function(known, flows, nonliving = "basal", imports = "ignore",
                                 cannibalism = TRUE) {
  parameters <- list(
    nonliving = check_choice(nonliving, c("basal", "computed"), "nonliving"),
    imports = check_choice(imports, c("ignore", "count"), "imports"),
    cannibalism = check_flag(cannibalism, "cannibalism")
  )
  check_unsigned(known, flows, "A trophic level")
  if (!cannibalism) flows <- op_drop_loops(flows)
  inflow <- op_col_sums(flows)
  imported <- if (imports == "count" && !is_economy(known)) known[["imports"]] %||% 0 else 0
  eaten <- rep_len(1 - (known[["autotrophy"]] %||% 0), known$n)
  if (nonliving == "basal") eaten[known[["nonliving"]]] <- 0
  op <- op_scale(op_transpose(flows), left = eaten * reciprocal(inflow + imported))

  fed <- op_reaches(op, inflow == 0 | imported > 0 | eaten < 1)
  if (!all(fed)) {
    nodes <- node_labels(known)[!fed]
    abort(
      "diverges", "No basal species feeds ", name_some(nodes), ", directly or through others, so ",
      "they have no trophic level. Add what they eat, mark detritus as `nonliving` in food_web(), ",
      "or count imports.",
      data = list(nodes = nodes)
    )
  }
  new_system("trophic_level", known, op, parameters)
}
