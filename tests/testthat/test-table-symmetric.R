sectors <- c("farms", "mills", "shops")
make <- matrix(c(90, 6, 0, 10, 70, 5, 0, 4, 55), 3, dimnames = list(sectors, sectors))
use <- matrix(c(11, 6, 3, 32, 21, 4, 5, 9, 7), 3, dimnames = dimnames(make))
use_cells <- rbind(
  c("", sectors, "qa", "qb"), cbind(sectors, use, colSums(make) - rowSums(use), colSums(make)),
  c("ra", rowSums(make) - colSums(use), "", ""), c("rb", rowSums(make), "", "")
)
with_totals <- function(x) {
  rbind(c("", sectors, "Total"), cbind(c(sectors, "Total"), unname(stats::addmargins(x))))
}

test_that("a use table has two outputs, and each measure divides by its own", {
  table <- quietly(read_io_table(write_cells(use_cells)))
  down <- solved_streamness(t(use), rowSums(make))
  expect_equal(upstreamness(table)$score, solved_streamness(use, colSums(make)), ignore_attr = TRUE)
  expect_equal(downstreamness(table)$score, down, ignore_attr = TRUE)
  plain <- io_table(use, colSums(make))
  scores <- downstreamness(io_panel(`2000` = table, `2001` = plain))$score
  expect_equal(scores, c(down, downstreamness(plain)$score), ignore_attr = TRUE)
  expect_equal(downstreamness(as_totals(table, known = 1))$score, down, ignore_attr = TRUE)
})

test_that("a make or supply table is never scored, and joins a use table", {
  supply <- cbind(with_totals(t(make)), c("Imports", 20, 9, 1, 30), c("Supply", 116, 94, 60, 270))
  paths <- c(
    make = write_cells(with_totals(make)),
    supply = write_cells(rbind(c("Supply table", rep("", 6)), supply))
  )
  expected <- make %*% diag(1 / colSums(make)) %*% use
  table <- quietly(read_io_table(write_cells(use_cells)))
  for (kind in names(paths)) {
    expect_error(read_io_table(paths[[kind]]), paste(kind, "table.*symmetric_table"))
    joined <- quietly(symmetric_table(write_cells(use_cells), paths[[kind]]))
    expect_equal(as.matrix(joined), expected)
    expect_equal(joined$output, unname(rowSums(make)))
  }
  for (given in list(make, t(make), make[3:1, c(2, 1, 3)], as.data.frame(make))) {
    expect_equal(as.matrix(symmetric_table(table, given)), expected)
  }
  expect_error(symmetric_table(table, make[1:2, 1:2]), "\"shops\"", class = "rankinf_error_names")
  expect_error(symmetric_table(table, use), "is it a use table", class = "rankinf_error_file")
  expect_error(symmetric_table(table, 1), "`make` must be", class = "rankinf_error_argument")
})

test_that("a sector whose output is lost in the rounding of the others is flagged", {
  flows <- rbind(cbind(use * 1e7, 0), c(0, 0, 0, 2e-7))
  table <- io_table(unname(flows), c(unname(colSums(make)) * 1e7, 1e-7), year = 2000)
  for (measure in list(upstreamness, downstreamness)) {
    expect_identical(measure(table)$flagged, c(FALSE, FALSE, FALSE, TRUE))
    expect_equal(measure(table)$score, c(measure(io_table(use, colSums(make)))$score, 1))
  }
  small <- io_table(use * 1e-9, colSums(make) * 1e-9, year = 2001)
  expect_identical(which(upstreamness(io_panel(table, small))$flagged), 4L)
})
