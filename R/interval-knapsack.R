# Bounds on the indirect part y = A (b + y) over all matrices of a model. If bounds on y hold, so do
# the largest and the least that A can make of them, so every round may be the last.

# Bounds are widened by this share, for the rounding of totals and products.
bounds_margin <- 1e-10

#' @param model A model.
#' @param rhs Double vector, of any sign.
#' @return List of `lower` and `upper`, double vectors.
#' @noRd
signed_bounds <- function(model, rhs) {
  gain <- knapsack_bounds(model, pmax(rhs, 0))
  loss <- knapsack_bounds(model, pmax(-rhs, 0))
  list(lower = gain$lower - loss$upper, upper = gain$upper - loss$lower)
}

#' @param rhs Double vector, not negative.
#' @inherit signed_bounds
#' @noRd
knapsack_bounds <- function(model, rhs) {
  if (!any(rhs > 0)) return(list(lower = rhs, upper = rhs))
  ones <- rep(1, length(rhs))
  most <- largest_product(model, ones)
  least <- pmax(-largest_product(model, -ones), 0)
  budget <- score_budget(model, most > 0, rhs)
  lower <- min(rhs) * least / max(1 - min(least), 1e-6)
  upper <- max(rhs) * first_ceiling(model, most, search = is.null(budget))
  for (round in seq_len(round_limit(length(rhs)))) {
    before <- c(lower, upper)
    lower <- pmax(lower, -largest_product(model, -(rhs + lower)))
    if (!is.null(budget)) {
      spare <- max(budget$total - sum(budget$price * lower), 0)
      upper <- pmin(upper, lower + spare * reciprocal(budget$price))
    }
    upper <- pmin(upper, upper_product(model, rhs + upper))
    moved <- abs(c(lower, upper) - before)
    width <- pmin(upper - lower, lower + max(rhs))
    if (max(lower) > 1e100 || !any(moved > 1e-6 * width + 1e-12 * lower, na.rm = TRUE)) break
  }
  list(lower = lower * (1 - bounds_margin), upper = upper * (1 + bounds_margin))
}

#' @param n Integer: the number of nodes.
#' @return Integer: how many rounds are worth their time.
#' @noRd
round_limit <- function(n) as.integer(min(1000, max(40, 1e6 / n)))

#' @param model A model.
#' @param v Double vector, not negative; it may hold `Inf`.
#' @return Double vector: as `largest_product()`, and `Inf` for rows that can reach an `Inf`.
#' @noRd
upper_product <- function(model, v) {
  boundless <- v > 1e150
  product <- largest_product(model, replace(v, boundless, 0))
  if (any(boundless)) product[largest_product(model, as.double(boundless)) > 0] <- Inf
  product
}

#' A limit on a weighted sum of the scores
#'
#' With `w = 1 / left`, column sums give `q >= A' w` for every matrix of the model. So
#' `sum((w - q) y) <= sum(q b)`. For upstreamness, `w - q` is value added.
#' @param live Logical vector: the rows that are not zero.
#' @inheritParams knapsack_bounds
#' @return List of `price` (`w - q`, and 0 for other rows) and `total`; `NULL` unless all live rows
#'   have a positive price.
#' @noRd
score_budget <- function(model, live, rhs) {
  if (is.null(model$capacity)) return(NULL)
  w <- reciprocal(model$left * live)
  q <- model$right * model$capacity
  if (!is.null(model$fixed)) q <- q + op_multiply(op_transpose(model$fixed), w)
  price <- (w - q) * live
  if (all(price >= 1e-6 * w)) list(price = price, total = sum(q * rhs) * (1 + bounds_margin))
}

#' An upper bound to start from, for `b = 1`
#' @param model A model.
#' @param most Double vector: the largest row sums.
#' @param search Flag: whether to search for one where row sums give none.
#' @return Double vector, with `Inf` where there is none.
#' @noRd
first_ceiling <- function(model, most, search) {
  if (max(most) < 1 - 1e-12) return(most / (1 - max(most)))
  none <- ifelse(most > 0, Inf, 0)
  if (!search) return(none)
  # Sum the series of the worst case. Once its terms are below e < 1, the certificate applies.
  y <- most
  for (round in seq_len(round_limit(length(y)))) {
    before <- y
    y <- upper_product(model, 1 + y)
    term <- replace(y - before, y > 1e12, Inf)
    y[y > 1e12] <- Inf
    if (max(0, term[is.finite(term)]) < 0.01) break
  }
  boundless <- term > 0.99
  for (round in seq_len(round_limit(length(y)))) {
    wider <- boundless | largest_product(model, as.double(boundless)) > 0
    if (sum(wider) == sum(boundless)) {
      return(replace(y / (0.999 - max(0, term[!boundless])), boundless, Inf))
    }
    boundless <- wider
  }
  none
}
