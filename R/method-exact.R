#' The exact solution, with its certificate (see `?rankinf-methods`)
#' @param system A system.
#' @param settings List with `tol`.
#' @return List of `indirect`, `error` (a bound at each node) and `details`.
#' @noRd
method_exact <- function(system, settings) {
  op <- op_prepare(system$operator)
  rhs <- rep_len(system$rhs, op$n)
  magnitude <- convergent_magnitude(system, op)
  typical <- mean(abs(system$rhs))
  by_node <- !op$signed && min(system$rhs) > 1e-6 * typical
  weight <- if (by_node) system$rhs else pmax(abs(rhs), if (typical > 0) typical else 1)
  # Under half of `tol`, as a measure may divide one score by a sum of others.
  goal <- 0.4 * settings$tol
  fit <- iterate(system, op, rhs, rep_len(goal * weight, op$n))
  indirect <- if (never_negative(system) && min(fit$flow) < 0) pmax(fit$flow, 0) else fit$flow

  e <- if (length(weight) == 1L) max(fit$slack) / weight else max(fit$slack / weight)
  if (by_node && e <= 1.2 * goal) {
    relative <- e / (1 - e)
    error <- relative * indirect
  } else {
    error <- if (by_node) {
      bound_error(system, magnitude, pmax(fit$slack, goal * weight), goal * fit$x)
    } else {
      bound_error(system, magnitude, pmax(fit$slack, 0.01 * goal * weight))
    }
    size <- abs(rhs + indirect)
    relative <- if (any(size > 0)) max(error / if (by_node) size else max(size)) else 0
  }
  if (relative > settings$tol) warn_accuracy(system, relative, settings$tol)
  list(
    indirect = indirect, error = error,
    details = list(certified_error = relative, products = fit$products)
  )
}

#' @param system A system.
#' @param op Its prepared operator.
#' @return The operator `|A|`. With negative entries, the solver needs it shown to converge first.
#' @noRd
convergent_magnitude <- function(system, op) {
  if (!op$signed) return(op)
  magnitude <- op_abs(op)
  iterate(system, magnitude, rep(1, op$n), rep(0.1, op$n))
  magnitude
}

#' A bound on the error that a residual can cause
#'
#' If the residual is at most `slack` in size, the error of `A y` is at most `|A| z` with
#' `z = (I - |A|)^-1 slack`. One digit of `z` is enough, and the plain certificate covers it.
#' @param system A system.
#' @param magnitude A prepared operator for `|A|`.
#' @param slack Positive double vector.
#' @param guess Double vector near `z`, or `NULL`.
#' @return Double vector.
#' @noRd
bound_error <- function(system, magnitude, slack, guess = NULL) {
  bound <- iterate(system, magnitude, slack, 0.1 * slack, guess)
  e <- max(bound$slack / slack)
  if (e >= 1 || min(bound$x) <= 0) abort_unsolved(system, magnitude, integer())
  bound$flow / (1 - e)
}

#' Run the C++ solver, and turn a failure into an error
#' @param system A system.
#' @param op A prepared operator.
#' @param rhs,target Double vectors: the right-hand side and the residual to reach.
#' @param guess Double vector, or `NULL`.
#' @return List of `x`, `flow` (`A x`), `slack` (a bound on the residual) and `products`.
#' @noRd
iterate <- function(system, op, rhs, target, guess = NULL) {
  fit <- cpp_solve(op_native(op), rhs, target, guess, op$signed, thread_count())
  switch(fit$status,
    solved = fit,
    diverges = abort_diverges(system, fit$nodes),
    overflow = abort_overflow(system),
    abort_unsolved(system, op, fit$nodes)
  )
}

#' @param system A system.
#' @param positions Integer vector: nodes that sustain the series by themselves, if known.
#' @noRd
abort_diverges <- function(system, positions) {
  nodes <- node_labels(system$known)[positions]
  abort(
    "diverges", "The series diverges", in_table(system$known), ": the spectral radius of ",
    if (system$operator$signed) "|A|" else "A", " is 1 or more",
    if (length(nodes)) paste0(", because of ", name_some(nodes)), ". ", system$advice(),
    data = list(nodes = nodes)
  )
}

#' Tell divergence from slow convergence, once the solver has given up
#' @param op The operator that it was given.
#' @inheritParams abort_diverges
#' @noRd
abort_unsolved <- function(system, op, positions) {
  radius <- radius_bounds(op)
  if (radius[1L] >= 1 - 1e-10) abort_diverges(system, positions)
  abort(
    "convergence", "The solver stopped short of a certified answer", in_table(system$known),
    ". The spectral radius of A is between ", format_number(radius[1L], 12L), " and ",
    format_number(radius[2L], 12L), ", so the series ",
    if (radius[2L] < 1) "converges, but too slowly. " else "may diverge. ", system$advice()
  )
}

#' @param system A system.
#' @param relative,tol Numbers: the error certified, and that asked for.
#' @noRd
warn_accuracy <- function(system, relative, tol) {
  warn(
    "accuracy", "Rounding limits the certified relative error to ", format_number(relative, 2L),
    in_table(system$known), ", above `tol` = ", format_number(tol), ". Raise `tol` to accept it."
  )
}
