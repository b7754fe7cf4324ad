#' A food web
#'
#' Flows or diet shares from prey to predator, with what [trophic_level()] needs to know about
#' each compartment.
#'
#' The webs of the package igraphdata mark compartments with the vertex attribute `ECO`. Their
#' Input, Output and Respiration vertices are not species: flows from Input become `imports`, and
#' the other two are dropped. A cheddar community gives its trophic links, each of weight 1 unless
#' `weights` names a link property.
#'
#' A diet matrix with names need not be square: rows and columns are matched by name. In a matrix or
#' a data frame, the flows of a node named Import or Input become `imports`, and nodes named Output,
#' Export or Respiration are dropped, as in [read_food_web()].
#'
#' @param x Anything that [as_network()] takes, with edges from prey to predator (in a matrix, prey
#'   are rows), a web of igraphdata, or a cheddar community.
#' @param nonliving Names or positions of detritus and other non-living nodes, or one flag for each
#'   node.
#' @param imports Numeric vector: the inflow of each node from outside the web, in the units of
#'   the flows. If it has names, nodes left out have none.
#' @param autotrophy Numeric vector from 0 to 1, given like `imports`: the share of its intake that
#'   a mixotroph produces itself. Its diet is scaled by one minus this share.
#' @param ... Passed to [as_network()], such as `weights`.
#' @return A `food_web`: a network that also has the fields `nonliving`, `imports` and
#'   `autotrophy`, with one value for each of its `nodes`.
#' @family inputs
#' @examples
#' links <- data.frame(
#'   from = c("algae", "detritus", "snail", "algae", "fish"),
#'   to = c("snail", "snail", "fish", "fish", "detritus"),
#'   weight = c(8, 2, 3, 1, 1)
#' )
#' pond <- food_web(links, nonliving = "detritus")
#' pond
#' trophic_level(pond)
#' @export
food_web <- function(x, nonliving = NULL, imports = NULL, autotrophy = NULL, ...) {
  web <- if (inherits(x, "Community")) {
    web_of_community(x, ...)
  } else if (inherits(x, "igraph")) {
    web_of_graph(igraph::upgrade_graph(x), ...)
  } else if (is.matrix(x) || is.data.frame(x)) {
    web_of_table(x, ...)
  } else {
    as_network(x, ...)
  }
  if (!web$directed) {
    abort("argument", "A food web needs directed links, from prey to predator.")
  }
  if (!is.null(nonliving)) nonliving <- select_nodes(nonliving, web, "nonliving")
  given <- list(
    nonliving = nonliving,
    imports = by_node(imports, web, "imports", absent = 0),
    autotrophy = by_node(autotrophy, web, "autotrophy", absent = 0)
  )
  if (any(given$autotrophy > 1)) {
    abort(
      "value", "`autotrophy` is above 1 for ", name_some(node_labels(web)[given$autotrophy > 1]),
      ". It is a share, from 0 to 1."
    )
  }
  none <- list(nonliving = logical(web$n), imports = numeric(web$n), autotrophy = numeric(web$n))
  for (field in names(given)) web[[field]] <- given[[field]] %||% web[[field]] %||% none[[field]]
  class(web) <- c("food_web", "rankinf_network", "rankinf_known")
  web
}

#' @param community A cheddar community.
#' @param weights As in [as_network()], but no link property is a weight unless it is named.
#' @param ... Passed to [as_network()].
#' @return A `rankinf_network`.
#' @noRd
web_of_community <- function(community, weights = NULL, ...) {
  none <- data.frame(resource = character(), consumer = character())
  as_network(
    community[["trophic.links"]] %||% none, weights %||% NA, ...,
    nodes = community[["nodes"]][["node"]]
  )
}

#' @param graph An igraph graph. `ECO` is 1 for living, 2 for non-living, 3 for Input, 4 for Output
#'   and 5 for Respiration.
#' @param ... Passed to [as_network()].
#' @return A `rankinf_network`; with `nonliving` and `imports` if the graph has `ECO`.
#' @noRd
web_of_graph <- function(graph, ...) {
  if (!has_compartments(graph)) return(as_network(graph, ...))
  kind <- igraph::vertex_attr(graph, "ECO")
  names <- igraph::vertex_attr(graph, "name")
  if (anyDuplicated(names)) {
    inform(
      "names", "The web repeats the name ", name_some(unique(names[duplicated(names)])),
      "; later ones get a number."
    )
    graph <- igraph::set_vertex_attr(graph, "name", value = make.unique(names, sep = " "))
  }
  web <- inner_web(as_network(graph, ...), kind)
  web$nonliving <- kind[kind <= 2] == 2
  web
}

