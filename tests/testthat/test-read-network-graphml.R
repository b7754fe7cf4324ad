graphml <- function(..., graph = "<graph edgedefault='undirected'>") {
  c("<graphml>", graph, "<node id='a'/><node id='b'/>", ..., "</graph></graphml>")
}

test_that("each edge may have its own direction", {
  skip_if_not_installed("xml2")
  edge <- "<edge source='a' target='b'/>"
  expect_arcs(graphml(edge), c("a>b=1", "b>a=1"))
  expect_arcs(graphml(edge, graph = "<graph>"), "a>b=1")
  expect_arcs(graphml(edge, "<edge source='a' target='b' directed='true'/>"), c("a>b=2", "b>a=1"))
  expect_identical(nodes_of(read_lines_as_network(graphml())), c("a", "b"))
})

test_that("a declared code page is followed", {
  skip_if_not_installed("xml2")
  lines <- c("<?xml version='1.0' encoding='ISO-8859-2'?>", graphml("<node id='\u0141'/>"))
  path <- write_file(lines, "a.graphml", encoding = "ISO-8859-2")
  expect_identical(nodes_of(read_network(path)), c("a", "b", "\u0141"))
})

test_that("what is not plain GraphML is refused", {
  skip_if_not_installed("xml2")
  expect_refused(graphml("<hyperedge/>"), "hyperedges")
  expect_refused(graphml("<node id='c'><graph/></node>"), "nested")
  expect_refused(graphml("<edge source='a' target='c'/>"), "edge 1.*\"c\"")
  expect_refused(graphml()[1:3], "cannot be read as GraphML")
  expect_refused("<html><body>Not found</body></html>", "\"html\", not GraphML")
  expect_refused(c("<!DOCTYPE x [<!ENTITY e 'x'>]>", graphml()), "entities")
})

test_that("the labels that yEd draws are the names of the nodes", {
  drawn <- paste0(
    "<node id='n%d'><data key='d6'><y:ShapeNode><y:NodeLabel>%s<y:LabelModel/></y:NodeLabel>",
    "</y:ShapeNode></data></node>"
  )
  lines <- c(
    "<graphml xmlns='http://graphml.graphdrawing.org/xmlns' xmlns:y='http://www.yworks.com/xml'>",
    "<key for='node' id='d6' yfiles.type='nodegraphics'/>", "<graph edgedefault='directed'>",
    sprintf(drawn, 0:1, c("Algae", "Snail")), "<edge source='n0' target='n1'/>",
    "</graph></graphml>"
  )
  expect_arcs(lines, "Algae>Snail=1")
})
