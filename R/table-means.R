#' Average scores by country and year
#'
#' The plain mean counts every sector, as in Bartolucci et al. (2020), even an empty one, which
#' scores 1. The weighted mean is \eqn{\sum_i o_i s_i / \sum_i o_i}, for scores \eqn{s} and output
#' \eqn{o}. Bounds are not averaged.
#'
#' @param result A result of [upstreamness()] or [downstreamness()], or some of its rows.
#' @param weighted Whether to weight each sector by its output.
#' @return A data frame with a row for each country and year, in order of appearance: `country`,
#'   `year`, `sectors` (their number), `output` (their sum) and `score`.
#' @references Bartolucci, Caccioli, Caravelli and Vivo (2020). Ranking influential nodes in
#'   networks from partial information. \doi{10.48550/arXiv.2009.06307}
#' @examples
#' world <- read_wiod(system.file("extdata", "WIOT2000_synthetic.csv", package = "rankinf"))
#' country_means(upstreamness(world))
#' country_means(upstreamness(world), weighted = TRUE)
#' @export
country_means <- function(result, weighted = FALSE) {
  weighted <- check_flag(weighted, "weighted")
  if (!is.data.frame(result) || !is.numeric(result[["score"]]) || !is.numeric(result[["output"]])) {
    abort(
      "argument", "`result` must come from upstreamness() or downstreamness(), with its columns ",
      "`score` and `output`."
    )
  }
  country <- result[["country"]] %||% rep(NA_character_, nrow(result))
  year <- result[["year"]] %||% rep(NA_integer_, nrow(result))
  groups <- table_groups(country, year)
  first <- vapply(groups, `[`, 0L, 1L)
  twice <- lengths(table_groups(country, year, result[["node"]] %||% seq_along(year))) > 1L
  if (any(twice)) {
    abort(
      "names", "`result` has the same node twice in one country and year. Label the tables with ",
      "`country` and `year`, or average them one at a time."
    )
  }
  total <- function(values) vapply(groups, function(i) sum(values[i]), 0)
  weight <- if (weighted) result$output else rep(1, nrow(result))
  empty <- first[which(total(weight) <= 0)]
  if (length(empty)) {
    abort(
      "value", "There is no output to weight by in ", name_some(paste(country, year)[empty]),
      ". Leave those rows out, or set `weighted = FALSE`."
    )
  }
  data.frame(
    country = country[first], year = year[first], sectors = lengths(groups),
    output = total(result$output), score = total(weight * result$score) / total(weight)
  )
}
