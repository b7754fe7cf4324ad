#' The top of a ranking
#'
#' @param result A [rankinf_result].
#' @param n Whole number: how many nodes to keep, or `Inf` for all.
#' @param by Optional character vector of columns, such as `c("country", "year")`: rank within each
#'   of their groups, and keep `n` nodes of each. The accounts of [demand_impact()] differ in their
#'   units, so they are always ranked apart.
#' @param decreasing Flag: `FALSE` ranks the lowest score first.
#' @return The top rows of `result`, in order, with a first column `rank`. Scores that agree within
#'   their certified error, or to 12 digits, share the best of their ranks and keep their input
#'   order.
#'
#'   If `result` has a [guaranteed interval][rankinf-intervals], `best` and `worst` are the ranks
#'   that the bounds allow among its rows, and `settled` says whether both equal `rank`. With a
#'   likely interval, they are the ranks that the ends of its interval would have among the scores
#'   of the other nodes.
#'
#'   Scores that you changed have no certified error, and tie only if they agree to 12 digits. If
#'   any of them has left its bounds, `best`, `worst` and `settled` are `NA`.
#' @examples
#' top_nodes(trophic_level(st_marks), 5)
#' top_nodes(upstreamness(wiod_usa), 1, by = "year")
#' nowcast <- as_totals(wiod_usa[["USA_2014"]], prior = wiod_usa[["USA_2009"]])
#' top_nodes(upstreamness(nowcast, interval = "likely"), 5)
#' partial <- as_totals(wiod_usa[["USA_2014"]], known = 0.3)
#' top_nodes(upstreamness(partial, interval = "guaranteed"), 5)
#' @export
top_nodes <- function(result, n = 10, by = NULL, decreasing = TRUE) {
  about <- result_about(result, "result")
  interval <- about$interval
  bounded <- interval != "none" && all(c("lower", "upper") %in% names(result)) &&
    !anyNA(result$lower)
  sure <- interval == "guaranteed"
  if (!identical(n, Inf)) n <- check_count(n, "n", min = 0L)
  direction <- if (check_flag(decreasing, "decreasing")) -1 else 1
  groups <- row_groups(result, c(by, if (has_accounts(result)) "account"))
  tops <- lapply(groups, function(rows) {
    rows <- rows[!result$node[rows] %in% outside_node]
    key <- direction * tied_scores(result$score[rows], about)
    first <- utils::head(order(key), n)
    c(
      list(rows = rows[first], rank = match(key[first], key[first])),
      if (bounded) possible_ranks(result, direction, rows, rows[first], sure)
    )
  })
  gather <- function(field) as.integer(unlist(lapply(tops, `[[`, field)))
  top <- as.data.frame(result)[gather("rows"), names(result) != "rank", drop = FALSE]
  if (bounded) {
    top[c("best", "worst")] <- list(gather("best"), gather("worst"))
    if (left_bounds(result, about)) top$best[] <- top$worst[] <- NA
    if (sure) top$settled <- top$best == gather("rank") & top$worst == gather("rank")
  }
  restore_result(list2DF(c(list(rank = gather("rank")), top)), result)
}

#' @param result A `rankinf_result`.
#' @return A flag: whether it has the accounts of [demand_impact()], and not a user's own column.
#' @noRd
has_accounts <- function(result) {
  "account" %in% names(result) && result_about(result)$measure == "demand_impact"
}

#' Whether changed scores have moved outside their bounds
#' @param result A `rankinf_result` with bounds.
#' @param about What it remembers.
#' @return A flag: whether its scores were changed, and its bounds were not changed to hold them.
#' @noRd
left_bounds <- function(result, about) {
  isTRUE(about[["changed"]]) &&
    !isTRUE(all(result$lower <= result$score & result$score <= result$upper))
}

#' Scores to rank by. The solver may reach like nodes by different routes, which parts their digits.
#' @param score Double vector.
#' @param about What their result remembers.
#' @return `score`, with each raised to the highest that the certified error cannot tell from it.
#' @noRd
tied_scores <- function(score, about) {
  score <- signif(score, 12L)
  error <- max(0, about$details[["certified_error"]])
  finite <- which(is.finite(score))
  if (error == 0 || !length(finite)) return(score)
  finite <- finite[order(score[finite])]
  sorted <- score[finite]
  size <- if (is.null(about$details[["relative_to"]])) abs(sorted) else max(abs(sorted))
  # Two scores may be off in opposite directions.
  replace(score, finite, sorted[findInterval(sorted + 2 * error * size, sorted)])
}

#' The best and the worst rank that the bounds allow
#' @param result A `rankinf_result` with bounds.
#' @param direction -1 to rank the highest score first, or 1.
#' @param rows,top Integer vectors: the rows that compete, and those to report on.
#' @param sure Flag: whether the other rows may be anywhere within their bounds. Otherwise they stay
#'   at their scores, as it is not likely that all are off in one direction.
#' @return List of `best` and `worst`: 1 plus how many other rows must, and may, come before each.
#' @noRd
possible_ranks <- function(result, direction, rows, top, sure) {
  first <- pmin(direction * result$lower, direction * result$upper)
  last <- pmax(direction * result$lower, direction * result$upper)
  before <- function(own, all) {
    findInterval(own[top], sort(all[rows]), left.open = TRUE) - (all < own)[top]
  }
  if (sure) return(list(best = 1L + before(first, last), worst = 1L + before(last, first)))
  score <- direction * result$score
  # Rounded as the ranks are, so that a node's own rank lies between the two.
  ends <- lapply(list(pmin(first, score), pmax(last, score), score), signif, 12L)
  list(best = 1L + before(ends[[1L]], ends[[3L]]), worst = 1L + before(ends[[2L]], ends[[3L]]))
}

#' @param result A `rankinf_result`.
#' @param by Character vector of its columns, or `NULL`.
#' @return List of integer vectors: the rows of each group, in order of first appearance.
#' @noRd
row_groups <- function(result, by) {
  if (!length(by)) return(list(seq_len(nrow(result))))
  for (column in by) check_choice(column, names(result), "by")
  codes <- lapply(unclass(result)[by], function(column) match(column, column))
  key <- do.call(paste, unname(codes))
  unname(split(seq_len(nrow(result)), match(key, key)))
}
