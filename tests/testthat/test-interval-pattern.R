usa <- wiod_usa[["USA_2014"]]
likely <- function(x, ...) quietly(upstreamness(x, interval = "likely", ...))
relative_width <- function(result) median((result$upper - result$lower) / result$score)

test_that("the interval widens with the age of the prior and with the level", {
  priors <- list(usa, wiod_usa[["USA_2013"]], wiod_usa[["USA_2004"]], wiod_aus[["AUS_2014"]])
  results <- lapply(priors, function(prior) likely(as_totals(usa, prior = prior)))
  widths <- vapply(results, relative_width, numeric(1))
  expect_lt(widths[1], 1e-8)
  expect_true(all(diff(widths) > 0))
  for (result in results) expect_gt(coverage(upstreamness(usa), result), 0.8)
  x <- as_totals(usa, prior = priors[[3]])
  expect_lt(relative_width(likely(x, level = 0.5)), widths[3])
  expect_lt(relative_width(likely(as_totals(usa, prior = priors[[3]], known = 0.1))), widths[3])
})

test_that("the spread among partners is their weighted standard deviation", {
  withr::local_seed(1)
  flows <- matrix(rexp(25), 5)
  values <- c(1e6 + rnorm(4), NA)
  found <- spread_among_partners(flow_operator(as_network(flows)), values)
  expected <- apply(flows[, 1:4], 1, function(w) {
    stats::cov.wt(cbind(values[1:4]), w / sum(w), method = "ML")$cov
  })
  expect_equal(found$spread, sqrt(expected))
})

test_that("likely ranks are those of the ends of the interval among the other scores", {
  result <- likely(as_totals(usa, prior = wiod_usa[["USA_2004"]]))
  for (decreasing in c(TRUE, FALSE)) {
    top <- top_nodes(result, Inf, decreasing = decreasing)
    sign <- if (decreasing) 1 else -1
    ahead <- function(ends) {
      vapply(1:56, function(i) 1L + sum(sign * top$score[-i] > sign * ends[i] + 1e-11), 1L)
    }
    expect_identical(top$best, ahead(if (decreasing) top$upper else top$lower))
    expect_identical(top$worst, ahead(if (decreasing) top$lower else top$upper))
    expect_true(all(top$best <= top$rank & top$rank <= top$worst))
  }
  expect_output(print(top_nodes(result, 3)), "best worst")
})

test_that("a survey follows the prior, and stays on the links", {
  plan <- what_to_measure(as_totals(usa, prior = wiod_aus[["AUS_2014"]]), 157, upstreamness)
  blind <- what_to_measure(as_totals(usa), 157, upstreamness)
  error <- function(known) upstream_error(usa, prior = wiod_aus[["AUS_2014"]], known = known)
  expect_lt(error(plan), min(error(blind), error(NULL)))
  x <- as_totals(st_marks, links = TRUE, known = 0.01)
  plan <- what_to_measure(x, 1e4, trophic_level)
  expect_true(all(as.matrix(st_marks)[cbind(plan$from, plan$to)] > 0))
  expect_equal(plan$fitted, fitted_flows(x)[cbind(plan$from, plan$to)])
  rows <- what_to_measure(x, 5, trophic_level, unit = "row")
  by_row <- sort(sqrt(tapply(plan$priority^2, plan$from, sum)), decreasing = TRUE)
  expect_identical(rows$node, names(by_row)[1:5])
})

test_that("90% intervals cover real economies, at under a third of the width from totals", {
  economies <- real_economies()
  now <- tables_of(economies, 2014)
  figures <- function(table, prior) {
    result <- likely(as_totals(table, prior = prior))
    c(
      coverage = coverage(quietly(upstreamness(table)), result), width = relative_width(result),
      alone = relative_width(likely(as_totals(table)))
    )
  }
  own <- lapply(c(2013, 2009, 2004), function(year) {
    mapply(figures, now, tables_of(economies, year))
  })
  large <- cbind(
    figures(real_us_detail(2017), real_us_detail(2012)), figures(world_2013(2011), world_2013(2006))
  )
  many <- vapply(seq_along(now), function(k) figures(now[[k]], now[-k]), numeric(3))
  for (cases in list(do.call(cbind, c(own, list(large))), own[[2]], own[[3]], large, many)) {
    expect_gte(mean(cases["coverage", ]), 0.85)
    expect_lte(mean(cases["coverage", ]), 0.96)
    expect_gte(min(cases["coverage", ]), 0.7)
    expect_lte(median(cases["width", ]), median(cases["alone", ]) / 3)
  }
})
