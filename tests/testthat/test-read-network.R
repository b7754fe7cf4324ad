text_fixtures <- list.files(network_fixture(""))
read_fixture <- function(path) {
  read_network(path, format = if (grepl("neighbours", path)) "neighbours" else "auto")
}

test_that("one network reads the same from every format", {
  skip_if_not_installed("xml2")
  for (name in c("edges.csv", "matrix.csv", "towns.gml", "towns.graphml")) {
    expect_identical(arcs_of(read_network(network_fixture(name))), town_arcs, label = name)
    unweighted <- read_network(network_fixture(name), weights = NA)
    expect_identical(arcs_of(unweighted), sub("=.*", "=1", town_arcs), label = name)
    misnamed <- write_file(file_bytes(network_fixture(name)), "data.bin")
    expect_identical(arcs_of(read_network(misnamed)), town_arcs, label = name)
  }
})

test_that("workbooks are read, past a sheet of notes", {
  for (name in c("edges.csv", "matrix.csv")) {
    cells <- csv_cells(network_fixture(name))
    book <- write_workbook(list(Notes = matrix("Read me"), Data = rbind("", cbind("", cells))))
    expect_identical(arcs_of(read_network(book)), town_arcs)
    expect_identical(arcs_of(read_network(book, sheet = "Data")), town_arcs)
  }
  stored <- write_workbook(rbind(c("from", "to", "weight"), c(1, 2, 1.234), c(2, 100000, 5)))
  expect_identical(arcs_of(read_network(stored)), c("1>2=1.234", "2>100000=5"))
  expect_error(read_network(write_workbook(matrix("", 0, 0))), "sheet is empty")
  expect_warning(read_lines_as_network("1 2", sheet = 1), "`sheet` has no effect")
})

test_that("R data is searched for a network", {
  ring <- igraph::make_ring(3, directed = TRUE)
  path <- write_file(raw(), "graphs.rda")
  note <- "no network"
  save(ring, note, file = path)
  expect_identical(arcs_of(read_network(path)), c("1>2=1", "2>3=1", "3>1=1"))
  graphs <- list(ring = ring, pair = data.frame(from = "a", to = "b"))
  save(graphs, file = path)
  expect_error(read_network(path), "\"ring\", \"pair\"", class = "rankinf_error_ambiguous")
  expect_identical(arcs_of(read_network(path, name = "pair")), "a>b=1")
  expect_error(read_network(path, name = "x"), "set `name`", class = "rankinf_error_argument")
  saveRDS(note, path)
  expect_error(read_network(path), "holds no network", class = "rankinf_error_file")
})

test_that("other formats and bad arguments are refused", {
  expect_refused(c("{", "\"nodes\": [1, 2]", "}"), "JSON files")
  expect_refused(as.raw(rep(0:8, 20)), "not a text file")
  expect_refused(c("from,to"), "holds no edges")
  expect_refused("1 2", "`format`", format = "csv", kind = "argument")
  expect_refused("1 2", "both `from` and `to`", from = 1, kind = "argument")
  expect_refused("1 2", "`directed`", directed = "yes", kind = "argument")
  expect_refused("1 2", "`weights`", weights = c(1, 2), kind = "argument")
})

test_that("every fixture reads the same however it was saved", {
  skip_if_not_installed("xml2")
  for (name in text_fixtures) {
    read <- function(path) arcs_of(read_fixture(path))
    except <- if (name == "neighbours.txt") "zip"
    expect_resaves_agree(network_fixture(name), read, endsWith(name, ".csv"), except)
  }
})

test_that("damaged files give a network or a classed error", {
  skip_if_not_installed("xml2")
  for (name in text_fixtures) expect_survives_mutation(network_fixture(name), read_fixture, 15)
})

test_that("the public networks have their published sizes and reach scores", {
  sizes <- list(
    facebook_combined.txt.gz = c(4039, 88234), `ca-GrQc.txt` = c(5242, 28980),
    `inf-openflights.edges` = c(2939, 30501), openflights.txt = c(2935, 30499),
    `wb-cs-stanford.mtx` = c(9914, 36854), `email-Eu-core.txt` = c(1005, 25571),
    `soc-Slashdot0902.txt.gz` = c(82168, 948464), karate.mtx = c(34, 2 * 78),
    polblogs.mtx = c(1490, 19025), USairports.rda = c(755, 23473),
    NDwww.zip = c(325729, 1497135), amazonCD.zip = c(79244, 526271), WordNet.zip = c(82670, 133445)
  )
  for (name in names(sizes)) {
    network <- suppressMessages(read_network(real_data("networks", name), weights = NA))
    sums <- as_totals(network)
    expect_equal(c(sums$n, sum(sums$rows)), sizes[[name]], label = name)
    expect_equal(sum(pagerank(network)$score), 1, label = name)
  }
  web <- as_totals(read_network(real_data("networks", "wb-cs-stanford.mtx")))
  expect_equal(sum(web$rows + web$cols == 0), 479)
})

test_that("public networks agree with other readers and with published ranks", {
  for (name in c("karate.mtx", "polblogs.mtx")) {
    path <- real_data("networks", name)
    expect_equal(unname(as.matrix(read_network(path))), as.matrix(Matrix::readMM(path)) + 0)
  }
  path <- real_data("networks", "openflights.txt")
  flights <- katz(read_network(path))
  expected <- katz(stats::setNames(utils::read.table(path), c("from", "to", "weight")))
  expect_equal(flights$score, expected$score[match(flights$node, expected$node)])
  ranks <- pagerank(read_network(real_data("keys", "pr-dir-input"), format = "neighbours"))
  key <- utils::read.table(real_data("keys", "pr-dir-output"))
  expect_equal(ranks$score[match(key[[1]], ranks$node)], key[[2]], tolerance = 1e-6)
})

test_that("an LGL file is not taken for a list of edges", {
  expect_arcs(c("# a", "b 1.5"), c("a>b=1.5", "b>a=1.5"), file = "network.lgl")
})
