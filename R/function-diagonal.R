# The diagonal of exp(A) - I: exact for each strong component that is affordable, else estimated.

# The multiplications that one component may take, which is about half a minute.
diagonal_budget <- 1.2e11
default_probes <- 64L

#' @param probes The argument of that name.
#' @param settings What `method_settings()` returns.
#' @return `NULL`, `Inf` or an integer.
#' @noRd
check_probes <- function(probes, settings) {
  if (is.null(probes) || identical(probes, Inf)) return(probes)
  if (!settings$method %in% c("auto", "exact", "maxent")) {
    abort("argument", "`probes` has no effect with `method = \"", settings$method, "\"`.")
  }
  check_count(probes, "probes", min = 2L)
}

#' @param system A system that holds `known`.
#' @param settings What `method_settings()` returns, with the method resolved.
#' @param probes What `check_probes()` returns.
#' @return A scaled vector. If it is an estimate, it also has `relative_error`, the standard error
#'   of each score over that score, `trace_error`, the same for the trace, and `trace_share`, the
#'   unbiased trace over the sum of the scores.
#' @noRd
closed_walks <- function(system, settings, probes) {
  formula <- rank1_formula(system, settings)
  if (!is.null(formula)) return(rank1_walks(system, formula, log_expm1_ratio, TRUE))
  if (settings$method == "rank_k") return(projected_walks(system, settings, exponential_gain, TRUE))
  walks_by_component(system, settings, probes)
}

#' @inherit closed_walks
#' @noRd
walks_by_component <- function(system, settings, probes) {
  op <- system$operator
  budget <- if (is.null(probes)) diagonal_budget else if (is.finite(probes)) 0 else Inf
  if (!inherits(op, "stored_operator")) {
    if (budget == 0 || (op$n > dense_function_limit && is.finite(budget))) {
      parts <- list(probe_component(system, settings, op, probes))
      return(join_components(numeric(op$n), list(seq_len(op$n)), parts, probes))
    }
    op <- stored_operator(pmax(op_dense(op), 0), op$n)
  }
  a <- Matrix::Diagonal(op$n, op$left) %*% flows_as_matrix(op$flows)
  symmetric <- op$symmetric || Matrix::isSymmetric(a, tol = 0, checkDN = FALSE)
  fit <- cpp_closed_walks(
    op_native(op_prepare(op)), symmetric, settings$rank %||% .Machine$integer.max, settings$tol,
    budget, thread_count()
  )
  parts <- Map(function(nodes, heavy) {
    sum_component(system, settings, a[nodes, nodes, drop = FALSE], symmetric, heavy, probes)
  }, fit$left, fit$heavy)
  join_components(fit$logs, fit$left, parts, probes)
}

#' A strong component that the series left out
#' @inheritParams closed_walks
#' @param block A Matrix: the component, or its transpose.
#' @param symmetric,heavy Flags: whether it is symmetric, and too heavy for the series.
#' @return List of `logs`, and for an estimate what `probe_diagonal()` adds.
#' @noRd
sum_component <- function(system, settings, block, symmetric, heavy, probes) {
  n <- nrow(block)
  if (heavy && n <= dense_function_limit && settings$method != "truncated") {
    return(list(logs = diag(log_expm1_matrix(unname(Matrix::as.matrix(block))))))
  }
  if (identical(probes, Inf) && settings$method != "truncated") abort_too_heavy(system, n)
  op <- stored_operator(stored_flows(as_flow_matrix(block, "x")), n, symmetric = symmetric)
  probe_component(system, settings, op, probes, Matrix::diag(block))
}

#' @inheritParams closed_walks
#' @inherit probe_diagonal
#' @noRd
probe_component <- function(system, settings, op, probes, loops = NULL) {
  if (settings$method == "truncated") {
    abort(
      "limit", "The truncated diagonal of ", count_of(op$n, "connected node"), " takes too long. ",
      "Use a smaller `rank`, `method = \"exact\"` for an estimate, or `probes = Inf` to wait."
    )
  }
  if (max(op_row_sums(op)) > 1e4 && radius_bounds(op, 0.1)[1L] > 1e4) abort_too_heavy(system, op$n)
  half <- function(side, v) sum_walks(side, NULL, settings$tol, v) %||% abort_overflow(system)
  probe_diagonal(op, probes %||% default_probes, loops, half)
}

