test_that("compressed files are streamed whole or refused", {
  plain <- write_file(paste(1:3000, 3000:1))
  expected <- stream_totals(plain)
  for (open in list(gzfile, bzfile, xzfile)) {
    path <- compress_file(plain, open)
    expect_identical(stream_totals(path), expected)
    bytes <- file_bytes(path)
    for (kept in c(length(bytes) %/% 2, length(bytes) - 9)) {
      expect_error(stream_totals(write_file(bytes[1:kept])), "truncated", class = "rankinf_error")
    }
  }
  twice <- write_file(rep(file_bytes(compress_file(plain)), 2), "twice.gz")
  expect_equal(stream_totals(twice)$rows, 2 * expected$rows)
})

test_that("the limit on bytes does not apply to a stream", {
  skip_if_not_installed("withr")
  path <- write_file(rep(file_bytes(compress_file(write_file(rep("1 2", 100)))), 2))
  withr::local_options(rankinf.max_bytes = 10)
  expect_equal(sum(stream_totals(path)$rows), 200)
  expect_error(read_network(path), class = "rankinf_error_limit")
})

test_that("UTF-16 may be cut between the halves of a character", {
  for (size in c(head_bytes, chunk_bytes)) {
    lines <- c("a b", strrep("#", size / 2 - 7), "\U0001F41F b")
    path <- write_file(lines, encoding = "UTF-16LE", bom = TRUE)
    expect_identical(stream_totals(path)$nodes, c("a", "b", "\U0001F41F"))
  }
  cut <- write_file(utils::head(file_bytes(path), -1))
  expect_error(stream_totals(cut), "not valid UTF-16LE", class = "rankinf_error_file")
})

test_that("the edges are picked out of an archive", {
  edges <- write_file("1 2", "out.tiny")
  other <- write_file("name: tiny", "meta.tiny")
  expect_identical(arcs_of(read_network(zip_files(c(edges, other)))), "1>2=1")
  expect_error(read_network(zip_files(c(other, write_file("1 2")))), "several files")
  tar <- write_file(c(rep(charToRaw("x"), 257), charToRaw("ustar")))
  expect_error(read_network(tar), "untar", class = "rankinf_error_file")
})
