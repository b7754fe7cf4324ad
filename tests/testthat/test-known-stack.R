test_that("a panel solved as one system keeps negative flows, and names a bad one", {
  flows <- list(A = matrix(c(10, -2, 40, 20), 2), B = matrix(c(10, 5, 40, 20), 2))
  panel <- suppressMessages(io_panel(lapply(flows, io_table, c(100, 50))))
  expected <- unlist(lapply(flows, function(z) solve_dense(z / c(100, 50))), use.names = FALSE)
  expect_each_close(upstreamness(panel)$score, expected)
  expect_true(summary(upstreamness(panel))$negative_flows)
  panel$B$flows[2, 1] <- Inf
  expect_refusal(upstreamness(panel), "value", "from \"2\" to \"1\" is Inf")
})

test_that("each table's own accounts are used, or their absence named", {
  trade <- list(inventories = 1:2, exports = c(20, 4), imports = c(5, 9), imported_flows = diag(2))
  open <- do.call(two_sectors, trade)
  expect_equal(
    upstreamness(io_panel(A = open, B = open), "open_economy")$score,
    rep(upstreamness(open, "open_economy")$score, 2)
  )
  mixed <- io_panel(A = open, B = two_sectors())
  expect_refusal(upstreamness(mixed, "inventories"), "unknown", "not known in B")
})
