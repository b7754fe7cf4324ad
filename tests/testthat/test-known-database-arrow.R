test_that("Arrow's tables, datasets and queries give the scores of a data frame", {
  skip_if_not_installed("arrow")
  skip_if_not_installed("dplyr")
  rows <- random_edge_rows()
  year <- 2020L + seq_len(nrow(rows)) %% 2L
  folder <- withr::local_tempdir()
  arrow::write_dataset(cbind(rows, year), folder, partitioning = "year")
  dataset <- arrow::open_dataset(folder)
  for (x in list(dataset, arrow::arrow_table(rows))) {
    expect_same_scores(pagerank, x, rows, directed = TRUE)
    expect_same_scores(katz, x, rows, weights = NA, directed = FALSE, method = "rank1")
    expect_same_scores(trophic_level, x, rows, cannibalism = FALSE)
    expect_same_scores(self_communicability, x, rows, directed = TRUE)
  }
  expect_same_scores(
    pagerank, dplyr::filter(dataset, year == 2020L), rows[year == 2020L, ], directed = TRUE
  )
  expect_refusal(as_network(dataset), "argument", "collect")
})

test_that("Arrow keeps text and 64-bit ids, and bad rows are counted", {
  skip_if_not_installed("arrow")
  skip_if_not_installed("bit64")
  ids <- c("9007199254740993", "9007199254740992")
  wide <- arrow::arrow_table(from = bit64::as.integer64(ids), to = bit64::as.integer64(rev(ids)))
  expect_identical(pagerank(wide)$node, rev(ids))
  text <- data.frame(from = factor(c("a", "A", "a")), to = c("A", "b", "b"), weight = c(1, 2, 3))
  muted(expect_same_scores(pagerank, arrow::arrow_table(text), text, directed = TRUE), "names")
  text$weight[1:2] <- c(NA, -1)
  expect_refusal(pagerank(arrow::arrow_table(text)), "value", "NULL in 1 row, and negative")
})