#' Estimate the diagonal of `exp(A)` from random signs
#'
#' With `G = exp(A / 2)` and signs `z`, `(G z) * (G' z)` has the diagonal as its mean. If `A` is
#' symmetric that is a square, so every node, however light, has a relative variance of at most 2.
#' The leading directions of `G` are summed exactly and taken out of `z` (as in Hutch++), and so
#' are the terms `I` and `A`, which would otherwise be the noise when `A` is small.
#' @param op A `rankinf_operator`.
#' @param probes Integer: the number of random vectors.
#' @param loops Double vector: the diagonal of `A`, or `NULL` if it is not at hand.
#' @param half Function from an operator `B` and a vector to `(exp(B) - I) v`, scaled.
#' @return List of `logs` (of the diagonal less 1), `log_error` (of its standard error),
#'   `log_trace_error` and `log_lift`, of all that was added to raise scores to their floor of 1.
#' @noRd
probe_diagonal <- function(op, probes, loops, half) {
  n <- op$n
  forward <- half_action(op, half)
  backward <- if (!isTRUE(op$symmetric)) half_action(op_transpose(op), half)
  unit <- forward$unit + (backward %||% forward)$unit
  one <- exp(-unit)
  probe <- function(v) {
    image <- forward$times(v)
    known <- if (is.null(loops)) v else v + 2 * op_multiply(forward$op, v)
    image * (if (is.null(backward)) image else backward$times(v)) - one * v * known
  }
  leading <- vapply(seq_len(min(n, probes %/% 4L, 16L)), function(k) {
    forward$times(cpp_random_signs(n, -k)) * exp(forward$unit - max(forward$unit))
  }, numeric(n))
  basis <- qr.Q(qr(matrix(leading, n), tol = 0))
  exact <- one * (loops %||% 0)
  for (k in seq_len(ncol(basis))) exact <- exact + probe(basis[, k])

  mean <- squares <- numeric(n)
  traces <- numeric(probes)
  weight <- exp(unit - max(unit))
  for (k in seq_len(probes)) {
    z <- cpp_random_signs(n, k)
    draw <- probe(z - drop(basis %*% crossprod(basis, z)))
    squares <- squares + (draw - mean)^2 * (k - 1) / k
    mean <- mean + (draw - mean) / k
    traces[k] <- sum(weight * draw)
  }
  list(
    logs = log(pmax(exact + mean, 0)) + unit,
    log_lift = log_sum(log(pmax(-exact - mean, 0)) + unit),
    log_error = log(squares / (probes - 1) / probes) / 2 + unit,
    log_trace_error = log(stats::var(traces) / probes) / 2 + max(unit)
  )
}

#' Products with `G = exp(A / 2)`, each node in units of its row sum so that none overflows
#' @inheritParams probe_diagonal
#' @return List of `op` (for `A / 2`), `unit` (the logarithms of the row sums) and `times`, a
#'   function from `v` to `G v` in those units.
#' @noRd
half_action <- function(op, half) {
  op <- op_prepare(op_scale(op, left = 0.5))
  unit <- scaled_log(half(op, rep(1, op$n)), 1)
  list(op = op, unit = unit, times = function(v) v * exp(-unit) + unscale(half(op, v), unit))
}

#' @param logs Double vector: logarithms of the closed walks of each node.
#' @param nodes List of integer vectors: the components that `logs` lacks.
#' @param parts List with what `sum_component()` returns for each.
#' @inherit closed_walks
#' @noRd
join_components <- function(logs, nodes, parts, probes) {
  errors <- rep(-Inf, length(logs))
  for (k in seq_along(parts)) {
    logs[nodes[[k]]] <- parts[[k]]$logs
    errors[nodes[[k]]] <- parts[[k]]$log_error %||% -Inf
  }
  trace_errors <- unlist(lapply(parts, `[[`, "log_trace_error"))
  if (is.null(trace_errors)) return(scaled_from_logs(logs))
  if (is.null(probes)) {
    inform(
      "estimate", "The exact diagonal would take too long, so this is a stochastic estimate; see ",
      "its `std_error`. Set `probes` for more accuracy, or `probes = Inf` to wait for exact values."
    )
  }
  scores <- log_add(logs, 0)
  total <- log_sum(scores)
  lift <- log_sum(unlist(lapply(parts, `[[`, "log_lift")))
  trace <- max(total + log1p(-min(exp(lift - total), 1)), log(length(logs)))
  c(
    scaled_from_logs(logs, list(probes = probes %||% default_probes)),
    list(
      relative_error = exp(errors - scores),
      trace_error = exp(log_sum(2 * trace_errors) / 2 - trace), trace_share = exp(trace - total)
    )
  )
}
