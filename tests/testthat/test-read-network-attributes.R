test_that("files that igraph writes come back as the same network", {
  skip_if_not_installed("xml2")
  skip_if_not_installed("withr")
  withr::local_seed(3)
  for (directed in c(TRUE, FALSE)) {
    ends <- matrix(sample(letters[1:8], 60, TRUE), 30)
    graph <- igraph::add_vertices(igraph::graph_from_edgelist(ends, directed), 1, name = "alone")
    igraph::E(graph)$weight <- sample(20, 30, TRUE) / 4
    igraph::V(graph)$id <- igraph::V(graph)$name
    for (format in c("graphml", "gml", "pajek")) {
      path <- write_file(raw(), "graph")
      written <- if (format == "gml") igraph::delete_vertex_attr(graph, "id") else graph
      ids <- if (format == "gml") list(id = seq_len(igraph::vcount(written)))
      do.call(igraph::write_graph, c(list(written, path, format), ids))
      expect_equal(as.matrix(read_network(path)), as.matrix(as_network(graph)), label = format)
    }
  }
})

test_that("any attribute can be the weight", {
  skip_if_not_installed("xml2")
  path <- network_fixture("towns.graphml")
  expect_message(network <- read_network(path, weights = "km"), "weight 1 was given to 3 edges")
  expect_equal(sum(as.matrix(network)), 10)
  expect_error(read_network(path, weights = "x"), "only \"weight\", \"km\"")
})

test_that("edges must join declared nodes", {
  expect_refused("graph [ node [ id 1 ] node [ id 1 ] ]", "line 1.*missing or repeated")
  expect_refused(c("graph [ node [ id 1 ]", "edge [ source 1 target 2 ] ]"), "line 2.*\"2\"")
})
