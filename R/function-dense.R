# A function of a dense matrix. Each route returns a list of `value` and `error`, an estimate of
# the absolute error, or `NULL` if it does not apply.

#' @param a Square double matrix.
#' @param f Function of one number.
#' @param tol Number: the relative error to aim for.
#' @return Double matrix: `f(a)`.
#' @noRd
dense_function <- function(a, f, tol) {
  if (identical(f, exp) && min(a) >= 0) {
    value <- diag(nrow(a)) + exp(log_expm1_matrix(a))
  } else {
    fit <- best_route(a, f, tol)
    if (is.null(fit) || relative_error(fit) > 1e-3) {
      abort(
        "convergence", "This matrix has repeated or nearly repeated eigenvalues without a full ",
        "set of eigenvectors, so `f` must be analytic around them. It is not, or varies too fast."
      )
    }
    if (relative_error(fit) > tol) {
      warn(
        "accuracy", "The matrix function has a relative error of about ",
        format_number(relative_error(fit), 2L), ". Raise `tol` to accept it."
      )
    }
    value <- real_part(fit$value)
  }
  if (!all(is.finite(value))) {
    abort(
      "overflow", "Entries exceed the largest number that R can hold. Scale inside `f`, or see ",
      "`log = TRUE` in communicability()."
    )
  }
  value
}

#' @param fit What a route returns.
#' @return Number: its error over its size; `Inf` if there is no result.
#' @noRd
relative_error <- function(fit) {
  if (is.null(fit) || !is.finite(fit$error) || anyNA(fit$value)) return(Inf)
  size <- max(rowSums(abs(fit$value)))
  # A result of zero, such as a high power of an acyclic network, has no size to judge by.
  if (size <= 10 * fit$error && fit$error < 1e-12) fit$error else fit$error / max(size, 1e-300)
}

#' The first route that reaches `tol`, or else the best
#' @param a Square double or complex matrix.
#' @inheritParams dense_function
#' @return What a route returns.
#' @noRd
best_route <- function(a, f, tol) {
  # eigen() would take a matrix of tiny entries for symmetric.
  spectrum <- eigen(a, symmetric = all(a == Conj(t(a))))
  noise <- nrow(a) * .Machine$double.eps * max(abs(spectrum$values))
  spectrum$values[abs(spectrum$values) < noise] <- 0
  best <- NULL
  for (route in list(by_eigenvectors, by_taylor_series, by_splitting)) {
    fit <- route(a, f, spectrum, tol)
    if (relative_error(fit) < relative_error(best)) best <- fit
    if (relative_error(best) <= tol) break
  }
  best
}

#' @inheritParams best_route
#' @param spectrum What `eigen()` returns for `a`.
#' @return What a route returns.
#' @noRd
by_eigenvectors <- function(a, f, spectrum, tol) {
  values <- finite_values(f, spectrum$values)
  vectors <- spectrum$vectors
  inverse <- if (all(a == Conj(t(a)))) Conj(t(vectors)) else try_inverse(vectors)
  if (is.null(inverse)) return(NULL)
  condition <- sqrt(sum(abs(inverse)^2))
  if (!isTRUE(condition < 1e12)) return(NULL)
  list(
    value = vectors %*% (values * inverse),
    error = 4 * .Machine$double.eps * condition * max(abs(values))
  )
}

#' @param a Square double or complex matrix.
#' @return Its inverse, or `NULL` if it is singular.
#' @noRd
try_inverse <- function(a) tryCatch(solve(a), error = function(e) NULL)

#' One Taylor series around the middle of the spectrum
#'
#' The coefficients come from values of `f` on a circle of radius `R`, so each term has an error of
#' about `eps max|f| |B^k| / R^k`, with `B` the shifted matrix. The circle with the least is used.
#' @inherit by_eigenvectors
#' @noRd
by_taylor_series <- function(a, f, spectrum, tol) {
  values <- spectrum$values
  centre <- mean(range(Re(values)))
  if (is.complex(a)) centre <- complex(real = centre, imaginary = mean(range(Im(values))))
  b <- a - diag(centre, nrow(a))
  size <- max(rowSums(abs(b)))
  least <- max(1.05 * abs(values - centre), 1e-6 * min(size, 1))
  growth <- log_power_norms(b, 256L)
  best <- list(error = Inf)
  for (radius in exp(seq(log(least), log(max(4 * size, 1)), length.out = 40L))) {
    series <- circle_series(f, centre, radius)
    if (is.null(series)) next
    reach <- exp(growth - log(radius) * (seq_along(growth) - 1))
    error <- series$noise * sum(reach)
    if (error < best$error) best <- c(series, list(radius = radius, error = error, reach = reach))
  }
  if (!is.finite(best$error)) return(NULL)
  terms <- best$coefficients * (abs(best$coefficients) > best$noise / 4)
  terms <- terms[seq_len(max(1L, which(abs(terms) * best$reach > best$noise / 1000)))]
  if (!is.complex(a)) terms <- Re(real_part(terms))
  list(value = matrix_polynomial(b / best$radius, terms), error = best$error)
}

