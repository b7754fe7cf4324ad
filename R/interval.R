#' Intervals: how far to trust a score
#'
#' Every measure takes `interval`, and then adds the columns `lower` and `upper`.
#' * A `"guaranteed"` interval holds for every table without negative flows that agrees with what
#'   you know. It is certain, but often wide.
#' * A `"likely"` interval is far narrower. In real tables it holds about the share `level` of the
#'   true scores, by default 90%. The errors within one table move together, so in yours the share
#'   may be lower, and `level` is not the chance that all scores are covered.
#'
#' @section Which measure has which interval:
#' | Measure | Guaranteed | Likely, by |
#' |---|---|---|
#' | [upstreamness()], [downstreamness()], [multipliers()], [linkages()] | Yes | Formula |
#' | [trophic_level()], [katz()], [pagerank()], [node_influence()] | Yes | Formula |
#' | [passage_time()] | Mostly from below | Formula |
#' | [communicability()], its total, [diffusion_centrality()] | Yes | Formula for walks |
#' | [removal_impact()], [demand_impact()], [price_impact()] | Yes | Draws, up to 500 nodes |
#' | Type II effects, with `households` | Yes | Draws |
#' | [omnivory()], [trophic_impact()], levels under a `convention` | No | Draws |
#' | [self_communicability()], [estrada_index()] | No | Draws |
#' | [cycling_index()], [trophic_incoherence()] | No | Draws |
#' | [country_means()] | From its scores | From its scores |
#'
#' Above 500 nodes, the three impacts take the formula where it applies, as draws would be slow.
#' If all flows are known, both intervals are just the solver's error; see [rankinf-methods].
#'
#' Without a prior or links, the formula needs a source at every node, which passage times and
#' accounts with zeros lack. An economy then gets draws. A graph or a web is refused, here and
#' wherever draws are needed, because draws from totals alone would link every pair of nodes.
#'
#' @section The formula:
#' A sector's score depends on the scores of its partners. Totals say how much it trades, but not
#' with whom. So its error is large if it trades much, and if its possible partners differ much:
#'
#' `error = reach * drift * unknown flow * standard deviation of the partners' scores`
#'
#' The flow is scaled as in the measure, for upstreamness by output. Each error is passed on along
#' the flows, and the interval is `score - error` to `score + error`, cut to the guaranteed bounds.
#' * `drift` is how much the pattern has changed since the prior. It is read from the totals, as the
#'   spread of the logarithms of the factors by which a sector's partners had to be scaled. It is
#'   about 0.2 for a table five years old, 0.5 for other economies, and 1 for links alone. Sectors
#'   that the prior lacks, or has only as part of a larger one, raise it.
#' * `reach` is 0.46 for a 90% interval, and 1.71 for the prior of a graph or a web. Other levels
#'   follow a t distribution with 4 degrees of freedom.
#'
#' Without a prior or links, any sector may be a partner, in proportion to its total. The error is
#' then a factor on the unknown part of the score, `exp(reach * s)`, where `s` is the spread of the
#' logarithms of those scores. The upper side is wider for small sectors, whose few partners may
#' include a hub. For `"rank_k"` and `"truncated"`, the error is the residual of the estimate.
#'
#' A total that was adjusted adds the size of its adjustment. One that was withheld adds the doubt
#' in its share `s` of output, which grows with `sqrt(s * (1 - s))` and with how unevenly output has
#' grown since the prior.
#'
#' @section The formula for walks:
#' Communicability is `1 + r * (exp(xi) - 1) / xi`, where `r` is a node's row sum in `A` and `xi`
#' the mean row sum of its partners. The formula above gives an interval for `xi`, whose ends are
#' put into this one. Diffusion centrality has `(1 + xi + ... + xi^(steps - 1)) * r` in its place.
#' Both take time in proportion to the number of nodes, but for sorting them.
#'
#' @section Draws:
#' The measure is computed for 199 tables that are drawn as by
#' [simulate()][simulate.rankinf_totals], one at a time:
#'
#' `flow = fitted flow * a gamma variable of mean 1 and variance drift^2 / sqrt(share)`
#'
#' Each table is scaled back to the totals. The interval holds the middle 90% of their scores, and
#' the estimate itself. A `level` above 0.95 takes more draws. The draws are the same in every call,
#' and R's random numbers are neither used nor changed.
#'
#' Real sectors buy about nine times as much from themselves as totals alone suggest. So for an
#' economy without a prior, each of these tables raises those flows by a random factor, from 1 to
#' the number of sectors.
#'
#' @section Your own history:
#' Some economies change more than their totals show, and tend to do so again. If `prior` is an
#' [io_panel()] with two earlier tables of your economy, the later is first predicted from the
#' earlier. Let `z` be how many times as wide its intervals should have been, to cover 90% of its
#' scores. All errors and drifts are then multiplied by
#'
#' `interval_scale = 1.2 * sqrt(z)`
#'
#' The result prints this number, and names the two tables. If the totals do not know their country,
#' the panel may be that of another, so the number is then at least 1.
#'
#' @section Guaranteed bounds:
#' Sector `i` can sell at most the whole purchases of sector `j` to `j`. So its score is highest if
#' it fills the sectors with the highest upper bounds first, and lowest if it starts from the
#' lowest. This is repeated until the bounds settle. With row sums `r` of `A` alone, it gives
#'
#' `1 + r / (1 - min(r)) <= score <= 1 + r / (1 - max(r))`
#'
#' The bounds use the totals, the known flows, `links` and `loops`, but never a `prior` or group
#' flows. For `"rank_k"` and `"truncated"` they rest on the residual, at the cost of three more
#' products. They are safe but not always attained, and an estimate can lie outside them. `upper` is
#' `Inf` where no bound is found.
#'
#' There are none if flows are negative, or if totals were adjusted or hold `NA`. With
#' `cannibalism = FALSE`, any interval by formula needs the diagonal.
#'
#' @section What likely intervals cannot see:
#' * A change of pattern that leaves all totals in proportion. If the prior meets the totals as it
#'   is, the interval has no width.
#' * Hubs that keep to each other. In such a graph the top nodes are covered less often.
#' * A graph or web unlike the few from which the constants were learnt. With the prior of another
#'   season or site, the coverage varies widely.
#'
#' `vignette("partial-information")` gives the coverage to expect, and `docs/accuracy.md` in the
#' source repository how it was measured.
#'
#' @seealso [top_nodes()] for the ranks that the intervals allow, and [rank_chances()].
#' @family partial information
#' @examples
#' usa <- wiod_usa[["USA_2014"]]
#' upstreamness(as_totals(usa), interval = "guaranteed")
#' upstreamness(as_totals(usa, known = 0.2), interval = "guaranteed")
#' upstreamness(as_totals(usa), interval = "likely", level = 0.8)
#' upstreamness(as_totals(usa, prior = wiod_usa[["USA_2009"]]), interval = "likely")
#' omnivory(as_totals(st_marks, links = TRUE), interval = "likely")
#' @name rankinf-intervals
NULL

