#' Remove edges and keep every outflow
#'
#' The sparsification of Bartolucci et al.: remove a random edge, unless it is the last that leaves
#' its node, and share its weight equally among the others that do. Row sums stay as they were, and
#' so does the estimate `"rank1_rows"`, while the true scores drift away from it.
#'
#' The two directions of an undirected edge are removed separately, so the result is directed.
#' Calls with one `seed` follow one path: a sparser result has a subset of a denser one's edges.
#'
#' @param degree Number: the mean out-degree at which to stop. It can be no lower than one edge for
#'   each node that has any, and no higher than it is now.
#' @inheritParams rewire_network
#' @inherit rewire_network return
#' @family random models
#' @examples
#' dense <- matrix(0.008, 100, 100)
#' sparse <- sparsify_network(dense, degree = 3, seed = 1)
#' range(rowSums(as.matrix(sparse)))
#' c(spectral_gap(dense), spectral_gap(sparse))
#' @export
sparsify_network <- function(x, degree, weights = NULL, directed = NULL, ..., seed = NULL) {
  degree <- check_number(if (!missing(degree)) degree, "degree", min = 0)
  network <- distinct_edges(x, weights, directed, ...)
  edges <- network$edges
  keep <- round(degree * network$n)
  least <- length(unique(edges$from))
  if (keep < least || keep > nrow(edges)) {
    abort(
      "argument", "`degree` must be between ", format_number(least / network$n), " and ",
      format_number(nrow(edges) / network$n), " for this network, not ", format_number(degree), "."
    )
  }
  # Edges in reverse order of removal, where the first of each node is the one never removed. Equal
  # shares add up to equal shares, so the steps need not be made one by one.
  queue <- with_model_seed(seed, sample.int(nrow(edges)))
  kept <- logical(nrow(edges))
  kept[queue[order(duplicated(edges$from[queue]))][seq_len(keep)]] <- TRUE
  source <- match(edges$from, sort(unique(edges$from)))
  share <- drop(rowsum(edges$weight * !kept, source)) / tabulate(source[kept], least)
  sparse <- network_from_edges(
    edges$from[kept], edges$to[kept], edges$weight[kept] + share[source[kept]], network$n,
    network$nodes
  )
  with_doubts(sparse, network)
}
