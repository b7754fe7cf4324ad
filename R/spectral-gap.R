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
#' Each strong component is solved by itself: in full up to 300 nodes, and otherwise by restarted
#' Arnoldi iteration, which needs only products.
#'
#' @param type String: `"relative"` or `"absolute"`.
#' @param tol Number: the residual to reach in the iteration, relative to the largest eigenvalue. A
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
  if (inherits(x, "io_panel")) vapply(panel_tables(x), gap, numeric(1L)) else gap(x)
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
  if (!inherits(op, "stored_operator")) return(block_moduli(op, tol))
  a <- Matrix::drop0(Matrix::Diagonal(op$n, op$left) %*% flows_as_matrix(op$flows))
  a <- as_flow_matrix(a, "x")
  part <- igraph::components(pattern_graph(a), mode = "strong")$membership
  members <- split(seq_len(op$n), part)
  alone <- lengths(members) == 1L
  top <- largest_two(Matrix::diag(a)[unlist(members[alone], use.names = FALSE)])
  members <- members[!alone]
  edges <- flow_edges(stored_flows(a))
  a@x <- a@x * (part[edges$from] == part[edges$to])
  sums <- Matrix::rowSums(abs(a))
  bounds <- vapply(members, function(nodes) max(sums[nodes]), numeric(1L))
  for (k in order(bounds, decreasing = TRUE)) {
    if (bounds[k] <= top[2L] * (1 + 1e-14)) break
    top <- largest_two(c(top, component_moduli(a[members[[k]], members[[k]]], op$signed, tol)))
  }
  top
}

#' @param a A dgCMatrix without stored zeros.
#' @return A directed igraph graph with an edge for each entry.
#' @noRd
pattern_graph <- function(a) {
  edges <- flow_edges(stored_flows(a))
  igraph::make_graph(rbind(edges$from, edges$to), n = nrow(a))
}

#' @param a A dgCMatrix: one strong component.
#' @param signed Flag: whether it may have negative entries.
#' @inherit top_moduli
#' @noRd
component_moduli <- function(a, signed, tol) {
  op <- stored_operator(stored_flows(a), nrow(a))
  # The whole spectrum of a periodic matrix repeats around the circle, which stalls an iteration.
  if (!signed && is_periodic(a)) rep(radius_bounds(op, tol)[2L], 2L) else block_moduli(op, tol)
}

#' @param a A dgCMatrix: one strong component.
#' @return `TRUE` if the lengths of all its cycles share a factor.
#' @noRd
is_periodic <- function(a) {
  depth <- drop(igraph::distances(pattern_graph(a), 1L, mode = "out"))
  edges <- flow_edges(stored_flows(a))
  gcd <- function(x, y) if (y == 0) x else gcd(y, x %% y)
  Reduce(gcd, unique(depth[edges$from] + 1 - depth[edges$to])) > 1
}

#' @inherit top_moduli
#' @noRd
block_moduli <- function(op, tol) {
  dense_limit <- 1500L
  if (op$n > 300L) {
    fit <- restarted_arnoldi(op_prepare(op), tol, if (op$n > dense_limit) 150L else 30L)
    if (fit$residual <= tol) return(fit$moduli)
    if (op$n > dense_limit) {
      warn(
        "accuracy", "The second eigenvalue has close neighbours, and was found only to a residual ",
        "of ", format_number(fit$residual, 2L), ". Raise `tol` to accept it."
      )
      return(fit$moduli)
    }
  }
  a <- op_dense(op)
  largest_two(eigen(a, symmetric = all(a == t(a)), only.values = TRUE)$values)
}

#' Arnoldi's method with thick restarts
#'
#' Keeps `A V[, 1:k] = V[, 1:(k + 1)] H`, and at a restart shrinks `V` to its leading Ritz vectors.
#' @param op A prepared operator of more than 40 nodes.
#' @param tol Number.
#' @param restarts Integer: the most to make.
#' @return List of the two largest `moduli` and their relative `residual`.
#' @noRd
restarted_arnoldi <- function(op, tol, restarts) {
  size <- 40L
  inner <- seq_len(size)
  fresh <- function(k) cpp_random_signs(op$n, k) + sin(seq_len(op$n)) + 0.5
  basis <- matrix(0, op$n, size + 1L)
  basis[, 1L] <- new_direction(basis, fresh(0L))
  h <- matrix(0, size + 1L, size)
  kept <- 0L
  for (restart in seq_len(restarts)) {
    for (k in seq(kept + 1L, size)) {
      image <- op_multiply(op, basis[, k])
      basis[, k + 1L] <- new_direction(basis, image) %||%
        new_direction(basis, fresh(restart * size + k))
      h[, k] <- crossprod(basis, image)
    }
    ritz <- eigen(h[inner, ], symmetric = FALSE)
    moduli <- Mod(ritz$values[1:2])
    residual <- max(Mod(h[size + 1L, ] %*% ritz$vectors[, 1:2])) * reciprocal(moduli[1L])
    if (residual <= tol) break
    leading <- ritz$vectors[, 1:16]
    parts <- svd(cbind(Re(leading), Im(leading)))
    q <- parts$u[, parts$d > 1e-12, drop = FALSE]
    kept <- ncol(q)
    shrink <- matrix(0, size + 1L, size + 1L)
    shrink[inner, seq_len(kept)] <- q
    shrink[size + 1L, kept + 1L] <- 1
    basis <- basis %*% shrink
    h <- crossprod(shrink, h %*% shrink[inner, inner])
  }
  list(moduli = moduli, residual = residual)
}
