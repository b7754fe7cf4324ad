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

#' What a measure asks of a method: the solution of `x = rhs + A x`
#'
#' Methods return the indirect part `x - rhs`, so that a measure such as Katz centrality, which is
#' that part, keeps its digits when it is small.
#' @param measure String: the name of the exported function.
#' @param operator A `rankinf_operator` for `A`.
#' @param parameters Named list, for the result to remember.
#' @param rhs One double, or one for each node.
#' @param finish Function from the indirect part to the scores.
#' @param finish_bounds Function from bounds on the indirect part to a list of `lower` and `upper`
#'   bounds on the scores. The default suits a `finish` that increases, node by node.
#' @param active Logical vector: the nodes that `A` is about. The others have zero rows and
#'   columns. `NULL` means all.
#' @param flagged Logical vector: nodes whose row was set to zero. `NULL` means none.
#' @param advice Function without arguments that returns the way out of a divergence, a string.
#' @param estimate_advice String: the way out if only the approximation diverges.
#' @param caution `NULL`, or a list of `nodes` (positions) and `text`, a function from their names
#'   to a warning. A panel gives one warning for all its tables.
#' @return A list of these.
#' @noRd
new_system <- function(measure, operator, parameters = list(), rhs = 1,
                       finish = function(indirect) rhs + indirect,
                       finish_bounds = function(lower, upper) {
                         list(lower = finish(lower), upper = finish(upper))
                       },
                       active = NULL, flagged = NULL, advice = function() "",
                       estimate_advice = "", caution = NULL) {
  list(
    measure = measure, operator = operator, parameters = parameters, rhs = rhs, finish = finish,
    finish_bounds = finish_bounds, active = active, flagged = flagged, advice = advice,
    estimate_advice = estimate_advice, caution = caution
  )
}

#' @param x The user's input.
#' @param input Named list of arguments for `as_known()`.
#' @param system_of Function from a `rankinf_known` and the operator of its flows to a system.
#' @param settings What `method_settings()` returns.
#' @param solver Function from a system and the settings to a list of `score`, and optionally
#'   `lower`, `upper` and `details`.
#' @param uniform Flag: whether the measure scales all flows by one number. The rank-1 methods then
#'   need only the totals of a graph, which igraph gives far sooner than its edges.
#' @param stackable Flag: whether the measure scales each node by that node's own accounts. A panel
#'   can then be solved exactly as one system, which saves a call for each table.
#' @return A `rankinf_result`.
#' @noRd
run_measure <- function(x, input, system_of, settings, solver = solve_influence, uniform = FALSE,
                        stackable = FALSE) {
  by_degree <- uniform && inherits(x, "igraph") && settings$method %in% c("rank1", "rank1_rows")
  score <- function(table) {
    with_system(table, input, system_of, settings, function(system, settings) {
      c(solver(system, settings), list(system = system, settings = settings))
    }, if (by_degree) as_totals else as_known)
  }
  if (!inherits(x, "io_panel")) return(new_result(list(score(x))))
  if (!length(x)) abort("argument", "The panel has no tables.")
  tables <- unname(panel_tables(x))
  stacked <- if (stackable && settings$method %in% c("auto", "exact")) score_stacked(tables, score)
  new_result(stacked %||% lapply(tables, score))
}

#' @param x The user's input, not a panel.
#' @param input Named list of arguments for `convert`.
#' @param convert Function like `as_known()`.
#' @return A `rankinf_known`.
#' @noRd
known_of <- function(x, input, convert = as_known) do.call(function(...) convert(x, ...), input)

#' @param use Function of a system that also holds `known`, and of the settings with the method
#'   resolved.
#' @inheritParams run_measure
#' @inheritParams known_of
#' @return What `use` returns.
#' @noRd
with_system <- function(x, input, system_of, settings, use, convert = as_known) {
  known <- known_of(x, input, convert)
  settings$method <- resolve_method(settings$method, known)
  system <- system_of(known, flow_operator(known, settings$method))
  system$known <- known
  use(system, settings)
}

#' @param system A system that holds `known`.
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

#' @param known A `rankinf_known`.
#' @return A string such as `" in USA_2014"`; empty unless it is a named table.
#' @noRd
in_table <- function(known) {
  name <- table_name(known)
  if (nzchar(name)) paste0(" in ", name) else ""
}

#' @param system A system that holds `known`.
#' @noRd
abort_overflow <- function(system) {
  abort(
    "overflow", "Scores exceed the largest number that R can hold", in_table(system$known),
    ". Scale the flows down."
  )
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
