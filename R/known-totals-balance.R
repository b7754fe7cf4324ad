# Rows and columns that do not add up to the same number.

#' @inheritParams totals
#' @param given Flag: whether the user gave `tolerance`.
#' @return Nothing.
#' @noRd
check_balance <- function(balance, tolerance, given) {
  check_choice(balance, c("error", "rescale", "outside", "adjust"), "balance")
  check_number(tolerance, "tolerance", min = 0)
  if (given && balance != "adjust") {
    abort("argument", "`tolerance` has no effect without `balance = \"adjust\"`.")
  }
}

# Rows and columns whose sums differ by less than this share are taken to agree: it is about what
# rounding to seven digits, as in single precision, leaves.
balance_tolerance <- 1e-6

#' @param x A `rankinf_totals`.
#' @inheritParams totals
#' @return `x`, with rows and columns of one sum.
#' @noRd
balance_totals <- function(x, balance) {
  sums <- c(sum(x$rows, na.rm = TRUE), sum(x$cols, na.rm = TRUE))
  if (!all(is.finite(sums))) abort("overflow", "The totals are too large to add up.")
  if (is.null(x$rows) || is.null(x$cols) || balance == "adjust") return(x)
  gap <- sums[1L] - sums[2L]
  # Totals that are not known can make up what their side lacks.
  if (anyNA(if (gap > 0) x$cols else x$rows)) return(x)
  if (abs(gap) > balance_tolerance * max(sums)) {
    if (balance == "outside") return(add_outside_node(x, gap))
    if (balance == "error" || min(sums) == 0) abort_unbalanced(x, sums)
  }
  if (abs(gap) > sum_rounding * sums[1L]) x$cols <- x$cols * (sums[1L] / sums[2L])
  x
}

#' @param x A `rankinf_totals`.
#' @param sums Two doubles: the sums of its rows and of its columns.
#' @noRd
abort_unbalanced <- function(x, sums) {
  abort(
    "totals", "`rows` add up to ", format_number(sums[1L], 10L), " but `cols` to ",
    format_number(sums[2L], 10L), ", and every flow counts once in each. ",
    gap_advice(abs(diff(sums)), max(sums), sum(unlist(rounding_errors(x)[c("rows", "cols")]))),
    " Or use `balance = \"rescale\"` to scale `cols`, or `balance = \"outside\"` to add a node ",
    "for the rest of the world."
  )
}

#' @param x A `rankinf_totals`.
#' @param gap Number: the sum of rows less that of columns.
#' @return `x` with one more node. In an economy its output is its one flow. It has links with all.
#' @noRd
add_outside_node <- function(x, gap) {
  x$nodes <- check_node_names(c(node_labels(x), "(outside)"), "The list of nodes")
  x$n <- x$n + 1L
  added <- c(
    rows = max(-gap, 0), cols = max(gap, 0), output = abs(gap), inventories = 0, exports = 0,
    imports = 0
  )
  for (field in intersect(names(added), names(x))) x[[field]] <- c(x[[field]], added[[field]])
  if (is.null(x[["links"]])) return(x)
  inside <- seq_len(x$n - 1L)
  outside <- rep(x$n, x$n - 1L)
  links <- flow_edges(x$links)
  links <- list(from = c(links$from, inside, outside), to = c(links$to, outside, inside))
  x$links <- cells_as_flows(links, x$n)
  for (field in intersect(web_fields, names(x))) x[[field]] <- c(x[[field]], FALSE)
  x
}