#' @param system A system.
#' @param settings What `method_settings()` returns, with the method resolved, and `system_of`: a
#'   function from another `rankinf_known` to its system.
#' @param fit What the method's solve returned.
#' @return List of `lower` and `upper`: bounds on the scores.
#' @noRd
score_bounds <- function(system, settings, fit) {
  if (system$operator$n == 0L) return(list(lower = numeric(), upper = numeric()))
  check_sign_allows_bounds(system, settings)
  if (settings$interval == "guaranteed") system <- without_guesses(system, settings)
  bounds <- method_job(settings$method, settings$interval)(system, settings, fit)
  if (never_negative(system)) bounds <- lapply(bounds, pmax, 0)
  system$finish_bounds(bounds$lower, bounds$upper)
}

#' A guarantee must not rest on a guess, as it would if a prior had shaped the system
#' @inheritParams score_bounds
#' @return The system that the facts alone give.
#' @noRd
without_guesses <- function(system, settings) {
  guessed <- !is.null(system$known[["prior"]]) && !has_negative_flows(system)
  if (!guessed || has_no_sums(system$known)) return(system)
  system <- settings$system_of(replace(system$known, "prior", NULL))
  check_sides(system)
  system
}

#' Refuse an interval from totals if walks count with alternating signs, which no model here has
#' @inheritParams score_bounds
#' @return Nothing.
#' @noRd
check_sign_allows_bounds <- function(system, settings) {
  negated <- system$operator$signed && !system$operator$negative_flows
  if (negated && find_method(settings$method)$uses != "flows") {
    abort(
      "unknown", "Totals give no interval for a negative `alpha`. Leave out `interval`, or give ",
      "the flows and use `method = \"exact\"` or `\"rank_k\"`."
    )
  }
}

