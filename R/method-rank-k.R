# Rank k replaces A by A V V', where V is an orthonormal basis of b, A b, ..., A^(k-1) b. The
# resolvent of that matrix is I + A V (I - V' A V)^-1 V'.

#' @param system A system.
#' @param settings List with `rank`.
#' @return List of `indirect` and `details`.
#' @noRd
method_rank_k <- function(system, settings) {
  start <- rep_len(times(system$rhs, system$active %||% 1), system$operator$n)
  projection <- arnoldi_projection(system$operator, start, settings$rank)
  weights <- projected_resolvent(system, projection) %*% crossprod(projection$basis, start)
  flow <- drop(projection$image %*% weights)
  list(
    indirect = if (never_negative(system)) pmax(flow, 0) else flow,
    details = list(products = ncol(projection$basis))
  )
}

#' Project an operator on a Krylov space, by Arnoldi's method
#'
#' Takes at most `rank` products, and stops early if the space is invariant.
#' @param op A `rankinf_operator` for `A`.
#' @param start Double vector of length `op$n`. If it is zero, the matrices have no columns.
#' @param rank Integer: the largest size of the basis.
#' @return List of the matrices `basis` (`V`, orthonormal, starting with `start` over its length),
#'   `image` (`A V`) and `projected` (`V' A V`), and the flag `invariant`: whether `A` maps the
#'   space into itself, so that `F(A) start` is exact.
#' @noRd
arnoldi_projection <- function(op, start, rank) {
  op <- op_prepare(op)
  basis <- image <- matrix(0, op$n, 0L)
  direction <- new_direction(basis, start)
  while (!is.null(direction) && ncol(basis) < min(rank, op$n)) {
    product <- op_multiply(op, direction)
    if (!all(is.finite(product))) abort_overflow(list())
    basis <- cbind(basis, direction, deparse.level = 0L)
    image <- cbind(image, product, deparse.level = 0L)
    direction <- new_direction(basis, product)
  }
  list(
    basis = basis, image = image, projected = crossprod(basis, image),
    invariant = is.null(direction)
  )
}

#' @param basis Matrix with orthonormal columns.
#' @param v Double vector.
#' @return The part of `v` outside their span, at length 1; `NULL` if that is only rounding.
#' @noRd
new_direction <- function(basis, v) {
  largest <- max(0, abs(v))
  if (largest == 0) return(NULL)
  v <- v / largest
  before <- sqrt(sum(v^2))
  # One pass of Gram-Schmidt loses orthogonality when most of v cancels; two do not.
  for (pass in 1:2) v <- v - drop(basis %*% crossprod(basis, v))
  after <- sqrt(sum(v^2))
  if (after > 1e-13 * before) v / after
}

#' @param system A system.
#' @param projection What `arnoldi_projection()` returns.
#' @return The matrix `(I - V' A V)^-1`, if its series converges.
#' @noRd
projected_resolvent <- function(system, projection) {
  projected <- projection$projected
  size <- ncol(projected)
  if (size == 0L) return(projected)
  radius <- max(Mod(eigen(projected, only.values = TRUE)$values))
  if (radius < 1 - 1e-13) return(solve(diag(size) - projected, tol = 0))
  if (projection$invariant) {
    # Rounding can move the eigenvalues of a long chain far from zero, so the solver decides.
    method_exact(system, list(tol = 0.1))
    return(solve(diag(size) - projected, tol = 0))
  }
  abort(
    "approximation", "The projection of rank ", size, " diverges", in_table(system$known),
    ": its spectral radius is ", format_number(radius), ", and must be below 1. The true series ",
    "may still converge. ", system$estimate_advice, "Use a higher `rank`, or `method = \"exact\"`.",
    data = list(radius = radius)
  )
}
