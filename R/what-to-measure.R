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
#' @param measure An influence measure such as [pagerank], or its name. The default is
#'   [upstreamness] for an economy, and otherwise [katz].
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
  if (!inherits(x, "rankinf_totals")) {
    abort(
      "argument", "`x` must come from totals() or as_totals(), not be ", describe(x), ".",
      if (inherits(x, "io_panel")) " Take one table of the panel with x[[1]]."
    )
  }
  n <- check_count(n, "n", min = 0L)
  by_row <- check_choice(unit, c("cell", "row"), "unit") == "row"
  system_of <- measure_system(measure, upgrade(x), ...)
  flows <- if (x$n > 0L) fitted_operator(x)
  plan <- if (is.null(flows)) {
    list(from = integer(), to = integer(), fitted = numeric(), priority = numeric())
  } else {
    system <- c(system_of(x, flows, ...), list(known = x))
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
#' @return The function that makes the system of that measure.
#' @noRd
measure_system <- function(measure, x, ...) {
  choices <- c(
    "node_influence", "katz", "pagerank", "trophic_level", "upstreamness", "downstreamness",
    "passage_time"
  )
  find <- function(name) get(name, environment(measure_system))
  if (is.function(measure)) {
    measure <- Find(function(name) identical(find(name), measure), choices) %||% measure
  }
  usual <- if (is_economy(x)) "upstreamness" else "katz"
  name <- check_choice(measure %||% usual, choices, "measure")
  if (endsWith(name, "streamness")) check_economy(x)
  system_of <- find(paste0(name, "_system"))
  given <- list(...)
  if (!is.null(names(given))) given <- given[!names(given) %in% names(formals(system_of))[-1:-2]]
  do.call(check_dots_empty, given)
  system_of
}

#' The priority of the open cells, which has the form of the fill
#' @param system A system that holds `known`.
#' @param flows The `fitted_operator` that it was made of.
#' @return List of `rows`, `cols` and `blocks`, in the order of the layout, and `diagonal`: the
#'   number by which the priority of a loop is multiplied.
#' @noRd
priority_factors <- function(system, flows) {
  indirect <- method_maxent(system, list(tol = 1e-6))$indirect
  score <- abs(system$finish(indirect))
  back <- new_system(
    system$measure, op_transpose(system$operator),
    rhs = reciprocal(score) * (system$active %||% 1)
  )
  back$known <- system$known
  op <- system$operator
  if (inherits(op, "sum_operator")) op <- op$parts[[1L]]
  reach <- op$left * sqrt(abs(back$rhs + method_exact(back, list(tol = 1e-6))$indirect))

  value <- op$right * (system$rhs + indirect)
  weight <- flows$open[[if (op$transposed) "rows" else "cols"]] %||% rep(1, op$n)
  average <- function(x) sum(weight * x) * reciprocal(sum(weight))
  gap <- abs(value - average(value))
  gap <- gap + 0.5 * average(gap) + 1e-9 * abs(value)

  ends <- if (op$transposed) list(gap, reach) else list(reach, gap)
  sorted <- flows$layout$order
  doubt <- lapply(flows$factors, `^`, 0.75)
  list(
    rows = doubt$rows * ends[[1L]][sorted], cols = doubt$cols * ends[[2L]][sorted],
    blocks = doubt$blocks, diagonal = if (is_economy(system$known)) 10 else 1
  )
}

#' @param flows A `fitted_operator`.
#' @param factors What `priority_factors()` returns.
#' @param n Integer: how many are wanted.
#' @return List of `from`, `fitted` and `priority`, for all rows.
#' @noRd
row_priorities <- function(flows, factors, n) {
  squares <- lapply(factors, function(factor) (factor * reciprocal(max(factor)))^2)
  sums <- squares$rows * fill_sums(flows$layout, squares)$rows
  nodes <- seq_len(flows$n)
  loops <- fill_entries(flows, squares, nodes, nodes)
  loops[flows$cells$from[flows$cells$from == flows$cells$to]] <- 0
  list(
    from = nodes, fitted = fill_product(flows, rep(1, flows$n)),
    priority = sqrt(sums[flows$layout$place] + (factors$diagonal^2 - 1) * loops)
  )
}

#' @inheritParams row_priorities
#' @return List of `from`, `to`, `fitted` and `priority`, for open cells that include the best `n`.
#' @noRd
cell_priorities <- function(flows, factors, n) {
  layout <- flows$layout
  sizes <- diff(layout$first)
  groups <- rep.int(seq_along(sizes), sizes)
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
  closed_in <- tabulate(groups[layout$place[flows$cells$to]], length(sizes))
  for (h in which(sizes > 0L & n > 0L)) {
    cols <- layout$first[h] + seq_len(sizes[h])
    pairs <- largest_pairs(
      factors$rows * between[groups, h], factors$cols[cols], as.double(n) + closed_in[h]
    )
    plan <- best_open(
      c(plan$from, layout$order[pairs$first]), c(plan$to, layout$order[cols[pairs$second]])
    )
  }
  c(plan, list(fitted = fill_entries(flows, flows$factors, plan$from, plan$to)))
}

#' @param flows A `fitted_operator`.
#' @param factors List of `rows`, `cols` and `blocks`, in the order of its layout.
#' @param from,to Integer vectors of nodes.
#' @return Double vector: the product of the factors in those cells, open or not.
#' @noRd
fill_entries <- function(flows, factors, from, to) {
  first <- flows$layout$first
  i <- flows$layout$place[from]
  j <- flows$layout$place[to]
  block <- findInterval(i - 1L, first) + (findInterval(j - 1L, first) - 1L) * (length(first) - 1L)
  factors$rows[i] * factors$cols[j] * factors$blocks[block]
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
  least <- max(0, a[first] * b[second][ceiling(count / rank)], na.rm = TRUE) * (1 - 1e-12)
  widths <- pmin(count %/% rank, findInterval(-least / a[first], -b[second]))
  list(first = rep.int(first, widths), second = second[sequence(widths)])
}
