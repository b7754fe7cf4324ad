# GEXF, the format of Gephi. Its edges are undirected unless the graph or the edge says otherwise.

#' @param source A source.
#' @param options Result of `edge_options()`.
#' @return A tally.
#' @noRd
read_gexf <- function(source, options) {
  graphs <- xml_under(xml_root(source, "GEXF"), "graph")
  graph <- graphs[[choose_network(source, character(length(graphs)), NULL)]]
  if (length(xml_under(graph, c("nodes", "node", "nodes")))) {
    abort_file(source, "nested graphs cannot be read. Export a plain graph.")
  }
  nodes <- xml_under(graph, c("nodes", "node"))
  edges <- xml_under(graph, c("edges", "edge"))
  usual <- xml2::xml_attr(graph, "defaultedgetype", default = "undirected")
  attribute_tally(
    source,
    list(
      id = xml2::xml_attr(nodes, "id"), label = xml2::xml_attr(nodes, "label"),
      at = function(k) paste("node", k)
    ),
    list(
      source = xml2::xml_attr(edges, "source"), target = xml2::xml_attr(edges, "target"),
      values = gexf_values(source, graph, edges), at = function(k) paste("edge", k),
      mutual = tolower(xml2::xml_attr(edges, "type", default = usual)) != "directed"
    ),
    options
  )
}

#' @param source A source.
#' @param graph,edges An xml2 node, and the set of its edges.
#' @return Named list with a character vector for each attribute: its value for each edge.
#' @noRd
gexf_values <- function(source, graph, edges) {
  sets <- xml_under(graph, "attributes")
  declared <- xml_under(sets[xml2::xml_attr(sets, "class") %in% "edge"], "attribute")
  given <- xml_under(graph, c("edges", "edge", "attvalues", "attvalue"))
  key <- xml2::xml_attr(given, "for")
  counts <- if (length(given)) xml2::xml_find_num(edges, "count(*/*[local-name()='attvalue'])")
  owner <- rep(seq_along(counts), counts)
  if (length(owner) != length(key) || anyDuplicated(paste(owner, key))) {
    abort_file(source, "its edges have values that change over time. Export one moment.")
  }
  ids <- union(xml2::xml_attr(declared, "id"), key)
  titles <- xml2::xml_attr(declared, "title")[match(ids, xml2::xml_attr(declared, "id"))]
  values <- lapply(ids, function(id) {
    own <- declared[xml2::xml_attr(declared, "id") %in% id]
    defaults <- xml2::xml_text(xml_under(own, "default"))
    found <- key %in% id
    replace(rep(defaults[1L], length(edges)), owner[found], xml2::xml_attr(given[found], "value"))
  })
  names(values) <- ifelse(is.na(titles), ids, titles)
  # An edge without the attribute `weight` weighs 1 by the definition of the format.
  weight <- xml2::xml_attr(edges, "weight")
  if (all(is.na(weight))) values else c(list(weight = replace(weight, is.na(weight), "1")), values)
}
