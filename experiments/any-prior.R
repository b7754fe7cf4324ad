# Priors of other classifications, totals that are filled within the accounts, flows between places,
# and the check of priors. RANKINF_DATA names the folder of real data.
#
#   Rscript experiments/any-prior.R fit      prints `accounts_reach`, for R/interval-accounts.R
#   Rscript experiments/any-prior.R alarms   counts the warnings on right and on damaged priors
#   Rscript experiments/any-prior.R          writes borrowed.csv, accounts.csv and places.csv
source("experiments/partial-cases.R")
set.seed(1)

oecd <- real_series("oecd")
wiod <- real_economies()
uk <- real_series("uk")
scotland <- real_series("scotland")
places <- lapply(c("korea_migration", "car_parts_trade"), function(name) {
  readRDS(real_data("series", paste0(name, ".rds")))
})
error_of <- function(truth, x, measure = upstreamness) {
  quietly(mean(abs(measure(truth)$score / measure(x)$score - 1)))
}

# Sets of tables with their priors. Only the first has a part in the constants.
pairs_of <- function(tables, priors) Map(list, table = tables, prior = priors)
borrowing <- function(tables) pairs_of(tables, list(bundled_priors()))
sets <- list(
  "OECD 2010 from 2005" = pairs_of(tables_of(oecd, 2010), tables_of(oecd, 2005)),
  "OECD 2015 from 2010" = pairs_of(tables_of(oecd, 2015), tables_of(oecd, 2010)),
  "WIOD 2014 from 2009" = pairs_of(tables_of(wiod, 2014), tables_of(wiod, 2009)),
  "UK from the year before" = pairs_of(uk[-1], uk[-6]),
  "Scotland from five years before" = pairs_of(scotland[-1], scotland[-5]),
  "OECD outside WIOD from the two bundled" = borrowing(oecd[paste0(outside_wiod, "_2015")])
)
early_figures <- function(pairs, known, measure) {
  vapply(pairs, function(pair) {
    estimate_figures(pair$table, early_totals(pair$table, pair$prior, known), measure)
  }, numeric(3))
}

# The least reach at which the first set is covered to 90% on average.
fit_reach <- function(kind, known, measure) {
  reaches <- seq(0.05, 1.5, by = 0.01)
  while (length(reaches) > 1) {
    lower <- seq_len(length(reaches) %/% 2)
    reach <- replace(accounts_reach, kind, reaches[max(lower)])
    utils::assignInNamespace("accounts_reach", reach, "rankinf")
    enough <- mean(early_figures(sets[[1]], known, measure)["coverage", ]) >= 0.9
    reaches <- if (enough) reaches[lower] else reaches[-lower]
  }
  reaches
}

accounts_rows <- function() {
  rows <- expand.grid(
    known = c("purchases", "value added", "output"), case = names(sets), stringsAsFactors = FALSE
  )
  do.call(rbind, Map(function(case, known) {
    pairs <- sets[[case]]
    if (known == "value added" && is.null(pairs[[1]]$table$value_added)) return(NULL)
    up <- early_figures(pairs, known, upstreamness)
    down <- early_figures(pairs, known, downstreamness)
    own <- inherits(pairs[[1]]$prior, "io_table")
    data.frame(
      case, known,
      cases = length(pairs),
      old_table = if (own) median(vapply(pairs, function(x) error_of(x$table, x$prior), 0)) else NA,
      error = median(up["error", ]), width = median(up["width", ]),
      coverage = mean(up["coverage", ]), least = min(up["coverage", ]),
      down_error = median(down["error", ]), down_coverage = mean(down["coverage", ])
    )
  }, rows$case, rows$known))
}

borrowed_rows <- function() {
  office <- function(file) list(quietly(read_io_table(real_data(file))))
  cases <- list(
    "OECD economies outside WIOD in 2015" = oecd[paste0(outside_wiod, "_2015")],
    "The same in 2005" = oecd[paste0(outside_wiod, "_2005")],
    "UK 2017 to 2022" = uk, "Scotland 1999 to 2019" = scotland,
    "Czechia 2015" = office("offices/czso_tot_2015.xls"),
    "Hungary 2020" = office("more-offices/HU_IOT_2020.rda"),
    "Belgium 2020" = office("more-offices/BEL2020ttl.csv")
  )
  do.call(rbind, Map(function(case, tables) {
    alone <- vapply(tables, function(table) error_of(table, as_totals(table)), 0)
    with <- vapply(tables, function(table) {
      estimate_figures(table, quietly(as_totals(table, prior = bundled_priors())))
    }, numeric(3))
    data.frame(
      case,
      sectors = tables[[1]]$n, cases = length(tables), error_alone = median(alone),
      error = median(with["error", ]), better = sum(with["error", ] < alone),
      coverage = mean(with["coverage", ])
    )
  }, names(cases), cases))
}

# The last year of each series, from its totals and the flows of one and of five years before.
places_rows <- function() {
  rows <- expand.grid(age = c(1, 5), series = 1:2)
  do.call(rbind, Map(function(age, series) {
    flows <- places[[series]]
    now <- flows[[length(flows)]]
    old <- flows[[length(flows) - age]]
    x <- as_totals(now, prior = old)
    misplaced <- function(x) sum(abs(as.matrix(fitted_flows(x)) - now)) / (2 * sum(now))
    figures <- estimate_figures(now, x, pagerank)
    data.frame(
      case = c("Migration within Korea", "Trade in car parts")[series], places = nrow(now), age,
      error_alone = error_of(now, as_totals(now), pagerank),
      old_alone = error_of(now, old, pagerank), error = figures[["error"]],
      coverage = figures[["coverage"]], misplaced_alone = misplaced(as_totals(now)),
      misplaced = misplaced(x)
    )
  }, rows$age, rows$series))
}

count_alarms <- function() {
  shuffled <- function(table) {
    order <- sample(table$n)
    io_table(unname(table$flows)[order, order], unname(table$output)[order], sector = table$nodes)
  }
  unnamed <- function(table) io_table(unname(table$flows), unname(table$output))
  others <- function(tables) {
    pairs <- utils::combn(length(tables), 2)
    pairs_of(tables[pairs[1, ]], tables[pairs[2, ]])
  }
  groups <- list(
    own = do.call(c, unname(sets[1:5])), oecd = others(tables_of(oecd, 2015)),
    wiod = others(tables_of(wiod, 2014))
  )
  damages <- list(
    right = identity, unnamed = unnamed, transposed = turned_table, shuffled = shuffled,
    shuffled_unnamed = function(table) unnamed(shuffled(table))
  )
  for (known in c("both", "purchases", "output")) {
    cat("Share with a warning; known:", known, "\n")
    print(round(digits = 3, sapply(damages, function(damage) {
      vapply(groups, function(pairs) {
        mean(vapply(pairs, function(pair) {
          prior <- quietly(damage(pair$prior))
          if (known == "both") return(nzchar(prior_alarm(as_totals(pair$table, prior = prior))))
          nzchar(prior_alarm(early_totals(pair$table, prior, known)))
        }, NA))
      }, 0)
    })))
  }
}

if (identical(commandArgs(TRUE), "fit")) {
  dput(c(
    sales = fit_reach("sales", "purchases", upstreamness),
    purchases = fit_reach("purchases", "output", downstreamness),
    purchases_net = fit_reach("purchases_net", "value added", downstreamness)
  ))
} else if (identical(commandArgs(TRUE), "alarms")) {
  count_alarms()
} else {
  store_result(borrowed_rows(), "borrowed.csv")
  store_result(accounts_rows(), "accounts.csv")
  store_result(places_rows(), "places.csv")
}