#' @param b Square matrix.
#' @param count Integer.
#' @return Double vector: estimates of `log(norm(b^k))` for `k` from 0 to `count - 1`.
#' @noRd
log_power_norms <- function(b, count) {
  v <- cbind(1, cpp_random_signs(nrow(b), 1L) * sqrt(seq_len(nrow(b)) / nrow(b)))
  logs <- c(0, rep(-Inf, count - 1L))
  for (k in seq_len(count - 1L)) {
    v <- b %*% v
    size <- max(abs(v))
    if (size == 0) break
    v <- v / size
    logs[k + 1L] <- logs[k] + log(size)
  }
  logs
}

#' Taylor coefficients by Cauchy's formula
#' @param f Function of one number.
#' @param centre,radius Numbers: the circle.
#' @return List of 256 `coefficients` of `f(centre + radius * z)` and their `noise`; `NULL` if
#'   negative powers show that `f` is not analytic in the disc.
#' @noRd
circle_series <- function(f, centre, radius) {
  values <- function_values(f, centre + radius * exp(2i * pi * (0:511) / 512))
  if (!all(is.finite(values))) return(NULL)
  coefficients <- stats::fft(values) / 512
  noise <- max(abs(coefficients[257:512]), .Machine$double.eps * max(abs(values)))
  if (!isTRUE(noise <= 1e-13 * max(abs(values)))) return(NULL)
  list(coefficients = coefficients[1:256], noise = noise)
}

#' A polynomial by the rule of Paterson and Stockmeyer: `2 sqrt(degree)` products
#' @param b Square matrix.
#' @param terms Vector of coefficients, from the constant on.
#' @return A matrix like `b`.
#' @noRd
matrix_polynomial <- function(b, terms) {
  width <- min(ceiling(sqrt(length(terms))), 8L)
  powers <- list(diag(nrow(b)), b)
  for (k in seq_len(width - 1L)) powers[[k + 2L]] <- powers[[k + 1L]] %*% b
  value <- NULL
  for (block in rev(split(terms, (seq_along(terms) - 1L) %/% width))) {
    value <- if (is.null(value)) 0 else value %*% powers[[width + 1L]]
    for (k in seq_along(block)) value <- value + block[k] * powers[[k]]
  }
  value
}

#' Two smaller problems, split at the widest gap in the spectrum
#'
#' For an `f` with a singularity among the eigenvalues. The sign function of the matrix gives the
#' invariant subspace on each side of the gap.
#' @inherit by_eigenvectors
#' @noRd
by_splitting <- function(a, f, spectrum, tol) {
  sides <- lapply(c(1, -1i), function(turn) sort(Re(turn * spectrum$values)))
  gaps <- vapply(sides, function(side) max(0, diff(side)), numeric(1L))
  if (max(gaps) <= 1e-4 * max(abs(a))) return(NULL)
  way <- which.max(gaps * c(2, 1))
  below <- which.max(diff(sides[[way]]))
  n <- nrow(a)
  sign <- matrix_sign(list(1, -1i)[[way]] * a - diag(mean(sides[[way]][below + 0:1]), n))
  if (is.null(sign)) return(NULL)
  whole <- list(value = 0, error = 0)
  for (side in list(c(-1, below), c(1, n - below))) {
    projector <- (diag(n) + side[1L] * sign) / 2
    basis <- svd(projector, nu = side[2L], nv = 0L)$u
    part <- best_route(Conj(t(basis)) %*% a %*% basis, f, tol)
    if (is.null(part)) return(NULL)
    condition <- max(rowSums(abs(projector)))
    whole$value <- whole$value + basis %*% part$value %*% (Conj(t(basis)) %*% projector)
    whole$error <- whole$error +
      condition * (part$error + condition * .Machine$double.eps * max(abs(part$value)))
  }
  whole
}

#' @param a Square matrix without eigenvalues on the imaginary axis.
#' @return Its sign function, by Newton's iteration; `NULL` if that fails.
#' @noRd
matrix_sign <- function(a) {
  a <- a / max(abs(a))
  for (step in seq_len(100L)) {
    inverse <- try_inverse(a)
    if (is.null(inverse)) break
    change <- max(abs(inverse - a))
    a <- (a + inverse) / 2
    if (change <= 1e-9 * max(abs(a))) return(a)
  }
  NULL
}
