dl_files <- list(
  listed = c(
    "dl n=3 format=fullmatrix", "labels:", "Ash,B\u00e9lair,\"Cedar Hill\"", "data:",
    "0 1250.5 3", "0 0 2", "0.25 0 0"
  ),
  embedded = c(
    "DL N = 3", "LABELS EMBEDDED", "DATA:", "\"Cedar Hill\" Ash B\u00e9lair", "Ash 3 0 1250.5",
    "B\u00e9lair 2 0 0", "\"Cedar Hill\" 0 0.25 0"
  ),
  no_diagonal = c(
    "dl n=3, diagonal=absent", "labels:", "Ash", "B\u00e9lair", "\"Cedar Hill\"",
    "data: 1250.5 3 0", "2 0.25 0"
  ),
  edges = c(
    "dl n=3", "format = edgelist1", "labels embedded:", "data:", "Ash B\u00e9lair 1250.5",
    "Ash \"Cedar Hill\" 3", "B\u00e9lair \"Cedar Hill\" 2", "\"Cedar Hill\" Ash 0.25"
  )
)

test_that("each layout of DL gives the same network", {
  for (lines in dl_files) expect_arcs(lines, town_arcs)
  expect_arcs(c("dl n=4 format=nodelist1", "data:", "1 2 3", "3 1"), c("1>2=1", "1>3=1", "3>1=1"))
})

test_that("a DL matrix runs from rows to columns, as in igraph", {
  path <- write_file(c("DL N = 3", "Data:", "0 1 1", "0 0 1", "0 0 0"), "a.dl")
  expect_identical(arcs_of(read_network(path)), arcs_of(as_network(igraph::read_graph(path, "dl"))))
})

test_that("DL that is cut short or of another kind is refused", {
  expect_refused(utils::head(dl_files$listed, -1), "do not fill a matrix of order 3")
  expect_refused(c("dl nr=2 nc=3", "data:", "1 0 1", "0 1 1"), "only one network")
  expect_refused(c("dl n=2 nm=2", "data:", "0 1 1 0", "0 1 0 0"), "only one network")
  expect_refused(c("dl n=2 format=edgelist1", "data:", "1 3"), "line 3.*not among its nodes")
})

test_that("DL reads the same however it is saved, and survives damage", {
  for (lines in dl_files) {
    path <- write_file(lines, "a.dl")
    expect_resaves_agree(path, read_network)
    expect_survives_mutation(path, read_network, times = 25)
  }
})
