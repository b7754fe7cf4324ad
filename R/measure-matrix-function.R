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
#' The exact and `"maxent"` forms are dense, for up to 3,000 nodes; `f = exp` itself is much the
#' quickest. For larger networks see [communicability()], [diffusion_centrality()] and
#' [resolvent()].
#'
#' A symmetric matrix needs `f` only at its real eigenvalues. Any other may have complex ones, so
#' `f` must take complex numbers. If its eigenvectors are nearly dependent, as in any acyclic
#' network, `f` must also be analytic around the eigenvalues: its Taylor series is then found by
#' Cauchy's formula.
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
  settings <- method_settings(method, rank, tol = tol, job = "matrix")
  input <- list(weights = weights, directed = directed, ...)
  with_system(x, input, node_influence_system, settings, function(system, settings) {
    job <- method_job(settings$method, "matrix")
    form <- if (system$operator$n == 0L) dense_form(base::diag(0)) else job(system, settings, f)
    new_matrix(form, system$known, "Matrix function", settings)
  })
}
