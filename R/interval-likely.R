# Likely intervals. ?rankinf-intervals gives the model.

# How many units of error a 90% interval reaches below and above the estimate. The script
# experiments/likely-intervals.R prints them.
likely_reach <- list(
  rank1_rows = c(below = 0.91, above = 1.81),
  rank1 = c(below = 0.95, above = 1.77),
  maxent = c(below = 0.99, above = 1.33),
  rank_k = c(below = 1, above = 1),
  truncated = c(below = 0, above = 1.06)
)

#' @param system A system that holds `known`.
#' @param settings What `method_settings()` returns, with a method that estimates.
#' @param fit What the method returned.
#' @return List of `lower` and `upper`: a likely interval for the indirect part of the influence.
#' @noRd
likely_bounds <- function(system, settings, fit) {
  method <- settings$method
  # Maximum entropy from sums alone is rank 1.
  if (method == "maxent" && !knows_more(system$known)) method <- "rank1"
  stretch <- stats::qt((1 + settings$level) / 2, 4) / stats::qt(0.95, 4)
  reach <- stretch * likely_reach[[method]]
  shift <- error_model(system, method, fit$indirect)
  likely <- list(
    lower = fit$indirect + shift(-reach[["below"]]), upper = fit$indirect + shift(reach[["above"]])
  )
  if (has_negative_flows(system)) return(likely)
  sure <- indirect_bounds(system, settings, fit)
  margin <- bounds_margin * abs(fit$indirect)
  list(
    lower = pmax(pmin(likely$lower - margin, sure$upper), sure$lower),
    upper = pmin(pmax(likely$upper + margin, sure$lower), sure$upper)
  )
}

#' @param system A system that holds `known`.
#' @param method String.
#' @param indirect Double vector: its estimate.
#' @return Function from a signed number of units of error to the change in each score.
#' @noRd
error_model <- function(system, method, indirect) {
  if (method_table()[[method]]$rank) return(residual_errors(system, indirect))
  if (min(system$rhs) <= 0 || !is.null(system$active)) {
    abort(
      "unknown", "Totals give no likely interval for passage times, or where `rhs` or ",
      "`personalized` is not positive at every node: these scores depend on how far apart nodes ",
      "are, which totals do not show. Use `interval = \"guaranteed\"`."
    )
  }
  neighbour_errors(system, system_model(system, method), indirect)
}

#' The error left after some products: the residual, passed on at the rate of its first step
#' @inherit error_model
#' @noRd
residual_errors <- function(system, indirect) {
  op <- system$operator
  residual <- abs(op_multiply(op, system$rhs + indirect) - indirect)
  passed <- abs(op_multiply(op, residual))
  rate <- min(sum(passed) * reciprocal(sum(residual)), 0.99)
  unit <- residual + passed / (1 - rate)
  function(units) units * unit
}

#' The error of taking a node's unknown neighbours to be average ones
#' @param model What `system_model()` returns.
#' @inherit error_model
#' @noRd
neighbour_errors <- function(system, model, indirect) {
  x <- system$rhs + indirect
  amount <- pmax(model$amount, 0)
  unit <- neighbour_units(model, x, amount)
  settled <- if (is.null(model$fixed)) 0 else op_multiply(model$fixed, x)
  open <- pmax(indirect - settled, 0) * (amount > 0)
  function(units) {
    change <- open * expm1(pmin(units * if (units > 0) unit$above else unit$below, 50))
    if (is.null(model$fixed)) return(change)
    onward <- new_system(system$measure, model$fixed, rhs = change)
    onward$known <- system$known
    change + method_exact(onward, list(tol = 1e-6))$indirect
  }
}

#' @param model A model.
#' @param x,amount Double vectors: the estimated influence, and the open flow of each row.
#' @return List of `below` and `above`: the units of error, on a logarithmic scale.
#' @noRd
neighbour_units <- function(model, x, amount) {
  size <- amount * reciprocal(sum(amount) / max(1, sum(amount > 0)))
  # Without column sums, neighbours are anything from all alike to as large as their rows.
  weight <- pmax(model$capacity %||% (1 + size), 0)
  value <- model$right * x
  spread <- sqrt(
    log_spread(value, weight)^2 + 0.4 * log_spread(rep_len(model$right, length(x)), weight)^2
  )
  # If one row holds most of the flow, column sums say little about the neighbours of the others.
  spread <- spread / max(0.1, 1 - sum((amount * reciprocal(sum(amount)))^2))
  # A small row has few neighbours, and one of them may be a hub.
  list(below = spread, above = spread * if (is.null(model$capacity)) 1 else 0.25 + 1 / (1 + size))
}

#' The spread of values on a logarithmic scale, unmoved by zeros and little by outliers
#' @param values,weight Double vectors.
#' @return Number: the sigma of the log-normal distribution with the same weighted mean and mean
#'   absolute deviation.
#' @noRd
log_spread <- function(values, weight) {
  total <- sum(weight * values)
  if (total <= 0) return(0)
  deviation <- sum(weight * abs(values - total / sum(weight))) / total
  2 * stats::qnorm(0.5 + min(deviation, 1.999) / 4)
}
