# Our readers of GraphML and GML beside igraph's: their speed, and how many of a dozen resaved forms
# of a file, and of some sound files with less usual content, each reads right.
#
#   Rscript bench/markup-readers.R
#
# Uses the installed rankinf, and the tests' helpers that resave a file.
library(rankinf)
library(testthat)
source("tests/testthat/helper-resave.R")

#' @param nodes,edges Counts.
#' @param format String.
#' @return String: the path of a random weighted graph, whose first label has an accent.
graph_file <- function(nodes, edges, format) {
  graph <- igraph::sample_gnm(nodes, edges)
  graph <- igraph::set_vertex_attr(graph, "name", value = c("B\u00e9lair", seq_len(nodes)[-1L]))
  graph <- igraph::set_edge_attr(graph, "weight", value = sample(900L, edges, TRUE) / 100)
  path <- tempfile(fileext = paste0(".", format))
  suppressWarnings(igraph::write_graph(graph, path, format))
  path
}

#' @param read Function of a path that returns a network.
#' @param paths Character vector.
#' @return List of matrices of flows; `NULL` where there was an error or a warning.
quiet_readings <- function(read, paths) {
  none <- function(condition) NULL
  lapply(paths, function(path) {
    tryCatch(as.matrix(suppressMessages(read(path))), error = none, warning = none)
  })
}

graphml <- function(keys, edges, direction = "directed") {
  paste0(
    "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>", keys, "<graph edgedefault='",
    direction, "'><node id='a'/><node id='b'/>", edges, "</graph></graphml>"
  )
}
weight_key <- "<key id='%s' for='edge' attr.name='weight' attr.type='%s'/>"
weighted_edge <- "<edge source='%s' target='%s'><data key='%s'>%s</data></edge>"
long_ids <- c("9007199254740992", "9007199254740993")
gml <- function(ids, edges) {
  paste("graph [ directed 1", paste("node [ id", ids, "]", collapse = " "), edges, "]")
}

# Each file beside its flows, column by column.
sound_files <- list(
  graphml = list(
    `an edge with its own direction` = list(
      graphml("", "<edge source='a' target='b' directed='false'/>"), c(0, 1, 1, 0)
    ),
    `weights of two types, as networkx writes them` = list(graphml(
      paste(sprintf(weight_key, c("d0", "d1"), c("long", "double")), collapse = ""),
      paste0(sprintf(weighted_edge, "a", "b", "d0", 2), sprintf(weighted_edge, "b", "a", "d1", 0.5))
    ), c(0, 0.5, 2, 0))
  ),
  gml = list(
    `ids in quotes` = list(
      gml(c("\"a\"", "\"b\""), "edge [ source \"a\" target \"b\" ]"), c(0, 0, 1, 0)
    ),
    `ids of 64 bits` = list(
      gml(long_ids, paste("edge [ source", long_ids[1L], "target", long_ids[2L], "]")),
      c(0, 0, 1, 0)
    )
  )
)

set.seed(1)
for (format in names(sound_files)) {
  readers <- list(
    rankinf = read_network,
    igraph = function(path) as_network(igraph::read_graph(path, format))
  )
  large <- graph_file(1e4, 1e5, format)
  small <- graph_file(30, 80, format)
  truth <- quiet_readings(read_network, small)[[1L]]
  for (name in names(readers)) {
    read <- readers[[name]]
    seconds <- stats::median(replicate(3L, system.time(suppressMessages(read(large)))[[3L]]))
    right <- vapply(quiet_readings(read, resaved(small)), identical, NA, truth)
    cat(sprintf("%s by %s: %.2f s; %d resaved forms right\n", format, name, seconds, sum(right)))
    for (content in names(sound_files[[format]])) {
      file <- sound_files[[format]][[content]]
      found <- quiet_readings(read, write_file(file[[1L]], basename(small)))[[1L]]
      verdict <- if (identical(c(found), file[[2L]])) "right" else "wrong in silence"
      cat("  ", content, ": ", if (is.null(found)) "refused" else verdict, "\n", sep = "")
    }
  }
}
