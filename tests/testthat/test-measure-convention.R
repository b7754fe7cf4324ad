web_measures <- list(
  trophic_level = trophic_level, omnivory = omnivory, trophic_impact = trophic_impact,
  cycling_index = cycling_index
)
scores_of <- function(result) if (is.list(result)) result$score else result
advice_of <- function(code) {
  said <- character()
  withCallingHandlers(
    suppressWarnings(code, classes = "rankinf_warning"),
    message = function(message) {
      if (inherits(message, "rankinf_message_convention")) said <<- c(said, message$message)
      invokeRestart("muffleMessage")
    }
  )
  said
}

test_that("one message names the convention, and only if it gives other numbers", {
  cannibal <- read_food_web(test_path("cases", "cannibal_with_imports.csv"))
  importer <- read_food_web(test_path("cases", "diet_with_imports.csv"))
  twins <- list(a = importer, b = cannibal, c = cannibal)
  for (x in list(cannibal, twins, as_totals(cannibal, links = TRUE), igraph::as.igraph(cannibal))) {
    said <- advice_of(trophic_level(x))
    expect_length(said, 1)
    expect_match(said, "from Ecopath.*convention = \"ecopath\"")
  }
  expect_length(advice_of(omnivory(importer)), 1)
  expect_silent(trophic_level(importer))
  expect_silent(trophic_level(cannibal, convention = "rankinf"))
  expect_silent(trophic_level(cannibal, convention = "ecopath"))
  expect_silent(trophic_level(cannibal, cannibalism = FALSE))
  expect_silent(trophic_level(cannibal, weights = NA))
  expect_silent(omnivory(st_marks))
  withr::local_pdf(NULL)
  expect_silent(plot(cannibal))
})

test_that("the objects of Rpath and enaR get the message too", {
  bay <- load_real("objects", "AB.params.rda")[[1]]
  expect_match(advice_of(trophic_impact(bay)), "from Rpath.*\"ecopath\"")
  expect_length(advice_of(trophic_level(bay)), 0)
  expect_match(advice_of(trophic_impact(oyster_reef())), "from enaR.*\"enaR\"")
  for (measure in web_measures[-3]) expect_length(advice_of(measure(oyster_reef())), 0)
})

test_that("a convention is checked, and remembered", {
  for (measure in web_measures) {
    expect_refusal(measure(st_marks, convention = "EwE"), "argument", "\"ecopath\", \"enaR\"")
    expect_refusal(measure(two_sectors(), convention = "enaR"), "argument", "economy")
    expect_identical(measure(st_marks, convention = "rankinf"), measure(st_marks))
  }
  expect_refusal(
    omnivory(st_marks, imports = "count", convention = "ecopath"), "argument", "`imports`"
  )
  linked <- as_totals(st_marks, links = TRUE)
  expect_refusal(what_to_measure(linked, 2, trophic_level, convention = "enaR"), "argument")
  expect_output(print(trophic_impact(st_marks, convention = "enaR")), "convention = \"enaR\"")
})

test_that("totals give under each convention the numbers of their fitted flows", {
  withr::local_seed(256)
  web <- fished_web(9)
  taken <- web$cols + web$imports
  diets <- food_web(
    sweep(as.matrix(web), 2, taken, "/"), web$nonliving, web$imports / taken,
    intake = taken, respiration = web$respiration, landings = web$landings, discards = web$discards
  )
  for (whole in list(web, diets, food_web(web, fleets = TRUE))) {
    for (sums in list(as_totals(whole, links = TRUE), quietly(as_totals(whole, prior = whole)))) {
      facts <- intersect(web_facts, names(whole))
      expect_identical(unclass(sums)[facts], unclass(whole)[facts])
      filled <- food_web(as.matrix(fitted_flows(sums)))
      filled[facts] <- unclass(whole)[facts]
      for (convention in c("rankinf", "ecopath", "enaR")) {
        for (measure in web_measures) {
          found <- function(x) scores_of(quietly(measure(x, convention = convention)))
          expect_equal(found(sums), found(filled), tolerance = 1e-6)
        }
      }
    }
  }
  expect_equal(
    trophic_impact(diets, convention = "ecopath")$score,
    trophic_impact(web, convention = "ecopath")$score
  )
})

test_that("each measure and convention gives a result or our error, on any input and method", {
  skip_on_cran()
  withr::local_seed(257)
  web <- fished_web(6)
  inputs <- list(
    web = web, fleets = food_web(web, fleets = TRUE), graph = igraph::as.igraph(web),
    matrix = as.matrix(web), edges = as.data.frame(web), ring = igraph::make_ring(4),
    empty = diag(0, 0), single = diag(0, 1), closed = edges_of("a>b b>a"),
    dead = food_web(edges_of("a>b"), nonliving = 1:2), list = list(a = web, b = web),
    diets = read_food_web(web_fixture("diet.csv"), model = web_fixture("model.csv")),
    sums = as_totals(web), linked = as_totals(web, links = TRUE),
    prior = quietly(as_totals(web, prior = web)), rows = totals(web$rows),
    gaps = totals(replace(web$rows, 2, NA), web$cols), economy = two_sectors()
  )
  if (requireNamespace("RSQLite", quietly = TRUE) && requireNamespace("dbplyr", quietly = TRUE)) {
    inputs$database <- dbplyr::memdb_frame(from = c(1, 2, 2), to = c(2, 2, 3), weight = 1:3)
  }
  ways <- c(
    lapply(c("auto", "exact", "rank1", "rank1_rows", "maxent"), function(m) list(method = m)),
    lapply(c("rank_k", "truncated"), function(m) list(method = m, rank = 2)),
    lapply(c("likely", "guaranteed"), function(interval) list(interval = interval))
  )
  cases <- expand.grid(
    input = names(inputs), way = seq_along(ways), measure = names(web_measures),
    convention = c("rankinf", "ecopath", "enaR"), stringsAsFactors = FALSE
  )
  # Each call on a database takes a good part of a second.
  cases <- cases[cases$input != "database" | cases$way == 1, ]
  always <- cases$way == 1
  cases <- cases[c(which(always), sampled(which(!always), 0.15)), ]
  outcome <- unlist(.mapply(function(input, way, measure, convention) {
    arguments <- c(list(inputs[[input]], convention = convention), ways[[way]])
    if (measure == "trophic_impact") arguments$rank <- NULL
    tryCatch(
      if (anyNA(scores_of(quietly(do.call(measure, arguments))))) "NA" else "result",
      rankinf_error = function(error) "refusal", error = conditionMessage
    )
  }, cases, NULL))
  faults <- paste(do.call(paste, cases), outcome)[!outcome %in% c("result", "refusal")]
  expect_identical(faults, character())
  usual <- cases$input %in% c("web", "fleets", "graph", "list", "linked", "prior")
  # Those ways are the default method, without an interval and with a likely one.
  expect_setequal(outcome[usual & cases$way %in% c(1, 8)], "result")
})
