# From totals to the flows of greatest entropy; src/core/entropy-fit.h has the method.

# The error of a sum is judged against its size plus this share of the largest sum, as a small sum
# cannot be met more closely than the rounding of the large ones that it crosses.
crossing_share <- 1e-3

#' @param x A `rankinf_totals` with at least one node.
#' @return A `fitted_operator`.
#' @noRd
fit_totals <- function(x) {
  gaps <- open_totals(x)
  counts <- c(rows = x$n, cols = x$n, blocks = length(gaps$total$blocks))
  layout <- fill_layout(gaps$cells, gaps$groups, as.integer(sqrt(counts[["blocks"]])))
  # The core takes all sums in one vector, with NA for those that are free. The one block of totals
  # without groups is free, as the rows already fix it.
  given <- setdiff(names(gaps$open), if (counts[["blocks"]] == 1L) "blocks")
  joined <- function(sums, absent) {
    sides <- lapply(names(counts), function(side) {
      if (side %in% given) sums[[side]] else rep(absent, counts[[side]])
    })
    unlist(sides)
  }
  by_side <- function(values) split(values, rep(factor(names(counts), names(counts)), counts))
  target <- joined(gaps$open, NA_real_)
  largest <- max(abs(c(gaps$total$rows, gaps$total$cols)), .Machine$double.xmin)
  size <- pmax(abs(joined(gaps$total, 0)), target, na.rm = TRUE) + crossing_share * largest
  first_cols <- (gaps$open$cols %||% rep(1, x$n)) * reciprocal(sum(gaps$open$cols %||% 1))
  fit <- cpp_entropy_fit(layout, c(rep(1, x$n), first_cols, gaps$open$blocks > 0), target, size)
  if (fit$miss > totals_tolerance) {
    short <- fit$shortfall * (fit$shortfall > least_shortfall * size) * reciprocal(target)
    abort_unfitted(x, by_side(replace(short, is.na(short), 0)))
  }
  fitted_operator(gaps, layout, by_side(fit$factors), fit$tight)
}

# A sum that misses by less than this share of its size is not to blame for a failed fit.
least_shortfall <- 1e-9

#' Name the sums that scaling leaves furthest short: they compete for too little room
#' @param x A `rankinf_totals`.
#' @param short List of `rows`, `cols` and `blocks`: the share of each sum that found no place.
#' @noRd
abort_unfitted <- function(x, short) {
  side <- names(which.max(vapply(short, max, numeric(1L))))
  worst <- max(short[[side]])
  abort_totals(x, side, which(short[[side]] >= worst / 2), paste0(
    "does not fit in the cells that are not known: scaling leaves ", format_number(100 * worst, 2L),
    "% of it without a place. Check the totals against `known`, `loops` and `group_flows`."
  ))
}
