# Networks from lists of edges: igraph graphs, statnet networks and data frames.

#' @export
as_network.igraph <- function(x, weights = NULL, directed = NULL, ...) {
  check_dots_empty(...)
  graph <- graph_parts(x, weights, directed)
  edges <- igraph::as_edgelist(graph$graph, names = FALSE)
  network_from_edges(edges, NULL, graph$weight, graph$n, graph$nodes, graph$directed)
}

#' Everything about an igraph graph but its edges, which are slow to fetch
#' @param x An igraph graph, of any version.
#' @inheritParams as_network
#' @return List of `graph`, `n`, `nodes`, `weight` and `directed`.
#' @noRd
graph_parts <- function(x, weights, directed) {
  x <- igraph::upgrade_graph(x)
  list(
    graph = x,
    n = as.integer(igraph::vcount(x)),
    nodes = check_node_names(igraph::vertex_attr(x, "name"), "The graph"),
    weight = edge_weights(
      weights, igraph::edge_attr_names(x), function(name) igraph::edge_attr(x, name),
      igraph::ecount(x)
    ),
    directed = igraph::is_directed(x) && !isFALSE(directed)
  )
}

#' @export
as_network.network <- function(x, weights = NULL, directed = NULL, ...) {
  check_dots_empty(...)
  check_installed("network", "convert a statnet network")
  if (network::is.hyper(x)) abort("argument", "`x` is a hypergraph; edges must join two nodes.")
  if (network::network.naedgecount(x) > 0) {
    abort("value", "`x` has edges marked as missing. Delete them, or mark them as present.")
  }
  edges <- network::as.matrix.network.edgelist(x)
  weight <- edge_weights(
    weights, network::list.edge.attributes(x),
    function(name) network::get.edge.attribute(x, name, null.na = TRUE, deleted.edges.omit = TRUE),
    nrow(edges)
  )
  n <- network::network.size(x)
  nodes <- if (n > 0) check_node_names(network::network.vertex.names(x), "The network")
  network_from_edges(
    as.integer(edges[, 1L]), as.integer(edges[, 2L]), weight, n, nodes,
    network::is.directed(x) && !isFALSE(directed)
  )
}

#' @rdname as_network
#' @export
as_network.data.frame <- function(x, weights = NULL, directed = NULL, ...,
                                  nodes = NULL, from = NULL, to = NULL) {
  check_dots_empty(...)
  if (is.null(c(from, to))) {
    flows <- frame_as_matrix(x)
    if (!is.null(flows)) return(as_network(flows, weights, directed))
    check_edge_frame(x)
  }
  ends <- end_columns(names(x), from, to)
  others <- as.list(x)[-ends]
  numeric <- vapply(others, is.numeric, logical(1L))
  weights <- weights %||% weight_column(names(others), numeric)
  weight <- edge_weights(weights, names(others), function(name) others[[name]], nrow(x))
  ids <- index_ids(x[[ends[1L]]], x[[ends[2L]]], nodes)
  network_from_edges(ids$from, ids$to, weight, length(ids$nodes), ids$nodes, directed %||% TRUE)
}

#' Which column of an edge table holds the weights, if the user did not say
#' @param columns Character vector: the columns beside the ends.
#' @param numeric Logical vector: which of them are numeric.
#' @return A column name, or `NA` for none.
#' @noRd
weight_column <- function(columns, numeric) {
  named <- columns[tolower(columns) == "weight"]
  if (length(named)) return(named[1L])
  if (!any(numeric)) return(NA)
  if (length(columns) == 1L) {
    inform("weights", "Using column ", name_some(columns), " as weights; see `weights`.")
    return(columns)
  }
  inform(
    "weights", "No column is named \"weight\", so each edge counts 1. To use ",
    name_some(columns[numeric]), ", name it in `weights`."
  )
  NA
}

#' The one rule for `weights`
#' @param weights The argument of that name.
#' @param available Character vector: the attributes or columns of the edges.
#' @param fetch Function from one of those names to its values.
#' @param count Number of edges.
#' @return Double vector, or `NULL` for no weights.
#' @noRd
edge_weights <- function(weights, available, fetch, count) {
  if (is.null(weights) && "weight" %in% available) weights <- "weight"
  if (is.null(weights) || ignores_weights(weights) || count == 0) return(NULL)
  what <- "`weights`"
  if (is.character(weights)) {
    if (!check_string(weights, "weights") %in% available) {
      abort(
        "names", "The edges have no attribute or column ", name_some(weights), ". They have ",
        if (length(available)) name_some(available, 10L) else "none", "."
      )
    }
    what <- paste0("The weight ", name_some(weights))
    weights <- fetch(weights)
  }
  check_weights(weights, what, count)
}