#' @param x A matrix or a data frame.
#' @param ... Passed to [as_network()].
#' @return A `rankinf_network`; with `imports` if some nodes are not species.
#' @noRd
web_of_table <- function(x, ...) {
  if (is.data.frame(x) && !any(c("from", "to") %in% names(list(...)))) {
    x <- frame_as_matrix(x) %||% x
  }
  whole <- as_network(if (is.matrix(x)) square_diets(x) else x, ...)
  kind <- compartment_kinds(whole$nodes %||% character())
  if (all(kind == 1L)) return(whole)
  inform("dropped", "Not counted as species: ", name_some(whole$nodes[kind > 1L]), ".")
  inner_web(whole, kind)
}

#' Give a diet matrix the rows of its top predators and the columns of its basal species
#' @param x A matrix.
#' @return A square matrix if `x` has names on both margins, and otherwise `x`.
#' @noRd
square_diets <- function(x) {
  if (is.null(rownames(x)) || is.null(colnames(x))) return(x)
  x <- as_flow_matrix(x, "x")
  prey <- check_node_names(rownames(x), "`rownames(x)`")
  predators <- check_node_names(colnames(x), "`colnames(x)`")
  place <- match_labels(predators, prey)
  if (nrow(x) == ncol(x) && (all(is.na(place)) || identical(make.names(prey, TRUE), predators))) {
    return(x)
  }
  rowless <- is.na(place)
  nodes <- c(prey, predators[rowless])
  totals <- label_key(nodes) %in% c("total", "totals", "sum", "1sum")
  if (any(totals)) abort("names", name_some(nodes[totals]), " is not a species. Drop it from `x`.")
  if (any(rowless)) {
    inform(
      "names", "No row matches the column ", name_some(predators[rowless]),
      ", so nothing eats it. If that is wrong, check the spelling."
    )
  }
  place[rowless] <- length(prey) + seq_len(sum(rowless))
  check_node_names(nodes[place], "`colnames(x)`")
  flows <- matrix(0, length(nodes), length(nodes), dimnames = list(nodes, nodes))
  flows[seq_along(prey), place] <- x
  flows
}

#' @param names Character vector: the names of nodes.
#' @return Integer vector: what each name suggests, coded as `ECO` is; 1 for a species.
#' @noRd
compartment_kinds <- function(names) {
  outside <- c(import = 3L, input = 3L, output = 4L, export = 4L, respiration = 5L)
  unname(c(1L, outside)[match(sub("s$", "", label_key(names)), names(outside), 0L) + 1L])
}

#' @param whole A `rankinf_network`.
#' @param kind Numeric vector: the `ECO` code of each node.
#' @return The network of the species alone, with their `imports`.
#' @noRd
inner_web <- function(whole, kind) {
  flows <- flows_as_matrix(whole$flows)
  inside <- kind <= 2
  web <- new_network(
    stored_flows(flows[inside, inside, drop = FALSE]), sum(inside), whole$nodes[inside],
    whole$directed
  )
  web$imports <- Matrix::colSums(flows[kind == 3, inside, drop = FALSE])
  web
}

#' @param x Any input.
#' @return `TRUE` for an igraph graph whose vertices are marked as those of igraphdata's webs are.
#' @noRd
has_compartments <- function(x) {
  if (!inherits(x, "igraph")) return(FALSE)
  kind <- igraph::vertex_attr(igraph::upgrade_graph(x), "ECO")
  is.numeric(kind) && all(kind %in% 1:5)
}

#' @export
as_known.Community <- function(x, ...) food_web(x, ...)

#' @export
as_known.food_web <- function(x, weights = NULL, ...) {
  web <- as_network(x, weights, ...)
  if (is.null(weights)) return(web)
  # Without weights, an import is one more link.
  food_web(web, x$nonliving, as.double(x$imports > 0), x$autotrophy)
}

#' @export
print.food_web <- function(x, ...) {
  cat(
    "A food web: ", count_of(upgrade(x)$n, "node"), " (", sum(x$nonliving), " non-living), ",
    count_of(edge_count(x), "link"), "\n", format_nodes(x),
    sep = ""
  )
  invisible(x)
}
