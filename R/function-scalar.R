# A user's function of one number: its values, and its slope from zero.

#' @param f Function of one number.
#' @param z Double or complex vector.
#' @return Vector of its values, which need not be finite.
#' @noRd
function_values <- function(f, z) {
  values <- tryCatch(suppressWarnings(lapply(z, f)), error = function(e) {
    abort(
      "argument", "`f` failed: ", conditionMessage(e), ". It must take one number",
      if (is.complex(z)) ", which is complex when the matrix is not symmetric", "."
    )
  })
  values <- if (all(lengths(values) == 1L)) unlist(values, use.names = FALSE)
  if (!typeof(values) %in% c("double", "integer", "logical", "complex")) {
    abort("argument", "`f` must return one number for one number.")
  }
  values + 0
}

#' @inheritParams function_values
#' @return Vector of its values, all finite.
#' @noRd
finite_values <- function(f, z) {
  values <- function_values(f, z)
  bad <- which(!is.finite(values))[1L]
  if (is.na(bad)) return(values)
  infinite <- is.infinite(values[bad])
  abort(
    if (infinite) "overflow" else "value", "`f` is ", format(values[bad]), " at the eigenvalue ",
    format(z[bad], digits = 6L), ", but must be finite. ",
    if (infinite) "Scale inside `f`, or see `log = TRUE` in communicability()." else "Change `f`."
  )
}

#' @param f Function of one number.
#' @param z Double vector.
#' @return Double vector of its values, all finite.
#' @noRd
real_values <- function(f, z) real_part(finite_values(f, z))

#' @param x Double or complex vector or matrix.
#' @return `Re(x)`, if the rest is only rounding.
#' @noRd
real_part <- function(x) {
  if (is.complex(x) && max(abs(Im(x))) > 1e-6 * max(abs(x), 1e-6)) {
    abort("value", "`f` of this matrix is complex. `f` must be real at its real eigenvalues.")
  }
  Re(x)
}

#' `(f(xi) - f(0)) / xi`, without the cancellation near 0
#'
#' The quotient is interpolated from points where it is well conditioned, on ever shorter intervals
#' until the interpolant gives back values of `f` within rounding.
#' @param f Function of one number.
#' @param xi Number.
#' @return A number.
#' @noRd
slope_from_zero <- function(f, xi) {
  ends <- real_values(f, c(0, xi))
  widths <- 2^-(0:60)
  for (width in widths[widths > 64 * abs(xi)]) {
    slope <- interpolate_slope(f, ends[1L], xi, width)
    if (!is.null(slope)) return(slope)
  }
  if (xi == 0) {
    abort("value", "The rank-1 matrix has xi = 0, so `f` needs a derivative at 0, but has none.")
  }
  (ends[2L] - ends[1L]) / xi
}

#' The barycentric formula on Chebyshev points
#' @inheritParams slope_from_zero
#' @param origin,width Numbers: `f(0)`, and half the length of the interval around 0.
#' @return A number, or `NULL` if `f` is not smooth enough on the interval.
#' @noRd
interpolate_slope <- function(f, origin, xi, width) {
  angles <- pi * (seq_len(16L) - 0.5) / 16
  z <- width * cos(angles)
  checks <- c(xi, width / 64, width / 2)
  values <- tryCatch(real_values(f, c(checks, z)), rankinf_error = function(e) NULL)
  if (is.null(values)) return(NULL)
  weights <- c(1, -1) * sin(angles) / outer(z, checks, "-")
  slopes <- colSums(weights * (values[-(1:3)] - origin) / z) / colSums(weights)
  misfit <- max(abs(origin + slopes * checks - values[1:3]))
  if (misfit <= 50 * .Machine$double.eps * max(abs(values))) slopes[1L]
}