#' @param weights Should be a numeric vector.
#' @param what String that names it.
#' @param count Number of edges.
#' @return Double vector.
#' @noRd
check_weights <- function(weights, what, count) {
  if (!is.numeric(weights) && !is.logical(weights)) {
    abort(
      "argument", what, " must be numeric, not ", describe(weights),
      ". Convert it, or ignore it with `weights = NA`."
    )
  }
  if (length(weights) != count) {
    abort(
      "shape", what, " has ", count_of(length(weights), "value"), " for ", count_of(count, "edge"),
      ". Give one for each."
    )
  }
  as.double(weights)
}

#' Number the ends of edges
#' @param from,to Atomic vectors or factors of ids.
#' @param nodes Vector of all ids in order, or `NULL`.
#' @return List of `from` and `to` (integer positions) and `nodes` (character).
#' @noRd
index_ids <- function(from, to, nodes = NULL) {
  if (all(is.null(nodes), is_compact(from), is_compact(to))) return(index_compact_ids(from, to))
  ends <- list(distinct_ids(from), distinct_ids(to))
  if (!is.null(nodes)) {
    nodes <- check_node_names(nodes, "`nodes`")
  } else if (is.factor(from) && identical(levels(from), levels(to))) {
    nodes <- check_node_names(levels(from), "The factor of ids")
  } else {
    nodes <- c(ends[[1L]]$labels, ends[[2L]]$labels)
    if (is.numeric(from) && is.numeric(to)) {
      # Beyond 2^53 numbers tie, and their digits decide.
      nodes <- nodes[order(c(ends[[1L]]$values, ends[[2L]]$values), nodes, method = "radix")]
    }
    nodes <- unique(nodes)
  }
  positions <- lapply(ends, function(end) {
    place <- match(end$labels, nodes)
    if (anyNA(place)) {
      abort("names", "`nodes` lacks ", name_some(end$labels[is.na(place)]), ", which have edges.")
    }
    place[end$index]
  })
  list(from = positions[[1L]], to = positions[[2L]], nodes = nodes)
}

#' @param ids Any vector.
#' @return `TRUE` for whole numbers from 0 that are small enough to index a table.
#' @noRd
is_compact <- function(ids) {
  if (!is.numeric(ids) || is.object(ids) || !length(ids) || anyNA(ids)) return(FALSE)
  if (any(min(ids) < 0, max(ids) > min(4 * length(ids), 1e9))) return(FALSE)
  is.integer(ids) || all(ids == as.integer(ids))
}

#' What `index_ids()` gives for such numbers, without hashing or a string for each
#' @inherit index_ids
#' @noRd
index_compact_ids <- function(from, to) {
  ends <- list(from = as.integer(from) + 1L, to = as.integer(to) + 1L)
  size <- max(ends$from, ends$to)
  used <- tabulate(ends$from, size) > 0L | tabulate(ends$to, size) > 0L
  place <- cumsum(used)
  list(from = place[ends$from], to = place[ends$to], nodes = as.character(which(used) - 1L))
}

#' @param ids Atomic vector or factor: one end of each edge.
#' @return List of the distinct `labels`, their `values` if they are numbers, and each edge's
#'   `index` among them.
#' @noRd
distinct_ids <- function(ids) {
  if (!is.atomic(ids)) abort("argument", "Node ids must be text or numbers, not a list.")
  if (inherits(ids, "integer64")) check_installed("bit64", "read 64-bit ids")
  keys <- if (is.object(ids)) as.character(ids) else ids
  first <- which(!duplicated(keys))
  labels <- as_labels(keys[first], "The edge list")
  blank <- is.na(keys[first]) | !nzchar(labels)
  if (any(blank)) {
    abort("names", "Row ", first[blank][1L], " of the edge list lacks an end. Drop or fill it.")
  }
  values <- if (is.numeric(ids)) as.double(keys[first])
  list(labels = labels, values = values, index = match(keys, keys[first]))
}
