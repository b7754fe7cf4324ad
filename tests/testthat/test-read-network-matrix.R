test_that("labelled matrices are matched by name", {
  pair <- c("a>b=2", "b>a=3")
  expect_arcs(c(",b,a", "a,2,0", "b,,3"), pair)
  expect_arcs(c("\"a\" \"b\"", "\"a\" 0 2", "\"b\" 3 0"), pair)
  expect_arcs(c(",A,B.", "a,0,2", "b,3,0"), pair)
  expect_arcs(c(",1,2", "1,0,2", "2,3,0"), c("1>2=2", "2>1=3"))
  expect_arcs(c("0,2", "3,0"), c("1>2=2", "2>1=3"), format = "matrix")
  margins <- c(",a,b,Total", "a,0,2,2", "b,3,0,3", "Total,3,2,5")
  expect_message(expect_message(expect_arcs(margins, pair), "row \"Total\""), "column \"Total\"")
})

test_that("notes are not nodes, and unmatched columns are reported", {
  for (lines in list(
    c(",a,b", "a,0,2", "b,3,0", "From a survey"), c(",a,b", "a,,2", "b,3,", "Source: a survey")
  )) {
    expect_message(network <- read_lines_as_network(lines), "dropped the note")
    expect_identical(nodes_of(network), c("a", "b"))
  }
  sparse <- read_lines_as_network(c(",a,b", "a,,2", "b,3,", "c,,"))
  expect_identical(nodes_of(sparse), c("a", "b", "c"))
  expect_arcs(c(",a,e\u0301", "a,0,2", "\u00e9,0,0"), "a>\u00e9=2")
  expect_message(expect_arcs(c(",a,b,c", "a,0,0,2", "b,0,0,0"), "a>c=2"), "no row matches.*\"c\"")
})

test_that("faulty matrices are refused", {
  expect_refused(c(",a,b", "a,0,-2", "b,3,0"), "line 2, field 3.*negative", kind = "value")
  expect_refused(c(",a,b", "a,0,2", "b,3,0", "a,1,1"), "\"a\" is listed more", kind = "names")
  expect_refused(c(",a,b", "a,0,2", "b,3,0", ",1,1"), "row 4 has numbers but no", kind = "names")
  expect_refused("a,b", "not a labelled matrix", format = "matrix")
})

test_that("Matrix Market arrays run down the columns", {
  expect_identical(arcs_of(read_network(network_fixture("array.mtx"))), c("1>2=1.5", "2>1=3"))
  banner <- "%%MatrixMarket matrix array real symmetric"
  expect_arcs(c(banner, "2 2", 1, 2, 3), c("1>1=1", "1>2=2", "2>1=2", "2>2=3"))
  expect_refused(c(banner, "2 2", 1, 2), "2 numbers do not fill")
  expect_refused(c(banner, "2 2", 1, "x", 3), "line 4")
})

test_that("lists of neighbours are read on request", {
  network <- read_network(network_fixture("neighbours.txt"), format = "neighbours")
  expect_identical(arcs_of(network), c("1>2=1", "1>3=1", "2>3=1", "3>1=1"))
  expect_identical(nodes_of(network), as.character(1:4))
  expect_error(read_network(network_fixture("neighbours.txt")), "format = \"neighbours\"")
  expect_arcs(c("a: b c", "b: c"), c("a>b=1", "a>c=1", "b>c=1"), format = "neighbours")
  expect_refused(c("a,b", ",c"), "no node", format = "neighbours")
})

test_that("a matrix that R saved without names is not taken for edges", {
  arcs <- c("1>2=2", "2>1=1", "2>3=3")
  numbered <- c(",V1,V2,V3", "1,0,2,0", "2,1,0,3", "3,0,0,0")
  headed <- c("V1,V2,V3", "0,2,0", "1,0,3", "0,0,0")
  expect_refused(numbered, "may be a matrix", kind = "ambiguous")
  expect_refused(headed, "may be a matrix", kind = "ambiguous")
  expect_arcs(numbered, arcs, format = "matrix")
  expect_arcs(headed, c("V1>V2=2", "V2>V1=1", "V2>V3=3"), format = "matrix")
  expect_arcs(c("V1,V2,V3", "1,2,2", "2,1,1", "2,3,3"), arcs, weights = 3)
})