#' @param columns Flag: whether the method uses column sums.
#' @return The job that gives guaranteed bounds over all matrices with the known totals.
#' @noRd
totals_bounds <- function(columns = TRUE) {
  function(system, settings, fit) {
    check_has_bounds(system)
    model_bounds(operator_model(system$operator, columns), full_rhs(system))
  }
}

#' @param system A system.
#' @return Nothing; refuses totals that set no bounds on its scores.
#' @noRd
check_has_bounds <- function(system) {
  reason <- unbounded_reason(system)
  if (!is.null(reason)) abort(reason$kind, reason$text, " Use `interval = \"likely\"`.")
}

#' @param system A system.
#' @return `NULL` if its totals set bounds on its scores. Otherwise a list of the `kind` of error
#'   and a `text` that says why not.
#' @noRd
unbounded_reason <- function(system) {
  known <- system$known
  reason <- function(kind, cause, ...) {
    text <- paste0(cause, in_table(known), ", so totals set no bounds on the scores.", ...)
    list(kind = kind, text = text)
  }
  if (has_negative_flows(system)) {
    reason("value", "Some flows are negative", " They would if those flows were set to 0.")
  } else if (!is.null(known[["adjustment"]])) {
    reason("unknown", "The numbers were adjusted to agree and the true ones are not known")
  } else if (any(unlist(op_unknown(system$operator)$estimated[1:2]))) {
    reason("unknown", "Some totals are not known")
  }
}

#' Bounds from an estimate `y`: with `d = b + A y - y`, the indirect part is `A y + A (I - A)^-1 d`
#' @inheritParams score_bounds
#' @return List of `lower` and `upper`: guaranteed bounds on the indirect part.
#' @noRd
residual_bounds <- function(system, settings, fit) {
  op <- system$operator
  rhs <- full_rhs(system)
  flow <- op_multiply(op, rhs + fit$indirect)
  residual <- flow - fit$indirect
  if (op$signed) {
    error <- model_bounds(sums_model(op_abs(op)), abs(residual))$upper
    rest <- list(lower = -error, upper = error)
  } else {
    rest <- model_bounds(sums_model(op), residual)
  }
  margin <- bounds_margin * abs(flow)
  bounds <- list(lower = flow + rest$lower - margin, upper = flow + rest$upper + margin)
  if (op$signed || min(rhs) <= 0) return(bounds)

  # The certificate, one side at a time.
  rounding <- sum_rounding * (rhs + flow)
  over <- max(0, (rounding - residual) / rhs)
  short <- max(0, (rounding + residual) / rhs)
  bounds$lower <- pmax(bounds$lower, (flow - margin) / (1 + over))
  if (short < 1) bounds$upper <- pmin(bounds$upper, (flow + margin) / (1 - short))
  bounds
}
