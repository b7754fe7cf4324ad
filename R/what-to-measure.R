#' Which flows to observe next
#'
#' For planning a survey: the unknown cells, or rows, whose observation should cut the mean relative
#' error of a measure most.
#'
#' An error in one cell moves flow between that neighbour and an average one, as the totals are
#' fixed. So the priority of a cell of `A` in row `i` and column `j` is a product of:
#' * its flow in the [fitted_flows()] to the power 3/4, as large cells have large errors;
#' * the scale that the measure gives row `i`, such as one over output;
#' * the square root of what the score of `i` adds to all scores, each relative to its size;
#' * how far the score of `j` is from that of the average neighbour, plus half of the mean of
#'   those distances, as that score is itself an estimate.
#'
#' In an economy the diagonal counts ten times, as sectors buy far more from themselves than
#' their totals suggest. The priority of a row is the root of the sum of squares over its cells.
#'
#' All choices come from one fit; ask again after a batch of observations to use what they show.
#' The matrix of all priorities is never built. For the gain on real tables, see
#' `vignette("partial-information")`.
#'
#' @param x [totals()], with any flows that are known already.
#' @param n Whole number: how many to choose. Fewer are returned if no others could matter.
#' @param measure An influence measure such as [pagerank], or its name. The default, which a
#'   message names, is [upstreamness] for an economy, [trophic_level] for the totals of a
#'   [food_web()], and otherwise [katz].
#' @param ... Arguments that define the measure, such as `damping` or `target`.
#' @param unit String: `"cell"` for single flows, or `"row"` for all flows out of a node.
#' @return A data frame, best first: `from` and `to` for cells or `node` for rows; `fitted`, the
#'   flow that the fit expects there and that is not yet known; and `priority`, relative to the
#'   first. Add the observed flows of cells as a column `weight`, and it serves as `known` in
#'   [totals()].
#' @family partial information
#' @examples
#' usa <- wiod_usa[["USA_2014"]]
#' plan <- what_to_measure(as_totals(usa), 150)
#' head(plan)
#'
#' # What that survey would have gained
#' error <- function(x) mean(abs(upstreamness(usa)$score / upstreamness(x)$score - 1))
#' error(as_totals(usa))
#' error(as_totals(usa, known = plan))
#' @export
what_to_measure <- function(x, n = 10, measure = NULL, ..., unit = "cell") {
  x <- check_totals(x)
  n <- check_count(n, "n", min = 0L)
  by_row <- check_choice(unit, c("cell", "row"), "unit") == "row"
  system_of <- measure_system(measure, x, ...)
  flows <- if (x$n > 0L) fit_totals(x)
  plan <- if (is.null(flows)) {
    list(from = integer(), to = integer(), fitted = numeric(), priority = numeric())
  } else {
    system <- system_of(x, flows, ...)
    (if (by_row) row_priorities else cell_priorities)(flows, priority_factors(system, flows), n)
  }
  best <- utils::head(order(-plan$priority), min(n, sum(plan$priority > 0)))
  ends <- if (by_row) list(node = plan$from) else plan[c("from", "to")]
  list2DF(c(
    lapply(ends, function(end) node_labels(x)[end[best]]),
    list(fitted = plan$fitted[best], priority = plan$priority[best] / max(0, plan$priority))
  ))
}

#' @inheritParams what_to_measure
#' @return The function that makes the system of that measure, if it takes all of `...`.
#' @noRd
measure_system <- function(measure, x, ...) {
  measures <- influence_measures()
  if (is.null(measure)) {
    measure <- usual_measure(x)
    inform("measure", "The plan is for ", measure, "(). Choose another with `measure`.")
  }
  if (is.function(measure)) {
    same <- vapply(measures, function(entry) identical(entry$measure, measure), NA)
    if (any(same)) measure <- names(which(same))
  }
  system_of <- measures[[check_choice(measure, names(measures), "measure")]]$system
  given <- list(...)
  taken <- setdiff(names(formals(system_of)), c("known", "flows"))
  do.call(check_dots_empty, if (is.null(names(given))) given else given[!names(given) %in% taken])
  system_of
}

# The constants of the priority, which ?what_to_measure explains. They were set on half of the
# domestic blocks of a world table (experiments/what-to-measure.R).
doubt_power <- 0.75
estimate_doubt <- 0.5
economy_diagonal_weight <- 10

# Where all scores are equal no cell matters more than another, so each gets this trace of its score
# and the largest flows come first.
tie_breaking_share <- 1e-9

