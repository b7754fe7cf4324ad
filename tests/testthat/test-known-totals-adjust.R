adjusted <- function(...) suppressMessages(totals(..., balance = "adjust"))

test_that("a gap between rows and columns is shared in proportion, and reported", {
  rows <- c(a = 100, b = 300, c = 0)
  cols <- c(a = 202, b = 101, c = 101)
  said <- expect_message(x <- totals(rows, cols, balance = "adjust"), "largest change is 0.5%")
  share <- 4 / 804
  expected <- unname(c(rows * (1 + share), cols * (1 - share)))
  expect_equal(c(x$rows, x$cols), expected, tolerance = 1e-7)
  expect_equal(said$largest, share, tolerance = 1e-4)
  expect_output(print(katz(x)), "adjusted to agree, by\\s+up\\s+to\\s+0.5%")
  expect_refusal(katz(x, interval = "guaranteed"), "unknown", "adjusted")
  expect_silent(same <- totals(rows, cols / 1.01, balance = "adjust"))
  expect_equal(same, totals(rows, cols / 1.01))
})

test_that("a change above the tolerance is an error that names it", {
  refuse <- function(text, ...) expect_refusal(totals(..., balance = "adjust"), "totals", text)
  refuse("from [12] to .*, or 14%, and `tolerance` allows 2%", c(1, 2), c(2, 2))
  refuse("allows 0.1%", c(100.5, 300), c(202, 202), tolerance = 0.001)
  refuse("could not explain", c(1000, 2000), c(9000, 9000))
  expect_equal(sum(adjusted(c(1, 2), c(2, 2), tolerance = 0.15)$rows), 24 / 7, tolerance = 1e-6)
  expect_refusal(totals(1:2, 2:1, tolerance = 0.1), "argument", "no effect")
  expect_refusal(adjusted(1:2, 2:1, tolerance = -1), "argument", "at least 0")
})

test_that("the changes are the least squares ones, and touch only what is at fault", {
  # Row 1 is known in full, and its cells add up to 101 against a total of 100.
  known <- edge_frame(1, 1:3, c(50.5, 30.3, 20.2))
  x <- adjusted(c(100, 200, 300), c(201, 200, 200), known = known)
  share <- 1 / 201
  expect_equal(x$known$weight, known$weight * (1 - share), tolerance = 1e-3)
  constraints <- rbind(c(1, 0, 0, 0, 0, 0, -1, -1, -1), c(1, 1, 1, -1, -1, -1, 0, 0, 0))
  before <- c(100, 200, 300, 201, 200, 200, known$weight)
  prices <- solve(constraints %*% (before * t(constraints)), constraints %*% before)
  expected <- before * drop(1 - t(constraints) %*% prices)
  expect_equal(c(x$rows, x$cols, x$known$weight), expected, tolerance = 1e-7)

  # Two parts that links keep apart: only the first disagrees.
  x <- adjusted(c(100, 0, 70, 0), c(0, 101, 0, 70), links = edges_of("1>2 3>4"))
  expect_equal(x$rows, c(100 * (1 + share), 0, 70, 0), tolerance = 1e-7)
})

test_that("any slightly disturbed set of numbers is made to agree, within twice the disturbance", {
  withr::local_seed(1)
  for (trial in 1:40) {
    n <- sample(2:10, 1)
    flows <- skewed_flows(n, density = runif(1, 0.3, 1)) + diag(1e-3, n)
    disturb <- function(x) x * runif(length(x), 0.998, 1.002)
    seen <- matrix(runif(n^2) < runif(1), n)
    seen[1, 1] <- FALSE
    groups <- if (trial %% 2) sample(rep_len(seq_len(min(n, trial %% 3 + 1)), n))
    x <- adjusted(
      replace(disturb(rowSums(flows)), if (trial %% 5 == 0) 1, NA), disturb(colSums(flows)),
      known = replace(disturb(flows), !seen, NA), groups = groups,
      group_flows = if (trial %% 2) disturb(t(rowsum(t(rowsum(flows, groups)), groups))),
      links = if (trial %% 3 == 0) flows, prior = if (trial %% 4 == 0) matrix(rexp(n^2), n)
    )
    expect_lt(c(x$adjustment$largest, 0)[1], 0.004)
    fitted <- as.matrix(fitted_flows(x))
    expect_equal(colSums(fitted), x$cols, tolerance = 1e-6)
    expect_true(all(fitted[seen & flows == 0] == 0))
  }
})

