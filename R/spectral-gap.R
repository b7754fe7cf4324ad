#' The spectral gap
#'
#' How far the largest eigenvalue of the flows stands above the rest. The rank-1 formula keeps one
#' eigenvalue, so it tends to do better where the gap is wide. With eigenvalues in order of modulus,
#' the relative gap is \eqn{1 - |\lambda_2| / |\lambda_1|}{1 - |l2| / |l1|} and the absolute gap is
#' \eqn{|\lambda_1| - |\lambda_2|}{|l1| - |l2|}. Bartolucci et al. use both.
#'
#' Both gaps are 0 if the leading part of the network is bipartite or otherwise periodic, if two
#' parts tie for the lead, or if there is no cycle. For an [io_table()] the matrix is that of the
#' flows divided by output.
#'
#' Each strong component is solved by itself: in full up to 300 nodes, and otherwise by the
#' restarted Arnoldi iteration of [RSpectra::eigs()], which needs only products.
#'
#' @param type String: `"relative"` or `"absolute"`.
#' @param tol Number: the residual to reach in the iteration, relative to the eigenvalues. A
#'   warning says if it is not reached.
#' @inheritParams spectral_radius
#' @inherit spectral_radius return
#' @seealso [spectral_radius()], [compare_methods()]
#' @examples
#' spectral_gap(igraph::make_full_graph(11))
#' spectral_gap(igraph::make_graph("Zachary"), type = "absolute")
#' spectral_gap(wiod_usa[c("USA_2000", "USA_2014")])
#' @export
spectral_gap <- function(x, type = "relative", weights = NULL, directed = NULL, ..., tol = 1e-8) {
  check_choice(type, c("relative", "absolute"), "type")
  tol <- check_number(tol, "tol", 1e-14, 0.1)
  input <- list(weights = weights, directed = directed, ...)
  gap <- function(table) {
    moduli <- top_moduli(spectral_operator(known_of(table, input)), tol)
    (moduli[1L] - moduli[2L]) * if (type == "relative") reciprocal(moduli[1L]) else 1
  }
  map_numbers(x, gap)
}

#' @param values Double or complex vector.
#' @return Two doubles: the largest moduli, filled up with zeros.
#' @noRd
largest_two <- function(values) sort(c(Mod(values), 0, 0), decreasing = TRUE)[1:2]

#' @param op A `rankinf_operator`.
#' @param tol Number.
#' @return Two doubles: the largest moduli of its eigenvalues, counting repeats.
#' @noRd
top_moduli <- function(op, tol) {
  if (op$n == 0L) return(c(0, 0))
  a <- op_entries(op)
  if (is.null(a)) return(block_moduli(op, tol))
  parts <- cpp_components(op_native(op_prepare(op)))
  # The eigenvalue of a component of one node is its loop, which is also its bound.
  sizes <- tabulate(parts$member)
  top <- largest_two(parts$bound[sizes == 1L])
  for (k in intersect(order(parts$bound, decreasing = TRUE), which(sizes > 1L))) {
    if (parts$bound[k] <= top[2L] * (1 + sum_rounding)) break
    nodes <- which(parts$member == k)
    part <- stored_operator(stored_flows(a[nodes, nodes]), length(nodes))
    # The whole spectrum of a periodic matrix repeats around the circle, which stalls an iteration.
    periodic <- parts$period[k] > 1L && !op$signed
    moduli <- if (periodic) rep(radius_bounds(part, tol)[2L], 2L) else block_moduli(part, tol)
    top <- largest_two(c(top, moduli))
  }
  top
}

# Up to the first of these numbers of nodes, all eigenvalues take less time than an iteration. Up to
# the second they take a few seconds, and so are the way out if the iteration fails.
quick_spectrum_limit <- 300L
dense_spectrum_limit <- 1500L

#' @inherit top_moduli
#' @noRd
block_moduli <- function(op, tol) {
  op <- op_prepare(op)
  if (op$n > dense_spectrum_limit) return(loosened_moduli(op, tol))
  moduli <- if (op$n > quick_spectrum_limit) iterated_moduli(op, tol, restarts = 30L)
  if (!is.null(moduli)) return(moduli)
  a <- op_dense(op)
  largest_two(eigen(a, symmetric = all(a == t(a)), only.values = TRUE)$values)
}

#' Iterate to `tol`, or else, with a warning, to a tolerance that can be reached
#' @inherit top_moduli
#' @noRd
loosened_moduli <- function(op, tol) {
  for (reached in c(tol, Filter(function(looser) looser > tol, c(1e-6, 1e-4, 1e-2, 1)))) {
    moduli <- iterated_moduli(op, reached, restarts = 150L)
    if (is.null(moduli)) next
    if (reached > tol) {
      warn(
        "accuracy", "The second eigenvalue has close neighbours, and was found only to a residual ",
        "of ", format_number(reached, 2L), ". Raise `tol` to accept it."
      )
    }
    return(moduli)
  }
  abort("convergence", "The iteration for the two largest eigenvalues failed.")
}

# Behind the first, eigenvalues of a directed network often crowd around a circle. An iteration that
# seeks only two can then settle on a pair just inside it, so it seeks more, in a basis of this
# size.
sought_eigenvalues <- 8L
eigenvalue_basis <- 48L

#' @param restarts Integer: the most to make.
#' @inheritParams top_moduli
#' @return As `top_moduli()`, or `NULL` if the iteration does not converge.
#' @noRd
iterated_moduli <- function(op, tol, restarts) {
  options <- list(tol = tol, maxitr = restarts, ncv = eigenvalue_basis, retvec = FALSE)
  multiply <- function(v, ...) op_multiply(op, v)
  found <- tryCatch(
    suppressWarnings(RSpectra::eigs(multiply, sought_eigenvalues, n = op$n, opts = options)),
    "C++Error" = function(e) NULL
  )
  if (isTRUE(found$nconv >= sought_eigenvalues)) largest_two(found$values)
}
