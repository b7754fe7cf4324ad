test_that("GML without a direction is undirected, as its definition has it", {
  lines <- "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 value 2 ] ]"
  expect_message(
    expect_message(network <- read_lines_as_network(lines), "set `directed = TRUE`"),
    "\"value\" was taken for the weights"
  )
  expect_identical(arcs_of(network), c("0>1=2", "1>0=2"))
  expect_arcs(lines, "0>1=1", directed = TRUE, weights = NA)
})

test_that("entities and brackets in strings are text", {
  lines <- "graph [ directed 1 node [ id 0 label \"[A&amp;B] &#x41;&#9999999;&x;\" ] ]"
  expect_identical(nodes_of(read_lines_as_network(lines)), "[A&B] A&#9999999;&x;")
})

test_that("faulty GML is refused with the line", {
  expect_refused(c("graph [", "node [ id 1 ]"), "line 2.*truncated")
  expect_refused(c("graph [", "node [ id ]", "]"), "line 2")
  expect_refused(c("graph [ ]", "]"), "line 2")
  expect_refused("Creator \"x\"", "holds no network", format = "gml")
})

test_that("HTML's entities in a GML label are decoded", {
  lines <- c(
    "graph [ directed 1", "node [ id 1 label \"Z&uuml;rich\" ]", "node [ id 2 label \"R&amp;D\" ]",
    "edge [ source 1 target 2 ] ]"
  )
  expect_arcs(lines, "Z\u00fcrich>R&D=1")
})
