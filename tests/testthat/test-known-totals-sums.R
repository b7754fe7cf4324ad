sector_lines <- c(
  "sector,rows,cols,output", "Crops,31,12,80", "Cattle,14,27,60", "Steel,52,23,110", "Cars,9,44,150"
)

test_that("subtotals and a grand total are dropped, and a message names them", {
  lines <- c(
    sector_lines[1:3], "Total agriculture,45,39,140", sector_lines[4:5],
    "Total manufacturing,61,67,260", "Total,106,106,400"
  )
  expected <- read_totals(write_file(sector_lines))
  expect_message(found <- read_totals(write_file(lines)), "Total agriculture.*Total manufacturing")
  expect_equal(found, expected)
  lines <- c(sector_lines, "Economy,106,106,400")
  expect_message(found <- read_totals(write_file(lines)), "Economy")
  expect_equal(found, expected)
})

test_that("totals are known by their sums in any language, and true sectors stay", {
  skip_if_not_installed("withr")
  withr::local_seed(5)
  for (trial in 1:15) {
    sizes <- sample(2:6, sample(2:4, 1), TRUE)
    values <- matrix(sample(1e3:1e5, 3 * sum(sizes)), ncol = 3)
    values[, 2] <- sample(values[, 1])
    values[, 3] <- values[, 3] + 1e5
    blocks <- split(as.data.frame(values), rep(seq_along(sizes), sizes))
    read <- function(rows) {
      cells <- cbind(paste0("n", seq_len(nrow(rows))), format(rows, scientific = FALSE))
      suppressMessages(read_totals(write_file(c(sector_lines[1], csv_lines(as.matrix(cells))))))
    }
    expect_equal(read(values)$rows, values[, 1])
    subtotalled <- do.call(rbind, lapply(blocks, function(block) rbind(block, colSums(block))))
    expect_equal(read(rbind(subtotalled, colSums(values)))$rows, values[, 1])
  }
})

test_that("totals that are typed with their sum as a node get a warning", {
  expect_warning(
    totals(c(a = 1, b = 2, Total = 3), c(2, 1, 3), c(5, 5, 10)), "has the totals of all other nodes"
  )
  expect_silent(totals(c(a = 1, b = 1, hub = 2), c(1, 1, 2)))
})

test_that("the outside node works with known flows and groups, and is never ranked", {
  rows <- c(a = 30, b = 20, c = 10)
  cols <- c(a = 5, b = 10, c = 9)
  inner <- matrix(c(1, 2, 1, 4, 3, 2, 5, 1, 2), 3, dimnames = list(names(rows), names(rows)))
  groups <- c("x", "x", "y")
  between <- t(rowsum(t(rowsum(inner, groups)), groups))
  fit <- function(...) as.matrix(fitted_flows(totals(rows, cols, ..., balance = "outside")))
  flows <- fit(known = data.frame(from = "a", to = "b", weight = 4))
  expect_equal(c(rowSums(flows)[1:3], colSums(flows)[1:3], flows["a", "b"]), c(rows, cols, 4))
  flows <- fit(groups = groups, group_flows = between)[1:3, 1:3]
  expect_equal(t(rowsum(t(rowsum(flows, groups)), groups)), between, tolerance = 1e-8)
  expect_equal(fit(known = inner)[1:3, 1:3], inner)
  result <- katz(totals(rows, cols, balance = "outside"), alpha = 0.01)
  expect_setequal(top_nodes(result, 10)$node, names(rows))
  expect_false(any(grepl("(outside)", capture.output(print(result)), fixed = TRUE)))
})

test_that("a `known` matrix without NA gives the exact scores", {
  flows <- matrix(c(1, 2, 1, 4, 3, 2, 5, 1, 2), 3)
  known <- totals(rowSums(flows), colSums(flows), known = flows)
  expect_equal(pagerank(known)$score, pagerank(flows)$score)
})

test_that("a request that memory cannot hold is refused before it is tried", {
  ones <- rep(1, 1e5)
  expect_error(what_to_measure(totals(ones, ones), 1e9), class = "rankinf_error_limit")
  ring <- igraph::make_ring(1e5, directed = TRUE)
  expect_error(as_totals(ring, groups = 1:1e5), class = "rankinf_error_limit")
})

test_that("the margins of a small matrix file are dropped whatever they are called", {
  lines <- c(",a,b,Gesamt", "a,1,4,5", "b,2,5,7", "Gesamt,3,9,12")
  expect_message(expect_arcs(lines, c("a>a=1", "a>b=4", "b>a=2", "b>b=5")), "Gesamt")
})
