#' Any function of the flow matrix
#'
#' `F(W)` for a function `f` of one number, in the sense of its power series: `f = exp` gives the
#' matrix exponential, not the exponential of each entry. To scale `W`, scale inside `f`.
#'
#' With `r`, `c` and `xi` as in [rankinf-methods], the rank-1 form is
#' `f(0) I + (f(xi) - f(0)) / (xi sum(r)) r c'`, held as two vectors. Near `xi = 0` the quotient is
#' interpolated, so it keeps its digits and tends to `f'(0)`. The rank-k form is `f` of `W V V'`,
#' held as `2 * rank` vectors. Its row sums approach the exact ones as `rank` grows; single entries
#' need not.
#'
#' The exact and `"maxent"` forms are dense, for up to 3,000 nodes. For larger networks see
#' [communicability()], [diffusion_centrality()] and [resolvent()]. A symmetric matrix needs `f`
#' only at its real eigenvalues. Any other may have complex ones, so `f` must take complex numbers.
#' If its eigenvectors are nearly dependent, as in any acyclic network, `f` must also be analytic
#' around the eigenvalues: its Taylor series is then found by Cauchy's formula.
#'
#' `f` is evaluated as it is. With `function(z) 1 / (1 - z)` you get the inverse even where the
#' series diverges, which [resolvent()] refuses. `method = "truncated"` does not apply.
#'
#' @param f A function from one number to one number, or its name.
#' @param tol Number: the error to allow in an exact form, relative to its largest entries. A
#'   warning says if the estimated error is greater.
#' @inheritParams resolvent
#' @return A [rankinf_matrix].
#' @family matrix functions
#' @examples
#' karate <- igraph::make_graph("Zachary")
#' odd_walks <- matrix_function(karate, function(z) sinh(0.2 * z))
#' odd_walks[1:3, 1:3]
#' matrix_function(as_totals(karate), function(z) sinh(0.2 * z))[1:3, 1:3]
#' @export
matrix_function <- function(x, f, method = "auto", weights = NULL, directed = NULL, ...,
                            rank = NULL, tol = 1e-10) {
  if (missing(f)) f <- NULL
  if (is.character(f)) f <- get0(check_string(f, "f"), parent.frame(), "function", ifnotfound = f)
  if (!is.function(f)) {
    abort("argument", "`f` must be a function of one number, such as exp, not ", describe(f), ".")
  }
  if (identical(method, "truncated")) {
    abort("argument", "A function alone has no series to truncate. Give the polynomial as `f`.")
  }
  settings <- method_settings(method, rank, tol = tol)
  input <- list(weights = weights, directed = directed, ...)
  with_system(x, input, node_influence_system, settings, function(system, settings) {
    new_matrix(function_form(system, settings, f), system$known, "Matrix function", settings$method)
  })
}

#' @param system A system that holds `known`.
#' @param settings What `method_settings()` returns, with the method resolved.
#' @param f Function of one number.
#' @return A form for `new_matrix()`.
#' @noRd
function_form <- function(system, settings, f) {
  op <- system$operator
  if (op$n == 0L) return(dense_form(matrix(0, 0L, 0L)))
  formula <- rank1_formula(system, settings)
  if (!is.null(formula)) {
    fit <- rank1_fit(system, formula)
    if (!is.finite(fit$xi + fit$total)) abort_overflow(system)
    slope <- if (fit$total == 0) 0 else slope_from_zero(f, fit$xi)
    return(low_rank_form(real_values(f, 0), fit$r * slope, fit$c * reciprocal(fit$total)))
  }
  if (settings$method == "rank_k") {
    projection <- project_from_ones(system, settings)
    slope <- upper_right_block(projection$projected, function(m) dense_function(m, f, settings$tol))
    return(low_rank_form(real_values(f, 0), projection$image %*% slope, projection$basis))
  }
  if (op$n > dense_function_limit) {
    abort(
      "limit", "An exact matrix function is dense, and ", count_of(op$n, "node"), " are more than ",
      format_count(dense_function_limit), ". Use `method = \"rank1\"`, or communicability(), ",
      "diffusion_centrality() or resolvent(), which are exact at any size."
    )
  }
  dense_form(dense_function(op_dense(op), f, settings$tol))
}
