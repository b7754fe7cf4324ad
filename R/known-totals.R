#' The totals of a network whose flows are not known
#'
#' The outflow and inflow of each node: the row and column sums of the flows `W`.
#'
#' A measure fills `W` with `rows %o% cols / sum(rows)`, the matrix of greatest entropy that has
#' these sums, and then scales it as it would the real one. That matrix is never stored.
#'
#' With `known`, `loops` or `groups`, in any combination, a measure uses `method = "maxent"`: it
#' keeps the known flows and fills the rest so as to meet every total; see [fitted_flows()]. If no
#' matrix can, the error names the nodes at fault. Totals must agree to about one part in a million.
#'
#' @param rows Numeric vector: the outflow of each node, such as intermediate sales or out-degree.
#'   It may be `NULL` if `cols` is given.
#' @param cols Numeric vector: the inflow of each node. Without it, only `method = "rank1_rows"`
#'   works, for measures that need outflows alone. Vectors with names are matched by name.
#' @param output For an economy, a numeric vector: gross output.
#' @param known The flows that were observed, zeros included; `rows` and `cols` include them. A data
#'   frame of `from`, `to` and `weight` with one row for each cell, so two for an undirected edge;
#'   or a matrix of all flows, with `NA` for the unknown ones. Numbers in `from` and `to` are names
#'   if the names are numbers, and otherwise positions.
#' @param loops Flag: `FALSE` says that no node has a flow to itself.
#' @param groups Vector or factor: the group of each node, such as its country or guild.
#' @param group_flows Square matrix: the total flow from each group to each, itself included. It is
#'   matched by name; without names it follows the levels of `groups`, or its sorted values.
#' @param ... Must be empty.
#' @param balance String: what to do if `rows` and `cols` differ in sum by more than one part in
#'   a million. `"error"` stops, `"rescale"` scales `cols` to the sum of `rows`, and `"outside"`
#'   adds a node `"(outside)"` that sends or takes the difference.
#' @param inventories,exports,imports For an economy, as in [io_table()].
#' @return A `rankinf_totals`: a list of what was given, `nodes` and their number `n`.
#' @family inputs
#' @examples
#' known <- totals(
#'   rows = c(farms = 50, mills = 25),
#'   cols = c(mills = 60, farms = 15),
#'   output = c(farms = 100, mills = 50)
#' )
#' known
#' downstreamness(known)
#'
#' # One flow has been observed
#' seen <- data.frame(from = "farms", to = "mills", weight = 45)
#' downstreamness(totals(known$rows, known$cols, c(farms = 100, mills = 50), known = seen))
#' @export
totals <- function(rows, cols = NULL, output = NULL, known = NULL, loops = TRUE, groups = NULL,
                   group_flows = NULL, ..., balance = "error", inventories = NULL, exports = NULL,
                   imports = NULL) {
  check_dots_empty(...)
  check_choice(balance, c("error", "rescale", "outside"), "balance")
  if (missing(rows)) rows <- NULL
  frame <- totals_frame(list(rows = rows, cols = cols, output = output))
  x <- new_totals(
    by_node(rows, frame, "rows"), by_node(cols, frame, "cols"), frame$nodes,
    economy_accounts(frame, output, inventories, exports, imports)
  )
  add_knowledge(balance_totals(x, balance), known, loops, groups, group_flows)
}

#' @param given List of `rows`, `cols` and `output`, as the user gave them.
#' @return List of `n` and `nodes`, taken from the first that has names.
#' @noRd
totals_frame <- function(given) {
  if (is.null(given$rows) && is.null(given$cols)) {
    abort("argument", "Give `rows`, `cols` or both.")
  }
  given <- without_nulls(given)
  given <- Map(as_numeric_vector, given, names(given))
  n <- length(given[[1L]])
  named <- Filter(function(x) !is.null(names(x)) && length(x) == n, given)
  nodes <- if (length(named)) {
    check_node_names(names(named[[1L]]), paste0("`", names(named)[1L], "`"))
  }
  list(n = n, nodes = nodes)
}

