# Numbers beyond the range of a double. A "scaled" vector is a list that stands for
# `value * exp(shift)`; it may also hold `details` for the result.

#' @param value Double vector.
#' @param shift One double, or one for each value.
#' @param details Named list.
#' @return A scaled vector.
#' @noRd
scaled <- function(value, shift = 0, details = list()) {
  list(value = value, shift = rep_len(shift, length(value)), details = details)
}

#' @param logs Double vector of logarithms.
#' @inherit scaled
#' @noRd
scaled_from_logs <- function(logs, details = list()) scaled(rep(1, length(logs)), logs, details)

#' @param x A scaled vector.
#' @param unit One double, or one for each value: the logarithm of the unit.
#' @return Double vector: its values in that unit, infinite where they overflow.
#' @noRd
unscale <- function(x, unit = 0) {
  shift <- x$shift - unit
  moved <- which(shift != 0)
  value <- x$value[moved]
  replace(x$value, moved, sign(value) * exp(log(abs(value)) + shift[moved]))
}

#' @param x A scaled vector, negative at most by rounding.
#' @param base The number 0 or 1.
#' @return Double vector: `log(base + x)`.
#' @noRd
scaled_log <- function(x, base) {
  logs <- log(pmax(x$value, 0)) + x$shift
  if (base == 0) logs else log_add(logs, 0)
}

#' @param a,b Double vectors or matrices.
#' @return `log(exp(a) + exp(b))`, in the shape of `a`.
#' @noRd
log_add <- function(a, b) {
  high <- pmax(a, b)
  replace(high + log1p(exp(-abs(a - b))), high == -Inf, -Inf)
}

#' @param x Double vector.
#' @return The number `log(sum(exp(x)))`.
#' @noRd
log_sum <- function(x) {
  high <- max(-Inf, x)
  if (is.finite(high)) high + log(sum(exp(x - high))) else high
}

#' @param x One double.
#' @return The number `log(expm1(x) / x)`, which is 0 at 0.
#' @noRd
log_expm1_ratio <- function(x) {
  if (x == 0) return(0)
  if (x > 700) x - log(x) else log(expm1(x) / x)
}

#' The product of two square matrices that are held as logarithms
#' @param a,b Double matrices, with `-Inf` for zero.
#' @return The matrix `log(exp(a) %*% exp(b))`.
#' @noRd
log_product <- function(a, b) {
  b <- t(b)
  left <- row_peaks(a)
  right <- row_peaks(b)
  sums <- tcrossprod(exp(a - left), exp(b - right))
  product <- log(sums) + outer(left, right, "+")
  # One scale for a row and one for a column do not suit every cell; the rest get their own.
  faint <- sums < 1e-280
  if (any(faint)) faint <- faint & tcrossprod(a > -Inf, b > -Inf) > 0
  for (i in which(rowSums(faint) > 0)) {
    cells <- which(faint[i, ])
    product[i, cells] <- log_row_sums(b[cells, , drop = FALSE] + rep(a[i, ], each = length(cells)))
  }
  product
}

#' @param a Double matrix of logarithms.
#' @return Double vector: the largest entry of each row, or 0 if none is finite.
#' @noRd
row_peaks <- function(a) {
  peaks <- a[cbind(seq_len(nrow(a)), max.col(a, "first"))]
  replace(peaks, peaks == -Inf, 0)
}

#' @inheritParams row_peaks
#' @return Double vector: `log(rowSums(exp(a)))`.
#' @noRd
log_row_sums <- function(a) {
  peaks <- row_peaks(a)
  peaks + log(rowSums(exp(a - peaks)))
}

#' `log(exp(A) - I)`, entry by entry, for weights of any size
#'
#' Six Taylor terms of `E = exp(A / 2^s) - I`, then `s` times `E <- 2 E + E^2`. Nothing is
#' subtracted, and leaving out `I` keeps light entries from being rounded away beside it.
#' @param a Double matrix without negative entries.
#' @return Double matrix.
#' @noRd
log_expm1_matrix <- function(a) {
  steps <- ceiling(log2(max(rowSums(a)) + nrow(a))) + 6
  small <- log(pmax(a, 0)) - steps * log(2)
  e <- small - log(6)
  for (k in 5:1) e <- log_add(small, log_product(small, e)) - log(k)
  for (k in seq_len(steps)) e <- log_add(e + log(2), log_product(e, e))
  e
}
