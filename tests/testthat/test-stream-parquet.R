write_parts <- function(rows, parts = 1L, group = 7L, env = parent.frame()) {
  skip_if_not_installed("nanoparquet")
  folder <- withr::local_tempdir(.local_envir = env)
  options <- nanoparquet::parquet_options(num_rows_per_row_group = group)
  paths <- file.path(folder, sprintf("part-%d.parquet", seq_len(parts)))
  part <- sort(rep_len(seq_len(parts), nrow(rows)))
  for (k in seq_len(parts)) nanoparquet::write_parquet(
    rows[part == k, ], paths[k], options = options
  )
  file.create(file.path(folder, "_SUCCESS"))
  if (parts == 1L) paths else folder
}

test_that("a file or a folder of parts gives the network and the totals of the data frame", {
  numbers <- random_edge_rows(m = 200L, n = 40L)
  numbers$from <- numbers$from * 1e5
  text <- data.frame(
    source = paste0("n\u00e9 ", numbers$from), target = factor(paste0("n\u00e9 ", numbers$to))
  )
  for (rows in list(numbers, text)) {
    for (directed in c(TRUE, FALSE)) {
      expected <- suppressMessages(as.matrix(as_network(rows, directed = directed)))
      for (path in c(write_parts(rows), write_parts(rows, 3L), write_parts(rows, group = 1000L))) {
        network <- read_network(path, directed = directed)
        expect_equal(as.matrix(network)[rownames(expected), rownames(expected)], expected)
        expect_equal(stream_totals(path, directed = directed), as_totals(network))
      }
    }
  }
  expect_identical(
    read_network(write_parts(numbers), directed = TRUE)$nodes,
    as_network(numbers, directed = TRUE)$nodes
  )
})

test_that("columns are chosen by name or position, and 64-bit ids keep their digits", {
  skip_if_not_installed("bit64")
  ids <- bit64::as.integer64(c("9007199254740993", "9007199254740992", "5"))
  path <- write_parts(data.frame(amount = 1:3, a = ids, b = ids[c(2, 1, 1)]), group = 2L)
  found <- stream_totals(path, from = 2, to = "b", weights = "amount")
  expect_identical(found$nodes, as.character(rev(ids)))
  expect_identical(found$rows, c(3, 2, 1))
  expect_identical(stream_totals(path, from = "a", to = "b", weights = NA)$cols, c(0, 1, 2))
})

test_that("a fault names its file and row", {
  rows <- random_edge_rows()
  expect_refusal(
    read_network(write_parts(replace(rows, cbind(20, 3), -1))), "value", "row 20: the weight"
  )
  expect_refusal(
    stream_totals(write_parts(replace(rows, cbind(9, 1), NA))), "value", "row 9: an id"
  )
  expect_warning(stream_totals(write_parts(rows), sep = ","), "`sep` has no effect")
  expect_refusal(read_network(write_parts(rows), weights = "flow"), "argument", "weights")
  expect_refusal(read_network(write_parts(rows[0, ])), "file", "no edges")

  folder <- write_parts(rows, 2L)
  nanoparquet::write_parquet(rows[1:2], file.path(folder, "part-3.parquet"))
  expect_refusal(stream_totals(folder), "file", "part-3.*lacks the column")
  path <- write_parts(rows)
  writeBin(readBin(path, "raw", 300L), path)
  expect_refusal(read_network(path), "file", "Parquet")
})