#' Totals, without checks
#' @param rows,cols Double vectors; one may be `NULL`.
#' @param nodes Character vector, or `NULL`.
#' @param facts Named list: further fields, such as `output`, `country` or `nonliving`.
#' @return A `rankinf_totals`.
#' @noRd
new_totals <- function(rows, cols, nodes = NULL, facts = list()) {
  fields <- list(n = length(rows %||% cols), nodes = nodes, rows = rows, cols = cols)
  new_known(c(fields, without_nulls(facts)), "rankinf_totals")
}

# Rows and columns whose sums differ by less than this share are taken to agree: it is about what
# rounding to seven digits, as in single precision, leaves.
balance_tolerance <- 1e-6

#' @param x A `rankinf_totals`.
#' @inheritParams totals
#' @return `x`, with rows and columns of one sum.
#' @noRd
balance_totals <- function(x, balance) {
  sums <- c(sum(x$rows), sum(x$cols))
  if (!all(is.finite(sums))) abort("overflow", "The totals are too large to add up.")
  if (is.null(x$rows) || is.null(x$cols)) return(x)
  gap <- sums[1L] - sums[2L]
  if (abs(gap) > balance_tolerance * max(sums)) {
    if (balance == "outside") return(add_outside_node(x, gap))
    if (balance == "error" || min(sums) == 0) {
      abort(
        "totals", "`rows` add up to ", format_number(sums[1L], 10L), " but `cols` to ",
        format_number(sums[2L], 10L), ", and every flow counts once in each. Use ",
        "`balance = \"rescale\"` to scale `cols`, or `balance = \"outside\"` to add a node for ",
        "the rest of the world."
      )
    }
  }
  if (abs(gap) > sum_rounding * sums[1L]) x$cols <- x$cols * (sums[1L] / sums[2L])
  x
}

#' @param x A `rankinf_totals`.
#' @param gap Number: the sum of rows less that of columns.
#' @return `x` with one more node. In an economy its output is its one flow.
#' @noRd
add_outside_node <- function(x, gap) {
  x$nodes <- check_node_names(c(node_labels(x), "(outside)"), "The list of nodes")
  x$n <- x$n + 1L
  added <- c(
    rows = max(-gap, 0), cols = max(gap, 0), output = abs(gap), inventories = 0, exports = 0,
    imports = 0
  )
  for (field in intersect(names(added), names(x))) x[[field]] <- c(x[[field]], added[[field]])
  x
}

#' @export
flow_operator.rankinf_totals <- function(known, fit = FALSE) {
  if (fit && knows_more(known)) return(fit_totals(known))
  fill_operator(
    by_node(known$rows, known, "rows", negative = is_economy(known)),
    by_node(known$cols, known, "cols", negative = is_economy(known))
  )
}

#' @export
as.data.frame.rankinf_totals <- function(x, ...) {
  columns <- c(
    "country", "year", "sector", "groups", "rows", "cols", "output", "inventories", "exports",
    "imports"
  )
  columns <- without_nulls(unclass(upgrade(x))[intersect(columns, names(x))])
  list2DF(c(list(node = node_labels(x)), lapply(columns, rep_len, x$n)))
}

#' @export
print.rankinf_totals <- function(x, ...) {
  cat(
    "Totals of ", count_of(upgrade(x)$n, "node"), "; the flows add up to ",
    format_number(sum(x$rows %||% x$cols)), "\n",
    if (knows_more(x)) paste0("Also known: ", toString(knowledge_phrases(x)), "\n"),
    sep = ""
  )
  print_rows(utils::head(as.data.frame(x)), x$n)
  invisible(x)
}

#' @param x Should be totals.
#' @return `x`, in the current layout.
#' @noRd
check_totals <- function(x) {
  if (!is_totals(x)) {
    abort(
      "argument", "`x` must come from totals() or as_totals(), not be ", describe(x), ".",
      if (is_collection(x)) " Take one table of the panel with x[[1]]."
    )
  }
  upgrade(x)
}
