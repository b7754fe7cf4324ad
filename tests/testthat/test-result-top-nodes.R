test_that("top nodes are ranked, with ties shared", {
  result <- passage_time(igraph::make_ring(6), 1)
  top <- top_nodes(result, 4)
  expect_identical(top$node, c("4", "3", "5", "2"))
  expect_identical(top$rank, c(1L, 2L, 2L, 4L))
  expect_identical(top_nodes(top, 2)$rank, 1:2)
  expect_identical(top_nodes(result, 1, decreasing = FALSE)$node, "1")
  expect_identical(nrow(top_nodes(result, Inf)), 6L)
  expect_identical(nrow(top_nodes(result, 0)), 0L)
  expect_refusal(top_nodes(result, -1), "argument", "`n`")
})

test_that("groups are ranked apart", {
  result <- without_row_warning(downstreamness(io_panel(A = two_sectors(), B = two_sectors())))
  top <- top_nodes(result, 1, by = c("country", "year"))
  expect_identical(paste(top$rank, top$country, top$node), c("1 A 2", "1 B 2"))
  expect_refusal(top_nodes(result, by = "region"), "argument", "`by`")
})
