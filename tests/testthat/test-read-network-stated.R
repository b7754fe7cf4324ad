test_that("SNAP headers give direction, isolated nodes and a count to check", {
  network <- read_network(network_fixture("snap.txt"))
  expect_identical(nodes_of(network), as.character(0:4))
  expect_identical(arcs_of(network), c("0>1=1", "1>2=1", "2>0=1", "2>4=1"))
  nodes <- function(...) nodes_of(read_lines_as_network(c("# Nodes: 3 Edges: 1", ...)))
  expect_identical(nodes("1 3"), c("1", "2", "3"))
  expect_identical(nodes("10 30"), c("10", "30", "isolated_1"))
  expect_identical(nodes("b a"), c("b", "a", "isolated_1"))
  undirected <- c("# Undirected graph: x", "# Nodes: 2 Edges: 1", "1 2")
  expect_arcs(undirected, c("1>2=1", "2>1=1"))
  expect_arcs(undirected, "1>2=1", directed = TRUE)
  expect_warning(read_lines_as_network(c(undirected, "2 1")), "set `directed = TRUE`")
  expect_refused(c("# Nodes: 3 Edges: 2", "1 2"), "promises 2 edges but 1 follow")
  expect_arcs("1 2", c("1>2=1", "2>1=1"), directed = FALSE)
})

test_that("KONECT headers are followed", {
  network <- read_network(network_fixture("out.konect"))
  expect_identical(nodes_of(network), as.character(1:4))
  expect_identical(arcs_of(network), c("1>2=1.5", "2>1=1.5", "2>3=2", "3>2=2", "3>3=8"))
  expect_arcs(c("% asym unweighted", "1 2 "), "1>2=1")
  bipartite <- read_lines_as_network(c("% bip unweighted", "% 2 2 3", "2 1", "1 1"))
  expect_identical(nodes_of(bipartite), c("L1", "L2", "R1", "R2", "R3"))
  expect_identical(arcs_of(bipartite), c("L1>R1=1", "L2>R1=1", "R1>L1=1", "R1>L2=1"))
  expect_arcs(c("% bip unweighted", "1 1"), c("L1>R1=1", "R1>L1=1"))
})

test_that("Gephi's column Type gives the direction", {
  lines <- c("Source,Target,Type", "a,b,Undirected", "b,c,Directed")
  expect_arcs(lines[1:2], c("a>b=1", "b>a=1"))
  expect_refused(lines, "only some of its edges", kind = "ambiguous")
  expect_arcs(lines, c("a>b=1", "b>c=1"), directed = TRUE)
})

test_that("Matrix Market files are the matrix that they list", {
  path <- network_fixture("symmetric.mtx")
  expected <- as.matrix(Matrix::readMM(path))
  expect_equal(unname(as.matrix(read_network(path))), expected)
  expect_equal(unname(as.matrix(read_network(path, directed = TRUE))), expected)
  expect_equal(unname(as.matrix(read_network(path, weights = NA))), sign(expected))
  expect_arcs(c("%MatrixMarket matrix coordinate pattern symmetric", "2 2 1", "2 2"), "2>2=1")
  expect_arcs(c("3 3 2", "1 2", "2 3"), c("1>2=1", "2>3=1"))
  expect_arcs(c("3 3 1", "1 2 5"), "1>2=5", file = "bare.mtx")
  expect_arcs(c("3 3 1", "1 2 5"), "1>2=5", format = "mtx")
  expect_arcs(c("3 3 1", "1 2 5"), c("1>2=5", "3>3=1"))
  empty <- read_lines_as_network(c("%%MatrixMarket matrix coordinate real general", "2 2 0"))
  expect_identical(nodes_of(empty), c("1", "2"))
})

test_that("faulty Matrix Market files are refused", {
  banner <- "%%MatrixMarket matrix coordinate real general"
  expect_refused(c(banner, "2 2 2", "1 2 1"), "promises 2 edges.*truncated")
  expect_refused(c(banner, "2 2 1", "1 3 1"), "line 3.*from 1 to 2")
  expect_refused(c(banner, "2 2 1", "0 1 1"), "line 3.*from 1 to 2")
  expect_refused(c(banner, "2 2 1", "1 2"), "line 3.*fewer fields")
  expect_refused(c(banner, "2 3 1", "1 2 1"), "2 by 3", kind = "shape")
  expect_refused(c(banner, "2 2"), "line 2.*size of the matrix")
  expect_refused(c(sub("real", "complex", banner), "2 2 0"), "\"complex\"")
  expect_refused(c("%%MatrixMarket matrix", "2 2 0"), "banner is incomplete")
})

test_that("billions of declared nodes are refused", {
  for (lines in list(
    c("5000000000 5000000000 1", "1 2"), c("# Nodes: 5000000000 Edges: 1", "1 2"),
    c("% sym unweighted", "% 1 5000000000 5000000000", "1 2"), c("*Vertices 5000000000", "*Arcs")
  )) {
    expect_refused(lines, "5,000,000,000 nodes", kind = "limit")
  }
  skip_if_not_installed("withr")
  withr::local_options(rankinf.max_nodes = Inf)
  expect_refused(c("*Vertices 5000000000", "*Arcs"), "R cannot index", kind = "limit")
})
