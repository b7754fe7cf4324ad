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

test_that("64-bit ids are exact without an annotation and without a sign, in every row group", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("nanoparquet")
  signed <- c("7", "8", "9007199254740993", "-1", "-9223372036854775807")
  unsigned <- c(signed[1:3], "18446744073709551615", "9223372036854775809")
  ids <- bit64::as.integer64(signed)
  path <- write_file(raw(), "ids.parquet")
  for (type in c("INT64", "UINT_64")) {
    nanoparquet::write_parquet(
      data.frame(from = ids, to = ids, weight = 1:5), path,
      schema = nanoparquet::parquet_schema(from = type, to = type),
      options = nanoparquet::parquet_options(num_rows_per_row_group = 2L)
    )
    found <- stream_totals(path)
    expect_identical(found$nodes[order(found$rows)], if (type == "INT64") signed else unsigned)
  }
  expect_refusal(read_network(write_parts(data.frame(from = 2^53, to = 1))), "value", "lost digits")
})

test_that("steps between 64-bit integers are decoded, and damaged ones are refused", {
  # Blocks of 128 in 4 parts hold 3 values: 2^40, then the least step -1, plus 0 and 3 in two bits.
  bytes <- as.raw(c(0x80, 1, 4, 3, rep(0x80, 5), 0x40, 1, 2, 0, 0, 0, 0x0c))
  expect_identical(
    as.numeric(cpp_integer64_text(cpp_delta_integers(bytes, 3L))), 2^40 + c(0, -1, 1)
  )
  for (size in seq_along(bytes) - 1L) expect_null(cpp_delta_integers(bytes[seq_len(size)], 3L))
  expect_null(cpp_delta_integers(bytes, 4L))
  expect_null(cpp_delta_integers(replace(bytes, 12, as.raw(65)), 3L))
})

test_that("the keys of folders are columns", {
  skip_if_not_installed("nanoparquet")
  write_keyed <- function(rows, keys) {
    root <- tempfile()
    for (part in split(rows, rows[keys], drop = TRUE)) {
      values <- vapply(part[1, keys, drop = FALSE], function(x) URLencode(paste(x), TRUE), "")
      folder <- file.path(root, paste0(keys, "=", values, collapse = "/"))
      dir.create(folder, recursive = TRUE)
      nanoparquet::write_parquet(part[!names(part) %in% keys], file.path(folder, "0.parquet"))
    }
    root
  }
  for (ids in list(c("New York", "a/b=c", "5%"), c(10, 2, 3))) {
    rows <- data.frame(src = ids[c(1, 1, 2, 3)], dst = ids[c(2, 3, 3, 1)], count = 5:8)
    expected <- arcs_of(proven(as_network(rows)))
    for (keys in list("src", c("dst", "src"), c("year", "dst"))) {
      path <- write_keyed(cbind(rows, year = 2000:2001)[union(names(rows), keys)], keys)
      expect_identical(arcs_of(proven(read_network(path))), expected)
    }
    expect_message(stream_totals(path, weights = "count"), "\"2000\", \"2001\"\\) were summed")
    path <- write_keyed(stats::setNames(rows, c("lender", "borrower", "usd")), "lender")
    doubted(read_network(path), "key \"lender\"")
    named <- proven(read_network(path, from = "lender", to = "borrower"))
    expect_identical(arcs_of(named), expected)
  }
  rows$src <- "__HIVE_DEFAULT_PARTITION__"
  expect_refusal(suppressMessages(read_network(write_keyed(rows, "src"))), "value", "id is missing")
})
