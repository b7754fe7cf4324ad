usa <- wiod_usa[["USA_2014"]]
old <- wiod_usa[["USA_2009"]]

test_that("a transposed prior gives a warning, which results repeat until it is replaced", {
  expect_warning(
    x <- as_totals(usa, prior = turned_table(old)), "USA_2009 for USA_2014 seems transposed",
    class = "rankinf_warning_transposed"
  )
  expect_output(print(upstreamness(x)), "seems transposed")
  expect_equal(as_totals(x, prior = old), as_totals(usa, prior = old))
  expect_identical(prior_alarm(early_totals(usa, turned_table(old), "purchases")), "transposed")
  expect_identical(prior_alarm(as_totals(st_marks, prior = t(as.matrix(st_marks)))), "transposed")
  found <- expect_warning(as_totals(usa, prior = list(old, b = t(old$flows), c = t(usa$flows))))
  expect_identical(found$priors, c("b", "c"))
})

test_that("a renumbered prior is noticed, and other units and plain patterns are not", {
  withr::local_seed(1)
  order <- sample(56)
  shuffled <- io_table(unname(old$flows[order, order]), old$output[order] + numeric(56))
  expect_identical(prior_alarm(as_totals(usa, prior = shuffled)), "renumbered")
  expect_identical(prior_alarm(early_totals(usa, shuffled, "output")), "renumbered")
  nearness <- 1 / (1 + abs(outer(1:56, 1:56, "-")))
  harmless <- list(
    io_table(old$flows * 1e6, old$output * 1e6), matrix(1, 56, 56), nearness,
    t(t(old$flows) / pmax(old$output, 1)), wiod_aus[["AUS_2014"]], list(shuffled, wiod_aus[1:4])
  )
  for (prior in harmless) expect_identical(prior_alarm(as_totals(usa, prior = prior)), "")
})

test_that("descriptions that changed places are noticed, and new wordings are not", {
  described <- function(description) replace(old, "description", list(description))
  swapped <- described(old$description[c(1:19, 21, 20, 22:56)])
  found <- expect_warning(as_totals(usa, prior = swapped), class = "rankinf_warning_descriptions")
  expect_identical(found$nodes, c("C29", "C30"))
  expect_silent(as_totals(usa, prior = swapped, concordance = data.frame(usa$nodes, usa$nodes)))
  for (text in list(toupper(old$description), sub("Manufacture of ", "", old$description), 1:56)) {
    expect_silent(as_totals(usa, prior = described(as.character(text))))
  }
})

test_that("every transposed prior of a real series is noticed, and no right one is", {
  oecd <- real_series("oecd")
  places <- lapply(c("korea_migration.rds", "car_parts_trade.rds"), function(file) {
    readRDS(real_data("series", file))
  })
  series <- c(
    split(oecd, substr(names(oecd), 1, 3)), places,
    lapply(c("uk", "scotland", "china"), real_series)
  )
  alarms <- do.call(cbind, lapply(series, function(tables) {
    utils::combn(tables, 2, function(pair) {
      turned <- if (is.matrix(pair[[1]])) t(pair[[1]]) else turned_table(pair[[1]])
      vapply(list(pair[[1]], turned), function(p) prior_alarm(as_totals(pair[[2]], prior = p)), "")
    })
  }))
  expect_identical(unique(alarms[1, ]), "")
  expect_identical(unique(alarms[2, ]), "transposed")
})

test_that("the reclassified tables of China and Chile are noticed", {
  office <- function(file, ...) quietly(read_io_table(real_data(file), ...))
  china <- lapply(sprintf("more-offices/china_%d_42.rda", c(2005, 2015)), office)
  expect_warning(
    as_totals(china[[2]], prior = china[[1]]), "23 of 42 descriptions differ",
    class = "rankinf_warning_descriptions"
  )
  chile <- office("more-offices/chile_2016_12.xlsx", sheet = "1")
  alarm <- function(...) prior_alarm(as_totals(chile, prior = office(...)))
  expect_identical(alarm("more-offices/chile_2008_12.xlsx"), "renumbered")
  expect_identical(alarm("offices/chile_2013_12.xlsx", sheet = "1"), "")
})
