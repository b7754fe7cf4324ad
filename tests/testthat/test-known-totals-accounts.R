usa <- wiod_usa[["USA_2014"]]
old <- wiod_usa[["USA_2009"]]
flows_of <- function(x) unname(as.matrix(fitted_flows(x)))

open_economy <- function(n) {
  flows <- matrix(rexp(n^2) + 0.2, n)
  output <- pmax(rowSums(flows), colSums(flows)) * runif(n, 1.05, 3)
  io_table(flows, output, value_added = (output - colSums(flows)) * runif(n, 0.5, 0.9))
}

test_that("purchases alone give the RAS of the prior with its final demand", {
  withr::local_seed(1)
  for (trial in 1:6) {
    n <- sample(2:5, 1)
    now <- open_economy(n)
    prior <- open_economy(n)
    wide <- function(table) cbind(table$flows, table$output - rowSums(table$flows))
    fill <- wide(prior)
    for (round in 1:2000) {
      fill <- fill * now$output / rowSums(fill)
      fill <- t(t(fill) * colSums(wide(now)) / colSums(fill))
    }
    # The floor of the pattern moves each cell by a little.
    expect_equal(flows_of(early_totals(now, prior, "purchases")), fill[, 1:n], tolerance = 0.005)
  }
})

test_that("the true table in any unit gives the true flows, whatever is missing", {
  scaled <- io_table(sparse_of(usa$flows) / 7, usa$output / 7, value_added = usa$value_added / 7)
  for (known in c("purchases", "value added", "output", "sales")) {
    for (prior in list(usa, scaled)) {
      expect_equal(flows_of(early_totals(usa, prior, known)), unname(usa$flows), tolerance = 1e-6)
    }
  }
  expect_equal(flows_of(early_totals(usa, usa$flows)), unname(usa$flows), tolerance = 1e-3)
})

test_that("no sector sells or buys more than its accounts allow, and all that is known is met", {
  withr::local_seed(2)
  for (trial in 1:24) {
    n <- sample(3:5, 1)
    now <- open_economy(n)
    if (trial %% 4 == 0) diag(now$flows) <- 0
    flows <- now$flows
    priors <- list(open_economy(n), open_economy(n))[seq_len(sample(2, 1))]
    if (trial %% 3 == 0) priors <- lapply(priors, as.matrix)
    hide <- function(side) replace(side, c(FALSE, runif(n - 1) < 0.7), NA)
    groups <- if (trial %% 2) rep_len(1:2, n)
    x <- totals(
      hide(rowSums(flows)), hide(colSums(flows)), now$output,
      known = edge_frame(1, 2, flows[1, 2]), loops = trial %% 4 != 0, groups = groups,
      group_flows = if (trial %% 2) t(rowsum(t(rowsum(flows, groups)), groups)),
      links = if (trial %% 5 == 0) flows, prior = priors, value_added = now$value_added
    )
    fitted <- flows_of(x)
    expect_true(all(rowSums(fitted) < now$output))
    expect_true(all(colSums(fitted) <= (now$output - now$value_added) * (1 + 1e-6)))
    given <- !is.na(c(x$rows, x$cols))
    expect_equal(c(rowSums(fitted), colSums(fitted))[given], c(x$rows, x$cols)[given])
    expect_equal(fitted[1, 2], flows[1, 2])
  }
})

test_that("a sector that sold nothing, or more than it made, does so still", {
  flows <- rbind(c(30, 60, 30), c(10, 20, 10), 0)
  prior <- io_table(flows, c(100, 200, 50))
  shares <- rowSums(flows_of(totals(output = c(110, 190, 300), prior = prior))) / c(110, 190, 300)
  expect_gt(shares[1], 1)
  expect_lt(shares[3], 0.002)
  # Purchases that output has no room for are facts, and are met all the same.
  roomy <- io_table(flows, rep(500, 3))
  x <- totals(cols = c(200, 200, 200), output = rep(100, 3), prior = roomy)
  expect_equal(colSums(flows_of(x)), rep(200, 3))
})

test_that("the interval shows how little output alone says", {
  x <- early_totals(usa, old, "value added")
  expect_output(print(upstreamness(x)), "the output and value added of each sector")
  width <- function(x, ...) estimate_figures(usa, x, ...)[["width"]]
  expect_gt(width(x), 3 * width(as_totals(usa, prior = old)))
  expect_lt(width(x, downstreamness), width(early_totals(usa, old, "output"), downstreamness))
  expect_refusal(upstreamness(x, interval = "guaranteed"), "unknown", "not known")
  expect_identical(nrow(what_to_measure(x, 3, upstreamness)), 3L)
  added <- as_totals(early_totals(usa, old, "output"), value_added = usa$value_added)
  expect_mapequal(unclass(added), unclass(x))
  sure <- downstreamness(early_totals(usa, old), interval = "guaranteed")
  expect_within_bounds(downstreamness(usa)$score, sure)
})

test_that("accounts that cannot serve are refused", {
  expect_refusal(totals(output = usa$output), "argument", "`output` and a `prior`")
  expect_refusal(totals(output = usa$output, prior = old$flows), "unknown", "io_table\\(flows, ")
  expect_refusal(totals(1:2, 2:1, value_added = 1:2), "argument", "needs `output`")
  with_value <- function(value, ...) {
    totals(output = usa$output, value_added = value, prior = old, ...)
  }
  expect_refusal(with_value(usa$value_added * 1e3), "value", "same unit")
  expect_refusal(with_value(usa$value_added[-1]), "shape", "55 values")
  expect_warning(with_value(replace(usa$value_added, 2, 1e5)), class = "rankinf_warning_value")
  overfull <- with_value(usa$value_added, known = edge_frame(2, 1, 1e6))
  expect_refusal(upstreamness(overfull), "totals", "No table has this output")
})

test_that("a file of output and value added is read with a prior", {
  path <- withr::local_tempfile(fileext = ".csv")
  accounts <- data.frame(code = usa$nodes, Output = usa$output, GVA = usa$value_added)
  utils::write.csv(accounts, path, row.names = FALSE)
  expect_equal(read_totals(path, prior = old), early_totals(usa, old, "value added"))
  expect_refusal(read_totals(path), "file", "or else a `prior`")
})

test_that("purchases, value added or output alone do no worse than the old table", {
  oecd <- real_series("oecd")
  now <- tables_of(oecd, 2015)
  before <- tables_of(oecd, 2010)
  unchanged <- median(mapply(function(a, b) {
    quietly(mean_relative_error(upstreamness(a), upstreamness(b)))
  }, now, before))
  expect_equal(unchanged, 0.053, tolerance = 0.01)
  for (known in c("purchases", "value added", "output")) {
    figures <- mapply(function(a, b) estimate_figures(a, early_totals(a, b, known)), now, before)
    expect_lt(median(figures["error", ]), unchanged * if (known == "output") 1.05 else 1)
    expect_gte(mean(figures["coverage", ]), 0.85)
    expect_lte(mean(figures["coverage", ]), 0.96)
  }
})