test_that("a small number may move within its rounding, but a plant does not start to eat", {
  rows <- c(3, 5200, 4801, 0)
  cols <- c(0, 3001, 4000, 3003)
  known <- edge_frame(1, 1:4, c(0, 1, 1, 0))
  expect_message(
    x <- totals(rows, cols, known = known, balance = "adjust"), "small numbers moved within"
  )
  expect_lte(max(abs(c(x$rows - rows, x$known$weight - known$weight))), 0.5)
  expect_identical(c(x$cols[1], x$rows[4], x$known$weight[1]), c(0, 0, 0))
})

test_that("every refusal gives the gap, says whether rounding explains it, and names the option", {
  sums <- c(a = 600, b = 300, c = 300)
  refusals <- function(gap) {
    between <- rbind(c(300, 300), c(300, 300 + gap))
    zeros <- edge_frame(rep(c("b", "c"), 2), rep(c("b", "c"), each = 2), 0)
    moved <- sums + c(-gap, gap, 0)
    list(
      quote(totals(sums, sums + c(gap, 0, 0))),
      quote(totals(sums, sums, known = edge_frame("b", "a", 300 + gap))),
      quote(totals(sums + c(gap, -gap, 0), sums, loops = FALSE)),
      quote(totals(sums, sums, groups = c(1, 2, 2), group_flows = between)),
      quote(katz(totals(moved, sums, known = zeros)))
    ) |> vapply(function(call, frame) {
      tryCatch(class(eval(call, frame))[1], rankinf_error_totals = conditionMessage)
    }, "", environment())
  }
  expect_match(refusals(1), "The gap is .*%. Rounding .* could explain it; `balance = \"adjust")
  expect_match(refusals(60), "The gap is .*%. Rounding .* could not explain .*`balance = \"adjust")
  # The two outflows and the one inflow of this proof can round by 1.5 in all, and the gap is 2.
  moved <- sums + c(-1, 1, 0)
  zeros <- edge_frame(rep(c("b", "c"), 2), rep(c("b", "c"), each = 2), 0)
  expect_refusal(katz(totals(moved, moved, known = zeros)), "totals", "gap is 2.*could not explain")
})

test_that("the digits show how numbers were rounded", {
  values <- exp(1:12)
  expect_identical(rounding_error(values), rep(0, 12))
  expect_equal(rounding_error(round(values, 1)), rep(0.05, 12))
  expect_equal(rounding_error(round(values * 1e4, -3)), rep(500, 12))
  expect_equal(rounding_error(signif(values, 3))[c(1, 12)], c(0.005, 500))
  expect_equal(rounding_error(c(100, 200)), c(0.5, 0.5))
})

test_that("the national workbooks are accepted however their figures are rounded", {
  withr::local_seed(1)
  for (country in real_countries) {
    table <- real_table(country)
    sums <- as_totals(table)
    figures <- c(
      published_figures(table, round), published_figures(table, function(x) signif(x, 3)),
      lapply(list(1.01, 0.99, runif(table$n, 0.99, 1.01)), function(off) {
        list(rows = sums$rows, cols = sums$cols * off, output = sums$output)
      })
    )
    exact <- quietly(upstreamness(table))
    alone <- upstream_error(table)
    for (given in figures) {
      estimate <- quietly(upstreamness(do.call(adjusted, given)))
      expect_lt(mean_relative_error(exact, estimate), alone + 0.02)
    }
  }
})
