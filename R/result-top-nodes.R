#' The top of a ranking
#'
#' @param result A [rankinf_result].
#' @param n Whole number: how many nodes to keep, or `Inf` for all.
#' @param by Optional character vector of columns, such as `c("country", "year")`: rank within each
#'   of their groups, and keep `n` nodes of each.
#' @param decreasing Flag: `FALSE` ranks the lowest score first.
#' @return The top rows of `result`, in order, with a first column `rank`. Scores that agree to 12
#'   digits share the best of their ranks and keep their input order.
#' @examples
#' top_nodes(trophic_level(st_marks), 5)
#' top_nodes(upstreamness(wiod_usa), 1, by = "year")
#' @export
top_nodes <- function(result, n = 10, by = NULL, decreasing = TRUE) {
  result_about(result, "result")
  if (!identical(n, Inf)) n <- check_count(n, "n", min = 0L)
  direction <- if (check_flag(decreasing, "decreasing")) -1 else 1
  key <- direction * signif(result$score, 12L)
  groups <- row_groups(result, by)
  tops <- lapply(groups, function(rows) {
    rows <- utils::head(rows[order(key[rows])], n)
    list(rows = rows, rank = match(key[rows], key[rows]))
  })
  gather <- function(field) as.integer(unlist(lapply(tops, `[[`, field)))
  top <- as.data.frame(result)[gather("rows"), names(result) != "rank", drop = FALSE]
  restore_result(list2DF(c(list(rank = gather("rank")), top)), result)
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
