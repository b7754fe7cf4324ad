write_parts <- function(...) {
  folder <- dirname(write_file(raw(), "_SUCCESS"))
  parts <- list(...)
  for (i in seq_along(parts)) writeLines(parts[[i]], file.path(folder, paste0("part-", i)))
  folder
}

expect_same_sums <- function(found, expected) {
  expect_equal(katz(found, method = "rank1")$node, katz(expected, method = "rank1")$node)
  expect_equal(unname(c(found$rows, found$cols)), unname(c(expected$rows, expected$cols)))
}

test_that("streamed totals are those of the network", {
  for (name in c("snap.txt", "out.konect", "edges.csv", "symmetric.mtx")) {
    path <- network_fixture(name)
    for (directed in list(NULL, TRUE, FALSE)) {
      network <- read_network(path, directed = directed)
      expect_same_sums(stream_totals(path, directed = directed), as_totals(network))
    }
    expect_resaves_agree(path, stream_totals, table = name == "edges.csv")
    expect_survives_mutation(path, stream_totals, 10, seed = 2)
  }
  expect_survives_mutation(compress_file(network_fixture("snap.txt")), stream_totals, 15)
})

test_that("sums over several chunks are right for small, large and text ids", {
  skip_if_not_installed("withr")
  withr::local_seed(5)
  n <- 3000
  m <- 1.5e5
  from <- c(seq_len(n), sample(n, m - n, TRUE))
  to <- sample(from)
  weight <- sample(40, m, TRUE) / 8
  for (pattern in c("%d", "90071992547%05d", "node%d")) {
    ids <- sprintf(pattern, seq_len(n))
    sums <- stream_totals(write_file(paste(ids[from], ids[to], weight)))
    place <- match(ids, sums$nodes)
    expect_equal(unname(sums$rows[place]), as.vector(rowsum(weight, from)))
    expect_equal(unname(sums$cols[place]), as.vector(rowsum(weight, to)))
  }
})

test_that("a folder is one edge list", {
  header <- "weight,to,from"
  whole <- stream_totals(write_file(c(header, "2,b,a", "3,c,b")))
  for (folder in list(
    write_parts(c(header, "2,b,a"), c(header, "3,c,b")),
    write_parts(character(), c(header, "2,b,a"), header, "3,c,b"),
    write_parts(c(header, "2,b,a"), c("from,to,weight", "b,c,3"))
  )) {
    expect_identical(stream_totals(folder), whole)
    expect_identical(arcs_of(read_network(folder)), c("a>b=2", "b>c=3"))
  }
  split <- write_parts(c("# Undirected graph", "# Nodes: 4 Edges: 2", "0 1"), "1 2")
  expect_equal(unname(stream_totals(split)$rows), c(1, 2, 1, 0))
})

test_that("parts that do not belong together are refused", {
  refused <- function(pattern, ...) {
    expect_error(
      suppressMessages(stream_totals(write_parts(...))), pattern, class = "rankinf_error"
    )
  }
  refused("part-2.*columns differ", "1 2", "1 2 3")
  refused("part-2.*columns differ", c("from,to", "1,2"), c("year,size", "1,2"))
  refused("part-2\", line 2", "1 2", c("1 2", "3"))
  refused("Set `directed`", c("% sym unweighted", "1 2"), c("% asym unweighted", "1 2"))
  refused("promises 3 edges", c("# Nodes: 3 Edges: 3", "1 2"), "2 3")
  refused("part-2.*promises 2", c("# Nodes: 2 Edges: 1", "1 2"), c("# Nodes: 2 Edges: 2", "1 2"))
  refused("several parts", c("2 2 1", "1 2"), "1 2")
  refused("holds no edges", character(), character())
})

test_that("only edge lists with finite sums are streamed", {
  expect_error(stream_totals(network_fixture("mixed.net")), "read_network")
  expect_error(stream_totals(write_workbook(matrix(1:4, 2))), "only text can be streamed")
  expect_error(stream_totals(write_file(rep("1 2 1e308", 2))), class = "rankinf_error_value")
})

test_that("progress is shown on request", {
  skip_if_not_installed("withr")
  path <- write_file(rep("1000 2000", 2e5))
  shown <- function() paste(utils::capture.output(invisible(stream_totals(path)), type = "message"))
  withr::local_options(rankinf.progress = TRUE)
  expect_match(shown(), "100%", all = FALSE)
  withr::local_options(rankinf.progress = FALSE)
  expect_length(shown(), 0)
})

test_that("public networks give the scores that they give in memory", {
  for (name in c("soc-Slashdot0902.txt.gz", "openflights.txt", "wb-cs-stanford.mtx")) {
    path <- real_data("networks", name)
    streamed <- katz(stream_totals(path), method = "rank1")
    expected <- katz(read_network(path), method = "rank1")
    expect_identical(streamed$node, expected$node)
    expect_equal(streamed$score, expected$score, tolerance = 1e-12)
  }
})

test_that("counts are exact around the multiples of 256, and beside large and text ids", {
  degrees <- c(1, 255, 256, 257, 512, 70000)
  from <- rep(c(9, 4, 7, 0, 2, 5), degrees)
  lines <- paste(from, rev(from))
  path <- tempfile()
  on.exit(unlink(path))
  for (last in list(NULL, "3 90000000000", "x 4")) {
    writeLines(c(lines, last), path)
    sums <- stream_totals(path)
    expect_identical(sums$rows[match(c(9, 4, 7, 0, 2, 5), sums$nodes)], degrees)
    expect_same_sums(sums, as_totals(read_network(path)))
  }
})
