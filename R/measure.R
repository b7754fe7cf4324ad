# The path from an input to a result, shared by all measures. A measure supplies a function from
# what is known to a system; nothing here knows one measure from another.

#' Arguments that all measures share
#'
#' @param x What is known: anything that [as_network()] takes, [totals()], an [io_table()], an
#'   [io_panel()], a [food_web()] or an edge list in a [database][rankinf-databases].
#' @param method String: `"auto"`, `"exact"`, `"rank1"`, `"rank1_rows"`, `"maxent"`, `"rank_k"` or
#'   `"truncated"`. `"auto"` is exact if the flows are known, and otherwise uses all that is. See
#'   [rankinf-methods].
#' @param weights,directed How to read a graph or an edge list; see [as_network()].
#' @param ... Further arguments for [as_network()], such as `from` and `to`.
#' @param rank Whole number: the number of products with the matrix, for `"rank_k"` and
#'   `"truncated"`.
#' @param interval String: `"none"`, `"guaranteed"` for bounds that must hold, or `"likely"` for a
#'   narrower interval that is calibrated on real networks. See [rankinf-intervals].
#' @param level Number between 0 and 1: the share of scores that a likely interval should cover.
#' @param tol Number: the relative error to which exact scores are certified.
#' @return A [rankinf_result]: a data frame with a `node` and a `score` column, in input order.
#' @name measure-arguments
#' @keywords internal
NULL

#' @param x The user's input: one input, or a collection.
#' @param input Named list of arguments for `as_known()`.
#' @param system_of Function from a `rankinf_known` and the operator of its flows to a system.
#' @param settings What `method_settings()` returns.
#' @param solver Function from a system and the settings to a list of `score`, and optionally
#'   `lower`, `upper`, `std_error`, `details` and `label`, a name that replaces that of the method.
#' @param uniform Flag: whether the measure scales all flows by one number. A method that uses sums
#'   then needs only the totals of a graph, which igraph gives far sooner than its edges.
#' @param stackable Flag: whether the measure scales each node by that node's own accounts. A panel
#'   can then be solved as one system, which saves a call for each table.
#' @return A `rankinf_result`.
#' @noRd
run_measure <- function(x, input, system_of, settings, solver = solve_influence, uniform = FALSE,
                        stackable = FALSE) {
  method <- find_method(settings$method)
  convert <- if (uniform && inherits(x, "igraph") && method$uses == "sums") as_totals else as_known
  score <- function(table) {
    with_system(table, input, system_of, settings, convert = convert, function(system, settings) {
      c(solver(system, settings), list(system = system, settings = settings))
    })
  }
  if (is_collection(x) && !length(x)) abort("argument", "The panel has no tables.")
  stacked <- if (stackable && "stack" %in% method$takes) function(all) score_stacked(all, score)
  new_result(unname(map_inputs(x, score, stacked)))
}

#' @param x One input.
#' @param use Function of a system, and of the settings with the method resolved, its `basis`, and
#'   `system_of`, which makes the same system of another `rankinf_known`.
#' @inheritParams run_measure
#' @inheritParams known_of
#' @return What `use` returns.
#' @noRd
with_system <- function(x, input, system_of, settings, use, convert = as_known) {
  known <- known_of(x, input, convert)
  settings$method <- resolve_method(settings$method, known)
  # A graph that was cut down to its totals only for speed still counts as a graph.
  settings$basis <- find_method(settings$method)$basis(if (is_totals(x)) known else x, settings)
  settings$system_of <- function(known) system_of(known, method_flows(known, settings$method))
  use(settings$system_of(known), settings)
}

#' @param system A system.
#' @param settings What `method_settings()` returns, with the method resolved.
#' @return List of `score` and `details`, and with an interval `lower` and `upper`.
#' @noRd
solve_influence <- function(system, settings) {
  fit <- solve_indirect(system, settings)
  scores <- list(score = system$finish(fit$indirect), details = fit$details)
  if (system$operator$signed && any(scores$score < 0)) {
    warn(
      "negative", "Negative flows give ", name_some(node_labels(system$known)[scores$score < 0]),
      " a negative score", in_table(system$known), ". Check those flows."
    )
  }
  if (settings$interval == "none") return(scores)
  c(scores, score_bounds(system, settings, fit))
}

#' Refuse negative flows for a measure that reads flows as chances or diets
#' @param known A `rankinf_known`.
#' @param flows The operator of its flows.
#' @param what String that names the measure.
#' @return Nothing.
#' @noRd
check_unsigned <- function(known, flows, what) {
  if (!flows$signed) return(invisible())
  abort(
    "value", what, " has no meaning with negative flows, and there are some", in_table(known),
    ". Set them to 0 first."
  )
}
