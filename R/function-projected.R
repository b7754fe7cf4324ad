# Functions under rank k. With H = V' A V and g(z) = (f(z) - f(0)) / z, f of the matrix A V V' is
# f(0) I + A V g(H) V'.

#' @param system A system.
#' @param settings List with `rank`.
#' @return What `arnoldi_projection()` returns for a start of ones.
#' @noRd
project_from_ones <- function(system, settings) {
  arnoldi_projection(system$operator, rep(1, system$operator$n), settings$rank)
}

#' `g(H)` without dividing by `H`: it is the upper right block of `f` of `[H I; 0 0]`
#' @param h Square matrix.
#' @param apply_f Function from a matrix to `f` of it.
#' @param corner Number: the multiple of `I` in the lower right block.
#' @return A matrix like `h`.
#' @noRd
upper_right_block <- function(h, apply_f, corner = 0) {
  k <- nrow(h)
  whole <- apply_f(rbind(cbind(h, diag(k)), cbind(0 * h, diag(corner, k))))
  whole[seq_len(k), k + seq_len(k), drop = FALSE]
}

#' @inheritParams project_from_ones
#' @param gain Function from `H` to a list of a matrix `value` and a number `shift`, which stand
#'   for `g(H) = value * exp(shift)`.
#' @param closed Flag: whether to take the diagonal, not the row sums.
#' @return A scaled vector. A count of walks is never negative, so such estimates become 0.
#' @noRd
projected_walks <- function(system, settings, gain, closed = FALSE) {
  projection <- project_from_ones(system, settings)
  g <- gain(projection$projected)
  walks <- if (closed) {
    rowSums(projection$image %*% g$value * projection$basis)
  } else {
    drop(projection$image %*% (g$value %*% colSums(projection$basis)))
  }
  if (!all(is.finite(walks))) abort_overflow(system)
  scaled(pmax(walks, 0), g$shift, list(products = ncol(projection$basis)))
}

#' @param h Square matrix.
#' @return `(exp(H) - I) / H`, as `projected_walks()` takes it.
#' @noRd
exponential_gain <- function(h) {
  shift <- max(0, Re(eigen(h, only.values = TRUE)$values))
  shifted_exp <- function(m) Matrix::as.matrix(Matrix::expm(m - diag(shift, nrow(m))))
  list(value = upper_right_block(h, shifted_exp), shift = shift)
}

#' @param h Square matrix.
#' @param steps Integer.
#' @return `I + H + ... + H^(steps - 1)`, as `projected_walks()` takes it.
#' @noRd
geometric_gain <- function(h, steps) {
  growth <- max(1, Mod(eigen(h, only.values = TRUE)$values))
  shrunk_power <- function(m) {
    power <- diag(nrow(m))
    for (bit in rev(as.logical(intToBits(steps)))) {
      power <- power %*% power
      if (bit) power <- power %*% m / growth
    }
    power
  }
  list(value = upper_right_block(h, shrunk_power, corner = 1), shift = steps * log(growth))
}
