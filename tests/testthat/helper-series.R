# The economies of one file of series/, as a named list of tables.
real_series <- function(name) {
  blocks <- readRDS(real_data("series", paste0(name, ".rds")))
  Map(function(block, name) {
    suppressMessages(io_table(
      block$flows, block$output,
      value_added = block$value_added, description = block$description,
      country = substr(name, 1, 3), year = as.integer(substr(name, 5, 8))
    ))
  }, blocks, names(blocks))
}

outside_wiod <- c("ARG", "CHL", "CRI", "ISL", "KAZ", "MAR", "NZL", "PHL", "SGP", "TUN", "ZAF")

bundled_priors <- function() list(wiod_usa[["USA_2014"]], wiod_aus[["AUS_2014"]])

# What a statistical office may publish of a table before its sales to industries.
early_totals <- function(table, prior, known = c("purchases", "value added", "output", "sales")) {
  known <- match.arg(known)
  suppressMessages(totals(
    rows = if (known == "sales") rowSums(table$flows),
    cols = if (known == "purchases") colSums(table$flows),
    output = stats::setNames(table$output, table$nodes),
    value_added = if (known == "value added") table$value_added, prior = prior
  ))
}

estimate_figures <- function(table, x, measure = upstreamness) {
  truth <- quietly(measure(table))
  result <- quietly(measure(x, interval = "likely"))
  c(
    error = mean(abs(truth$score / result$score - 1)), coverage = coverage(truth, result),
    width = stats::median((result$upper - result$lower) / result$score)
  )
}

turned_table <- function(table) replace(table, "flows", list(t(table$flows)))

# The kinds of fault that are found in a prior, such as "transposed"; "" if there is none.
prior_alarm <- function(code) {
  tryCatch(
    {
      suppressMessages(code)
      ""
    },
    rankinf_warning_prior = function(w) sub("rankinf_warning_", "", class(w)[1])
  )
}
