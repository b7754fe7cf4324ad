#' Methods: from exact scores to estimates from totals
#'
#' Every measure scales the flows `W` into a matrix `A` and finds the influence
#' \eqn{x = (I - A)^{-1} 1}{x = (I - A)^-1 1}. The argument `method` says how. Below, `r` and `c`
#' are the row and column sums of `A`, and `xi = sum(r * c) / sum(r)`.
#'
#' | `method` | Needs | Influence |
#' |---|---|---|
#' | `"auto"` | | Exact if `W` is known, else the method that uses all that is known |
#' | `"exact"` | `W` | Solved to the relative error `tol`, which is certified |
#' | `"rank1"` | `r`, `c` | `1 + r / (1 - xi)` |
#' | `"rank1_rows"` | `r` | `1 + r / (1 - mean(r))` |
#' | `"maxent"` | [totals()], with all that they hold | That of the [fitted_flows()] |
#' | `"rank_k"` | `rank` products with `A` | `1 + A V (I - V' A V)^-1 V' 1` |
#' | `"truncated"` | `W` | `1 + A 1 + ... + A^rank 1` |
#'
#' @section The certificate:
#' Let `A` and `y` have no negative entries, and let `e` be the largest entry of
#' `abs(1 - (I - A) y)`. If `e < 1`, the series converges and `y / (1 + e) <= x <= y / (1 - e)` at
#' every node. The solver stops on this rule, which does not loosen as the network grows, and
#' counts four units of rounding in `e`.
#'
#' If rounding at a very large score keeps `e` high, or `A` has negative entries, or the
#' right-hand side has zeros, a second, coarse solution with `abs(A)` turns the residual into a
#' bound for each node. In the last two cases `tol` is relative to the largest score. A system so
#' near to singular that doubles cannot reach `tol` gives a warning with the error that is
#' certified.
#'
#' @section Limits of rank 1:
#' Rank-1 scores order nodes exactly as `r` does: the formula adds scale, not order. If every
#' consumer's diet sums to 1, all consumers get one trophic level.
#'
#' With hubs, `xi` or `mean(r)` can reach 1 although the true series converges. The formula would
#' then reverse the ranking, so it is refused.
#'
#' Given a whole network, `"rank1"` uses the sums of `A`. Given [totals()], the sums are those of
#' the raw flows: `W` is filled from them and then scaled. The two agree for [katz()] and
#' [node_influence()], and differ for measures that divide each row or column by its own number.
#'
#' @section Maximum entropy:
#' `"maxent"` keeps the known flows, fills the other cells as evenly as the totals allow, and solves
#' for that matrix. Its `solver_error` is the error of that solution, not the distance from the true
#' scores. With sums alone it equals `"rank1"`; with all flows it is `"exact"`, and is named so. The
#' rank-1 methods use only the sums, whatever else is known.
#'
#' @section Rank k:
#' `V` is an orthonormal basis of `1, A 1, ..., A^(rank - 1) 1`, so `rank = 1` is `"rank1_rows"`.
#' A right-hand side other than 1 takes the place of 1 throughout. If these vectors span fewer
#' than `rank` dimensions, the method stops early and is exact. A projection `V' A V` with a
#' spectral radius of 1 or more is refused. An estimate below the right-hand side, which no
#' non-negative `A` allows, is raised to it.
#'
#' @seealso [rankinf-intervals], for how far to trust an estimate.
#' @references Bartolucci, Caccioli, Caravelli and Vivo (2020). Ranking influential nodes in
#'   networks from partial information. \doi{10.48550/arXiv.2009.06307}
#' @examples
#' karate <- igraph::make_graph("Zachary")
#' head(katz(karate)$score)
#' head(katz(karate, method = "rank1")$score)
#' @name rankinf-methods
NULL

#' @return Named list of methods. Each has `run`, a function from a system and the settings to a
#'   list of `indirect` and optionally `error` (a bound at each node) and `details`; `totals`,
#'   whether it works without the flows; and `rank`, whether it takes that argument.
#' @noRd
method_table <- function() {
  list(
    exact = list(run = method_exact, totals = FALSE, rank = FALSE),
    rank1 = list(run = method_rank1, totals = TRUE, rank = FALSE),
    rank1_rows = list(run = method_rank1_rows, totals = TRUE, rank = FALSE),
    maxent = list(run = method_maxent, totals = TRUE, rank = FALSE),
    rank_k = list(run = method_rank_k, totals = FALSE, rank = TRUE),
    truncated = list(run = method_truncated, totals = FALSE, rank = TRUE)
  )
}

#' @inheritParams measure-arguments
#' @return List of these arguments, checked.
#' @noRd
method_settings <- function(method, rank = NULL, interval = "none", level = 0.9, tol = 1e-10) {
  methods <- method_table()
  method <- check_choice(method, c("auto", names(methods)), "method")
  takes_rank <- isTRUE(methods[[method]]$rank)
  if (takes_rank && is.null(rank)) {
    abort("argument", "`method = \"", method, "\"` needs `rank`, a whole number such as 8.")
  }
  if (!takes_rank && !is.null(rank)) {
    abort(
      "argument", "`rank` has no effect with `method = \"", method, "\"`. It is for ",
      name_some(names(Filter(function(m) m$rank, methods))), "."
    )
  }
  list(
    method = method,
    rank = if (takes_rank) check_count(rank, "rank"),
    interval = check_choice(interval, c("none", "guaranteed", "likely"), "interval"),
    level = check_number(level, "level", 0, 1, open = c(TRUE, TRUE)),
    tol = check_number(tol, "tol", 1e-14, 0.1)
  )
}

#' @param method String: the method asked for.
#' @param known A `rankinf_known`.
#' @return String: the method to run, never `"auto"`.
#' @noRd
resolve_method <- function(method, known) {
  if (!inherits(known, "rankinf_totals")) {
    return(if (method %in% c("auto", "maxent")) "exact" else method)
  }
  best <- if (is.null(known$rows) || is.null(known$cols)) "rank1_rows" else "rank1"
  if (knows_more(known)) best <- "maxent"
  if (method == "auto") return(best)
  if (!method_table()[[method]]$totals) {
    abort(
      "unknown", "`method = \"", method, "\"` needs the flows between nodes, but only totals are ",
      "known. Use `method = \"", best, "\"`, or give the whole network."
    )
  }
  method
}

#' @param system A system that holds `known`.
#' @param settings What `method_settings()` returns, with the method resolved.
#' @return What the method returns; see `method_table()`.
#' @noRd
solve_indirect <- function(system, settings) {
  if (system$operator$n == 0L) return(list(indirect = numeric(), error = numeric()))
  fit <- method_table()[[settings$method]]$run(system, settings)
  if (!is.finite(sum(fit$indirect))) abort_overflow(system)
  fit
}

#' @param system A system.
#' @return `TRUE` if neither `A` nor the right-hand side has a negative entry.
#' @noRd
never_negative <- function(system) !system$operator$signed && min(0, system$rhs) == 0