#' The priority of the open cells, which has the form of the fill
#' @param system A system.
#' @param flows The `fitted_operator` that it was made of.
#' @return List of the factors `rows`, `cols` and `blocks`, and `diagonal`: the number by which the
#'   priority of a loop is multiplied.
#' @noRd
priority_factors <- function(system, flows) {
  unknown <- op_unknown(system$operator)
  indirect <- maxent_solve(system, list(tol = guide_tol))$indirect
  # What a change in each node's score adds to all scores, each relative to its size.
  relative <- reciprocal(abs(system$finish(indirect))) * (system$active %||% 1)
  back <- related_system(system, op_transpose(system$operator), relative)
  effect <- relative + exact_solve(back, list(tol = guide_tol))$indirect
  reach <- unknown$left * sqrt(abs(effect))

  value <- unknown$right * (system$rhs + indirect)
  weight <- unknown$capacity %||% rep(1, flows$n)
  average <- function(x) sum(weight * x) * reciprocal(sum(weight))
  gap <- abs(value - average(value))
  gap <- gap + estimate_doubt * average(gap) + tie_breaking_share * abs(value)

  ends <- if (unknown$transposed) list(gap, reach) else list(reach, gap)
  doubt <- lapply(flows$factors, `^`, doubt_power)
  list(
    rows = doubt$rows * ends[[1L]], cols = doubt$cols * ends[[2L]], blocks = doubt$blocks,
    diagonal = if (is_economy(system$known)) economy_diagonal_weight else 1
  )
}

#' @param flows A `fitted_operator`.
#' @param factors What `priority_factors()` returns.
#' @param n Integer: how many are wanted.
#' @return List of `from`, `fitted` and `priority`, for all rows.
#' @noRd
row_priorities <- function(flows, factors, n) {
  squares <- lapply(factors, function(factor) (factor * reciprocal(max(factor)))^2)
  fill <- fill_part(flows)
  ones <- rep(1, flows$n)
  sums <- op_multiply(replace(fill, "factors", list(squares)), ones)
  nodes <- seq_len(flows$n)
  loops <- fill_entries(flows, squares, nodes, nodes)
  loops[flows$cells$from[flows$cells$from == flows$cells$to]] <- 0
  list(
    from = nodes, fitted = op_multiply(fill, ones),
    priority = sqrt(sums + (factors$diagonal^2 - 1) * loops)
  )
}

#' @inheritParams row_priorities
#' @return List of `from`, `to`, `fitted` and `priority`, for open cells that include the best `n`.
#' @noRd
cell_priorities <- function(flows, factors, n) {
  layout <- flows$layout
  sizes <- diff(layout$first)
  groups <- layout$groups
  between <- matrix(factors$blocks, length(sizes))
  closed <- cell_keys(flows$cells, flows$n)
  best_open <- function(from, to) {
    keys <- cell_keys(list(from = from, to = to), flows$n)
    priority <- fill_entries(flows, factors, from, to) * ifelse(from == to, factors$diagonal, 1)
    open <- which(!duplicated(keys) & !keys %in% closed)
    best <- utils::head(open[order(-priority[open])], n)
    list(from = from[best], to = to[best], priority = priority[best])
  }
  plan <- best_open(seq_len(flows$n), seq_len(flows$n))
  closed_in <- tabulate(groups[flows$cells$to], length(sizes))
  for (h in which(sizes > 0L & n > 0L)) {
    cols <- layout$order[layout$first[h] + seq_len(sizes[h])]
    pairs <- largest_pairs(
      factors$rows * between[groups, h], factors$cols[cols], as.double(n) + closed_in[h]
    )
    plan <- best_open(c(plan$from, pairs$first), c(plan$to, cols[pairs$second]))
  }
  c(plan, list(fitted = fill_entries(flows, flows$factors, plan$from, plan$to)))
}

#' @param flows A `fitted_operator`.
#' @param factors List of `rows`, `cols` and `blocks`.
#' @param from,to Integer vectors of nodes.
#' @return Double vector: the product of the factors in those cells, open or not.
#' @noRd
fill_entries <- function(flows, factors, from, to) {
  groups <- flows$layout$groups
  block <- groups[from] + (groups[to] - 1L) * (length(flows$layout$first) - 1L)
  factors$rows[from] * factors$cols[to] * factors$blocks[block]
}

#' Pairs that include the `count` largest positive products `a[i] * b[j]`
#'
#' In sorted vectors, the pair `(i, j)` is beaten or matched by `i * j` pairs. That rules out the
#' pairs with `i * j > count`, and gives a floor for the products that are wanted.
#' @param a,b Double vectors, not negative.
#' @param count Number, at least 1.
#' @return List of `first` and `second`: positions in `a` and `b`.
#' @noRd
largest_pairs <- function(a, b, count) {
  top <- function(x) utils::head(order(-x), min(count, sum(x > 0)))
  first <- top(a)
  second <- top(b)
  rank <- seq_along(first)
  # The floor is lowered by rounding, so that the division below cannot lose a tie.
  least <- max(0, a[first] * b[second][ceiling(count / rank)], na.rm = TRUE) * (1 - sum_rounding)
  widths <- pmin(count %/% rank, findInterval(-least / a[first], -b[second]))
  list(first = rep.int(first, widths), second = second[sequence(widths)])
}
