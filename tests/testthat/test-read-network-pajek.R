test_that("arcs, edges and lists of neighbours add up", {
  network <- read_network(network_fixture("mixed.net"))
  expect_identical(nodes_of(network), c("Ash", "B\u00e9lair", "Cedar Hill", "4"))
  expected <- rbind(c(0, 2.5, 4, 0), c(0, 2, 1, 0), c(5, 1, 0, 0), 0)
  expect_equal(unname(as.matrix(network)), expected)
  edges <- c("*vertices 2", "*arcs", "*edges", "1 2 3")
  expect_arcs(edges, c("1>2=3", "2>1=3"))
  expect_arcs(edges, "1>2=1", directed = TRUE, weights = NA)
  expect_arcs(c("*Vertices 2", "*Arcs", "3: 1 2 4 [1-5]"), "1>2=4")
  expect_arcs(c("*Vertices 2", "*Arcs"), character())
})

test_that("matrices run along the rows", {
  expect_arcs(c("*Vertices 2", "*Matrix", "0 2", "3 0"), c("1>2=2", "2>1=3"))
  expect_arcs(c("*Vertices 3 1", "*Matrix", "0 2"), c("1>3=2", "3>1=2"))
})

test_that("a network of a project is chosen by name", {
  project <- c(
    "*Network A", "*Vertices 2", "*Arcs", "1 2", "*Network B c", "*Vertices 2", "*Arcs", "2 1"
  )
  expect_refused(project, "\"A\", \"B c\"", kind = "ambiguous")
  expect_arcs(project, "2>1=1", name = "B c")
})

test_that("vertices that share a label stay apart", {
  lines <- c("*Vertices 2", "1 a", "2 a", "*Arcs", "1 2")
  expect_message(expect_arcs(lines, "a (1)>a (2)=1"), "several nodes are labelled \"a\"")
})

test_that("faulty Pajek files are refused with the line", {
  expect_refused(c("*Vertices 2", "*Arcs", "1 3"), "line 3: \"3\" is not a vertex from 1 to 2")
  expect_refused(c("*Vertices 2", "*Arcs", "1"), "line 3")
  expect_refused(c("*Vertices 2", "*Arcs", "1 2 x1"), "line 3.*not a finite number")
  expect_refused(c("*Vertices 2", "*Arcs", "1 2 -1"), "line 3.*negative", kind = "value")
  expect_refused(c("*Vertices 2", "1 \"a", "*Arcs"), "line 2.*quotation")
  expect_refused(c("*Vertices 2", "1 a", "1 b", "*Arcs"), "line 3.*twice")
  expect_refused(c("*Vertices 2", "1 a"), "line 2.*truncated")
  expect_refused(c("*Vertices 2", "*Events"), "line 2.*unknown")
  expect_refused(c("*Vertices 2", "*Vertices 2"), "second time")
  expect_refused(c("*Vertices 2", "*Matrix", "0 1 1"), "3 numbers do not fill")
  expect_refused(c("*Network x", "*Arcs"), "does not start with")
  expect_refused(c("*Network x", "*Vertices"), "needs a count")
  expect_warning(read_lines_as_network(c("*Vertices 2", "*Arcs"), weights = "w"), "no effect")
})
