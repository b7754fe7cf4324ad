test_that("bounds of products and totals allow for signs and for infinite ends", {
  a <- list(score = c(1, -1, 5), lower = c(-2, -3, 4), upper = c(3, -0.5, Inf))
  product <- quantity_times(a, list(score = c(2, 2, 0), lower = c(-1, 1, 0), upper = c(4, 3, 0)))
  expect_equal(product, list(score = c(2, -2, 0), lower = c(-8, -9, 0), upper = c(12, -0.5, 0)))
  expect_equal(quantity_total(a, c(1, -2, 0)), list(score = 3, lower = -1, upper = 9))
  expect_equal(quantity_total(a, c(0, 0, -1)), list(score = -5, lower = -Inf, upper = -4))
  expect_identical(quantity_plus(list(score = 1), a), list(score = c(2, 0, 6)))
})

test_that("a combined score that cannot be certified to `tol` says so once", {
  table <- withr::with_seed(1, balanced_economy(20))
  households <- list(wages = "Wages", spending = "Households")
  said <- capture_warnings(found <- multipliers(table, households = households, tol = 1e-14))
  expect_length(said, 1)
  expect_match(said, "Rounding limits")
  certified <- summary(found)$details$certified_error
  expect_near(found$score, colSums(closed_leontief_of(table)), certified)
})

test_that("each measure of a shock, with each input, method and interval, answers or is refused", {
  withr::local_seed(2)
  table <- balanced_economy(6, year = 2002)
  older <- balanced_economy(6, year = 2001)
  altered <- function(...) replace(table, names(list(...)), list(...))
  sales <- rowSums(as.matrix(table))
  purchases <- colSums(as.matrix(table))
  inputs <- quietly(list(
    table = table, panel = io_panel(list(older, table)), list = list(a = older, b = table),
    sparse = altered(flows = Matrix::Matrix(table$flows, sparse = TRUE)),
    negative = altered(flows = replace(table$flows, 2, -0.05)),
    empty_sector = altered(output = replace(table$output, 2, 0)),
    use = altered(industry_output = 1.1 * table$output), closed = altered(output = sales),
    one_sector = balanced_economy(1), no_sector = io_table(matrix(0, 0, 0), numeric()),
    totals = as_totals(table), cells = as_totals(table, known = 0.3),
    prior = as_totals(table, prior = older), links = as_totals(table, links = TRUE),
    estimate = as_io_table(as_totals(table)), rows = totals(sales, output = table$output),
    outside = totals(sales, 1.1 * purchases, table$output, balance = "outside"),
    accounts = totals(output = by_sector(table, table$output), prior = older),
    network = as.matrix(table), web = st_marks
  ))
  measures <- list(
    function(x, households, ...) multipliers(x, households = households, ...),
    function(x, households, ...) demand_impact(x, c(s1 = 1), ...),
    function(x, households, ...) {
      demand_impact(x, c(s1 = -1), list(all = "output", pay = households$wages), households, ...)
    },
    function(x, households, ...) price_impact(x, c(s1 = 1), ...)
  )
  grid <- expand.grid(
    input = names(inputs), measure = seq_along(measures), method = c("auto", names(method_table())),
    interval = c("none", "guaranteed", "likely"), stringsAsFactors = FALSE
  )
  always <- grid$method == "auto" & (grid$interval == "none" | grid$input == "prior")
  grid <- grid[c(which(always), sampled(which(!always), 0.08)), ]
  outcome <- function(input, measure, method, interval) {
    households <- list(wages = "Wages", spending = "Households")
    if (input %in% c("rows", "outside", "accounts")) {
      wages <- c(table$other_rows[, "Wages"], if (input == "outside") 0)
      households <- list(wages = wages, spending = c(s1 = 0.1))
    }
    rank <- if (method_takes(method, "rank")) 3
    tryCatch({
      found <- quietly(measures[[measure]](
        inputs[[input]], households, method = method, rank = rank, interval = interval
      ))
      # A table of estimated flows has NA for its bounds.
      bounded <- interval == "none" || input == "estimate" ||
        (length(found$lower) == nrow(found) && isTRUE(all(found$lower <= found$upper)))
      if (all(is.finite(found$score)) && bounded) "result" else "unsound"
    }, rankinf_error = function(e) "refusal", error = conditionMessage)
  }
  found <- unlist(do.call(Map, c(outcome, grid)))
  faults <- !found %in% c("result", "refusal")
  expect_identical(paste(do.call(paste, grid), found)[faults], character())
  served <- !grid$input %in% c("closed", "no_sector", "rows", "network", "web")
  expect_true(all(found[served & grid$method == "auto" & grid$interval == "none"] == "result"))
  expect_true(all(found[grid$input == "prior" & grid$method == "auto"] == "result"))
})
