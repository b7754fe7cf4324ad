# The open flows of greatest entropy have the form rows[i] * cols[j] * blocks[g(i), g(j)], with one
# factor for each sum that they must meet. Here nodes are sorted by group.

#' @param x A `rankinf_totals`.
#' @param left What `open_totals()` returns for it.
#' @param layout What `fill_layout()` returns for it.
#' @return List of `factors` (a list of `rows`, `cols` and `blocks`) and the flag `tight`: whether
#'   the totals may force open cells to zero, which factors can only approach.
#' @noRd
fit_fill <- function(x, left, layout) {
  sorted <- function(sums) {
    for (side in setdiff(names(sums), "blocks")) sums[[side]] <- sums[[side]][layout$order]
    sums
  }
  target <- sorted(left$open)
  # A small sum cannot be met more closely than the rounding of the large ones that it crosses.
  largest <- max(abs(c(left$total$rows, left$total$cols)))
  size <- lapply(sorted(left$total), abs)
  size <- Map(function(total, open) pmax(total, open) + 1e-3 * largest + 1e-300, size, target)
  problem <- list(layout = layout, target = target, size = size)

  factors <- list(rows = rep(1, x$n), cols = rep(1, x$n), blocks = as.double(target$blocks > 0))
  if (!is.null(target$cols)) factors$cols <- target$cols * reciprocal(sum(target$cols))
  swept <- improve_fit(problem, factors, scaling_sweep, gain = 0.7, patience = 3L)
  fit <- swept
  if (fit$miss > 1e-11) fit <- improve_fit(problem, fit$factors, newton_sweep, 0.9, 8L)
  if (fit$miss > totals_tolerance) abort_unfitted(x, problem, swept$factors)
  list(factors = fit$factors, tight = swept$miss > 1e-11)
}

#' Repeat a step until the sums are met, or it stops helping
#' @param problem List of `layout`, and of `target` and `size`: the sums to meet, and the scale of
#'   each, as lists by side.
#' @param factors List of `rows`, `cols` and `blocks`.
#' @param step Function from these two to better factors.
#' @param gain,patience Numbers: stop after `patience` steps that have not cut the miss to `gain`
#'   times what it was.
#' @return List of the best `factors` and their `miss`: the largest error of a sum, over its size.
#' @noRd
improve_fit <- function(problem, factors, step, gain, patience) {
  best <- list(factors = factors, miss = Inf)
  mark <- Inf
  idle <- 0L
  while (best$miss > 1e-14 && idle < patience) {
    factors <- step(problem, factors)
    miss <- max(vapply(fit_misses(problem, factors), function(m) max(abs(m)), numeric(1L)))
    if (!is.finite(miss)) break
    if (miss < best$miss) best <- list(factors = factors, miss = miss)
    idle <- if (miss < gain * mark) 0L else idle + 1L
    if (idle == 0L) mark <- miss
  }
  best
}

#' @inheritParams improve_fit
#' @return List by side: the sums of the open flows.
#' @noRd
fit_sums <- function(problem, factors) {
  sums <- fill_sums(problem$layout, factors)
  if (!is.null(problem$target$cols)) sums$cols <- fill_sums(problem$layout, factors, TRUE)$rows
  sides <- names(problem$target)
  Map(`*`, factors[sides], sums[sides])
}

#' @inheritParams improve_fit
#' @return List by side: by how much each sum falls short, over its size.
#' @noRd
fit_misses <- function(problem, factors) {
  Map(
    function(target, sum, size) (target - sum) / size,
    problem$target, fit_sums(problem, factors), problem$size
  )
}

#' One round of iterative scaling: meet each family of sums in turn
#' @inheritParams improve_fit
#' @return Factors.
#' @noRd
scaling_sweep <- function(problem, factors) {
  sides <- names(problem$target)
  for (side in intersect(c("rows", if (length(factors$blocks) > 1L) "blocks", "cols"), sides)) {
    sums <- fill_sums(problem$layout, factors, side == "cols")
    factors[[side]] <- problem$target[[side]] *
      reciprocal(if (side == "blocks") sums$blocks else sums$rows)
  }
  factors
}

#' A Newton step on the logarithms of the factors, and then a round of scaling
#'
#' Where the totals force open cells to zero, scaling alone needs 1 / e rounds for an error of e,
#' and Newton's method log(1 / e). It minimises the dual of the entropy: the sum of the open flows,
#' less `target * log(factor)` for each sum.
#' @inherit scaling_sweep
#' @noRd
newton_sweep <- function(problem, factors) {
  sides <- names(problem$target)
  side <- factor(rep(sides, lengths(problem$target)), sides)
  sums_at <- function(factors) unlist(fit_sums(problem, factors), use.names = FALSE)
  scaled <- function(by) replace(factors, names(by), Map(`*`, factors[names(by)], by))
  sums <- sums_at(factors)
  target <- unlist(problem$target, use.names = FALSE) * (sums > 0)
  # The Hessian is singular, as the factors of one side can grow at the cost of another.
  damping <- 1e-3 * sum(abs(target - sums)) / sum(sums) + 1e-15
  hessian <- function(d) {
    d_by_side <- split(d, side)
    Reduce(`+`, lapply(sides, function(s) sums_at(scaled(d_by_side[s])))) + damping * sums * d
  }
  step <- conjugate_gradients(hessian, target - sums, reciprocal(sums))
  step <- step * min(1, 20 / max(abs(step)))
  for (halving in 0:10) {
    trial <- scaled(split(exp(step), side))
    change <- sum(sums_at(trial) - sums) / length(sides) - sum(target * step)
    if (isTRUE(change <= 1e-14 * sum(sums))) return(scaling_sweep(problem, trial))
    step <- step / 2
  }
  scaling_sweep(problem, factors)
}

#' @param multiply Function: the product with a positive definite matrix.
#' @param rhs,inverse_diagonal Double vectors.
#' @return Double vector: a solution, to about four digits.
#' @noRd
conjugate_gradients <- function(multiply, rhs, inverse_diagonal) {
  x <- numeric(length(rhs))
  direction <- inverse_diagonal * rhs
  norm <- sum(rhs * direction)
  goal <- 1e-8 * norm
  for (iteration in seq_len(200L)) {
    product <- multiply(direction)
    curvature <- sum(direction * product)
    if (!isTRUE(curvature > 0 && norm > goal)) break
    x <- x + (norm / curvature) * direction
    rhs <- rhs - (norm / curvature) * product
    before <- norm
    norm <- sum(inverse_diagonal * rhs^2)
    direction <- inverse_diagonal * rhs + (norm / before) * direction
  }
  x
}

#' Name the sums that scaling leaves furthest short: they compete for too little room
#' @param x A `rankinf_totals`.
#' @inheritParams improve_fit
#' @noRd
abort_unfitted <- function(x, problem, factors) {
  short <- Map(
    function(miss, size, target) (miss > 1e-9) * miss * size * reciprocal(target),
    fit_misses(problem, factors), problem$size, problem$target
  )
  side <- names(which.max(vapply(short, max, numeric(1L))))
  worst <- which(short[[side]] >= max(short[[side]]) / 2)
  abort_totals(
    x, side, if (side == "blocks") worst else problem$layout$order[worst], paste0(
      "does not fit in the cells that are not known: scaling leaves ",
      format_number(100 * max(short[[side]]), 2L), "% of it without a place. Check the totals ",
      "against `known`, `loops` and `group_flows`."
    )
  )
}
