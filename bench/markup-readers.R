# Our readers of GraphML and GML beside igraph's: their speed, and how each takes files that were
# saved in another way or damaged.
#
#   Rscript bench/markup-readers.R
#
# Uses the installed rankinf, and the tests' helpers that resave and damage a file.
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

set.seed(1)
for (format in c("graphml", "gml")) {
  readers <- list(
    rankinf = read_network,
    igraph = function(path) as_network(igraph::read_graph(path, format))
  )
  large <- graph_file(1e4, 1e5, format)
  small <- graph_file(30, 80, format)
  truth <- quiet_readings(read_network, small)[[1L]]
  variants <- resaved(small)
  damaged <- replicate(400L, write_file(mutate_bytes(file_bytes(small)), basename(small)))
  for (name in names(readers)) {
    read <- readers[[name]]
    seconds <- stats::median(replicate(3L, system.time(suppressMessages(read(large)))[[3L]]))
    right <- vapply(quiet_readings(read, variants), identical, NA, truth)
    read_anyway <- Filter(length, quiet_readings(read, damaged))
    other_nodes <- sum(vapply(read_anyway, nrow, 0L) != nrow(truth))
    cat(sprintf(
      "%s by %s: %.2f s; %d of %d resaved forms right; %d of 400 damaged gain or lose nodes\n",
      format, name, seconds, sum(right), length(right), other_nodes
    ))
  }
}
