named_flows <- function(nodes) {
  matrix(rexp(length(nodes)^2), length(nodes), dimnames = list(nodes, nodes))
}
fit_with <- function(flows, ...) unname(as.matrix(fitted_flows(as_totals(flows, ...))))

test_that("a concordance gives the fit of the prior that base R merges and splits", {
  withr::local_seed(1)
  for (trial in 1:4) {
    prior <- named_flows(letters[1:6])
    flows <- named_flows(LETTERS[1:5])
    shares <- matrix(runif(30) * (runif(30) < 0.3), 6) + rbind(diag(5), 1)
    shares <- shares / rowSums(shares)
    cells <- which(shares > 0, arr.ind = TRUE)
    pairs <- data.frame(letters[cells[, 1]], factor(LETTERS[cells[, 2]]), shares[cells])
    carried <- t(shares) %*% prior %*% shares
    lift <- carried / outer(rowSums(carried), colSums(carried)) * sum(carried)
    expected <- dense_ras(flows, lift + 0.001)
    given <- if (trial %% 2) prior else sparse_of(prior)
    expect_equal(fit_with(flows, prior = given, concordance = pairs), expected, tolerance = 1e-7)
  }
  expect_false(is.matrix(as_totals(flows, prior = given, concordance = pairs)$prior[[1]]$flows))
})

test_that("without weights, a sector is split by the output of its parts", {
  usa <- wiod_usa[["USA_2014"]]
  parts <- data.frame(old = "B", new = c("fuels", "ores"), weight = c(0.8, 0.2))
  finer <- aggregate_table(usa, concordance = parts)
  x <- totals(output = setNames(finer$output, finer$nodes), prior = usa, concordance = parts[1:2])
  expect_equal(as.matrix(fitted_flows(x)), as.matrix(finer), tolerance = 1e-6)
  # The concordance is left off a prior that it is not about.
  both <- as_totals(finer, prior = list(usa, finer), concordance = parts)
  expect_equal(upstreamness(both)$score, upstreamness(finer)$score)
  panel <- suppressMessages(as_totals(io_panel(finer), prior = wiod_usa, concordance = parts))
  expect_identical(panel[[1]]$prior[[1]]$name, "USA_2013")
})

test_that("a bad concordance is refused or doubted, with the way out", {
  withr::local_seed(2)
  flows <- named_flows(c("x", "y"))
  prior <- named_flows(c("a", "b", "c"))
  pairs <- data.frame(old = c("a", "b", "c", "c"), new = c("x", "y", "x", "y"))
  match_by <- function(pairs) as_totals(flows, prior = prior, concordance = pairs)
  expect_refusal(match_by(rbind(pairs, c("d", "x"))), "names", "Column 1 .* \"d\".*drop them")
  expect_refusal(match_by(rbind(pairs, c("a", "z"))), "names", "Column 2 .* \"z\"")
  expect_refusal(match_by(pairs[2:1]), "names", "Swap its columns")
  for (weight in list(c(1, 1, 0.5, 0.4), c(1, 1, 1.5, -0.5), c(1, 1, 1, NA), c(1, 1, 60, 40))) {
    expect_refusal(match_by(cbind(pairs, weight)), "value", "weights of \"c\".*add up to 1")
  }
  expect_silent(match_by(cbind(pairs, c(NA, 1, 0.33, 0.66))))
  expect_refusal(match_by(cbind(pairs, "text")), "argument", "third column")
  expect_refusal(match_by(c(a = "x")), "argument", "data frame of two or three columns")
  expect_refusal(as_totals(flows, concordance = pairs), "argument", "without a `prior`")
  expect_warning(match_by(pairs[-1, ]), "\"a\" of the", class = "rankinf_warning_concordance")
  expect_warning(match_by(data.frame(c("a", "b", "c"), "x")), "\"y\" of the totals")
  expect_silent(match_by(rbind(pairs[-1, ], c("a", NA))))
})

test_that("standard codes match without a concordance, and a message says how", {
  withr::local_seed(3)
  prior <- named_flows(c("A01", "A02", "B", "C10-C12", "Homes"))
  flows <- named_flows(c("CPA_A01_02", "CPA_B05", "CPA_B06-09", "CPA_C10_12", "homes"))
  said <- expect_message(
    x <- as_totals(flows, prior = list(prior, prior)),
    "\"CPA_A01_02\" takes in \"A01\", \"A02\". \"B\" is spread over",
    class = "rankinf_message_codes"
  )
  expect_identical(said$concordance$prior, rownames(prior)[c(1, 2, 3, 3, 4, 5)])
  expect_identical(said$concordance$totals, rownames(flows)[c(1, 1, 2, 3, 4, 5)])
  expect_equal(x, as_totals(flows, prior = list(prior, prior), concordance = said$concordance))

  usa <- wiod_usa[["USA_2014"]]
  eurostat <- io_table(unname(usa$flows), unname(usa$output), sector = paste0("CPA_", usa$nodes))
  estimate <- suppressMessages(upstreamness(as_totals(eurostat, prior = usa)))
  expect_equal(estimate$score, upstreamness(usa)$score)
})

test_that("numbers and letters that could mean anything are refused or doubted", {
  withr::local_seed(4)
  economy <- function(nodes) io_table(named_flows(nodes) * 0 + 1, rep(200, length(nodes)))
  usa <- wiod_usa[["USA_2014"]]
  expect_refusal(as_totals(economy(1:33), prior = usa), "names", "serial numbers.*`concordance`")
  expect_warning(
    suppressMessages(as_totals(economy(1:5), prior = economy(1:8))),
    class = "rankinf_warning_serial"
  )
  expect_identical(prior_alarm(as_totals(economy(LETTERS[1:19]), prior = usa)), "codes")
  expect_identical(prior_alarm(as_totals(economy(LETTERS[1:21]), prior = usa)), "")
  short <- data.frame(old = 1:2, new = 2:1)
  expect_identical(
    prior_alarm(as_totals(economy(1:3), prior = economy(1:3), concordance = short)), "concordance"
  )
})

test_that("economies without a table gain from the two bundled ones, by codes alone", {
  figures <- function(tables) {
    vapply(tables, function(table) {
      x <- suppressMessages(as_totals(table, prior = bundled_priors()))
      c(estimate_figures(table, x), alone = upstream_error(table))
    }, numeric(4))
  }
  oecd <- figures(real_series("oecd")[paste0(outside_wiod, "_2015")])
  expect_lte(median(oecd["error", ]), 0.016)
  expect_gte(sum(oecd["error", ] < oecd["alone", ]), 10)
  expect_gte(mean(oecd["coverage", ]), 0.85)
  expect_lte(mean(oecd["coverage", ]), 0.96)
  for (name in c("uk", "scotland")) {
    offices <- figures(real_series(name))
    expect_true(all(offices["error", ] < offices["alone", ]))
    expect_gte(mean(offices["coverage", ]), 0.85)
  }
})
