# What the measures that sum walks share. Each supplies a function from a system and the settings
# to its walks of one step or more, as a scaled vector (see function-scaled.R).

# The most nodes for which a function of the whole matrix is computed.
dense_function_limit <- 3000L

#' @inheritParams run_measure
#' @param measure String: the name of the exported function.
#' @param parameters Named list, checked. The first scales the flows; `log` is among them.
#' @param walks Function from a system and the settings to a scaled vector.
#' @param base The number 0 or 1: what the walk of no steps adds.
#' @return A `rankinf_result`.
#' @noRd
run_walks <- function(x, input, measure, parameters, settings, walks, base = 1) {
  solver <- function(system, settings) {
    sums <- if (system$operator$n == 0L) scaled(numeric()) else walks(system, settings)
    scores <- list(score = walk_scores(system, sums, base), details = sums$details)
    if (is.null(sums$relative_error)) return(scores)
    settings$method <- if (settings$method == "exact") "stochastic" else "maxent, stochastic"
    error <- sums$relative_error * if (parameters$log) 1 else scores$score
    c(scores, list(std_error = error, settings = settings))
  }
  run_measure(x, input, walk_system_of(measure, parameters), settings, solver, uniform = TRUE)
}

#' @inheritParams run_walks
#' @return A function from a `rankinf_known` and the operator of its flows to a system.
#' @noRd
walk_system_of <- function(measure, parameters) {
  function(known, flows) {
    check_unsigned(known, flows, "A count of walks")
    system <- new_system(measure, op_scale(flows, left = parameters[[1L]]), parameters)
    if (!is.finite(parameters[[1L]] * max(0, unlist(flows$sums)))) {
      abort_overflow(c(system, list(known = known)))
    }
    system
  }
}

#' @param system A system that holds `known`.
#' @param sums A scaled vector.
#' @inheritParams run_walks
#' @return Double vector: `base + sums`, or its logarithm.
#' @noRd
walk_scores <- function(system, sums, base) {
  if (system$parameters$log) return(scaled_log(sums, base))
  scores <- base + unscale(sums)
  if (!is.finite(max(0, scores))) abort_needs_log(system)
  scores
}

#' @param system A system that holds `known`.
#' @noRd
abort_needs_log <- function(system) {
  abort(
    "overflow", "Scores exceed the largest number that R can hold", in_table(system$known),
    ". Use `log = TRUE` for their logarithms, or a smaller `", names(system$parameters)[1L], "`."
  )
}

#' @param op A prepared operator.
#' @param most Integer: the most terms to add, or `NULL` for all.
#' @param tol Number: the relative error to allow in an exponential.
#' @param start Double vector `b`, with entries of size 1 at most.
#' @param factorial Flag: whether term `k` is divided by `k!`.
#' @return A scaled vector, `A b + A^2 b + ...`; `NULL` if one product overflows.
#' @noRd
sum_walks <- function(op, most, tol, start = rep(1, op$n), factorial = TRUE) {
  most <- most %||% .Machine$integer.max
  sums <- cpp_walks(op_native(op), start, factorial, most, tol, thread_count())
  if (sums$finite) scaled(sums$value, sums$shift, list(products = sums$products))
}

#' @param system A system that holds `known`.
#' @param settings What `method_settings()` returns, with the method resolved.
#' @return String: the rank-1 formula that the method comes to; `NULL` if there is none.
#' @noRd
rank1_formula <- function(system, settings) {
  if (settings$method %in% c("rank1", "rank1_rows")) return(settings$method)
  if (settings$method != "maxent") return(NULL)
  # This refuses a measure that rests on totals that were not given.
  op_row_sums(system$operator)
  if (!knows_more(system$known)) resolve_method("auto", system$known)
}

#' Walks on the rank-1 matrix, where those of `k` steps weigh `xi^(k - 1)` times those of one
#' @param system A system that holds `known`.
#' @param method String: a rank-1 method.
#' @param log_gain Function from `xi` to the logarithm of all walks over those of one step.
#' @param closed Flag: whether to count only walks that end where they began.
#' @return A scaled vector.
#' @noRd
rank1_walks <- function(system, method, log_gain, closed = FALSE) {
  fit <- rank1_fit(system, method)
  if (!is.finite(fit$xi + fit$total)) abort_overflow(system)
  first <- if (closed) fit$r * (fit$c * reciprocal(fit$total)) else fit$r
  scaled(first, log_gain(fit$xi), list(xi = fit$xi))
}

#' @param system A system that holds `known`.
#' @param settings What `method_settings()` returns, with the method resolved.
#' @return A scaled vector: the row sums of `exp(A) - I`.
#' @noRd
open_walks <- function(system, settings) {
  formula <- rank1_formula(system, settings)
  if (!is.null(formula)) return(rank1_walks(system, formula, log_expm1_ratio))
  if (settings$method == "rank_k") return(projected_walks(system, settings, exponential_gain))
  op <- op_prepare(system$operator)
  by_series <- settings$method == "truncated" || series_is_short(system, op)
  sums <- if (by_series) sum_walks(op, settings$rank, settings$tol)
  if (!is.null(sums)) return(sums)
  if (op$n > dense_function_limit || settings$method == "truncated") abort_overflow(system)
  scaled_from_logs(log_row_sums(log_expm1_matrix(op_dense(op))))
}

#' Whether the series, which takes about as many terms as the spectral radius, beats squaring
#' @param system A system that holds `known`.
#' @param op Its operator, prepared.
#' @return A flag.
#' @noRd
series_is_short <- function(system, op) {
  if (max(op_row_sums(op)) <= 1e4) return(TRUE)
  radius <- radius_bounds(op, 0.1)
  if (!system$parameters$log && radius[1L] > 710) abort_needs_log(system)
  if (op$n <= dense_function_limit) return(radius[2L] <= max(1e4, 20 * op$n))
  if (radius[1L] > 1e5) abort_too_heavy(system, op$n)
  TRUE
}

#' @param system A system that holds `known`.
#' @param n Integer: the number of nodes at issue.
#' @noRd
abort_too_heavy <- function(system, n) {
  radius <- radius_bounds(system$operator, 1e-3)[2L] / system$parameters$beta
  abort(
    "limit", "Flows this heavy need the whole matrix, but ", count_of(n, "node"), " are more than ",
    format_count(dense_function_limit), in_table(system$known), ". Choose a `beta` nearer to ",
    format_number(1 / radius, 3L), ", the inverse of the spectral radius, or `method = \"rank1\"`."
  )
}
