#' @rdname rankinf_result
#' @export
print.rankinf_result <- function(x, n = 10, ...) {
  if (!is_result(x)) {
    print(as.data.frame(x), ...)
    return(invisible(x))
  }
  about <- result_about(x)
  ranked <- "rank" %in% names(x)
  if (ranked && missing(n)) n <- 100L
  n <- check_count(if (identical(n, Inf)) nrow(x) else n, "n", min = 0L)
  heading <- format_heading(about, nrow(x), !has_accounts(x) && !"personalized" %in% names(x))
  writeLines(c(heading, format_flagged(flagged_sectors(x, about))))
  shown <- if (all(about$whole, !ranked, n > 0L)) printed_top(x, n) else utils::head(x, n)
  shown <- as.data.frame(shown)
  # The possible ranks are shown to those who asked for a ranking, unless `settled` sums them up.
  if (any(about$whole & !ranked, "settled" %in% names(shown))) shown[c("best", "worst")] <- NULL
  print_rows(printed_columns(shown, about$whole || ranked), nrow(x))
  invisible(x)
}

#' The top of a result, in no more rows than were asked for
#' @param result A `rankinf_result`.
#' @param n Integer: the most rows in all, which several accounts share equally.
#' @return What [top_nodes()] returns.
#' @noRd
printed_top <- function(result, n) {
  accounts <- if (has_accounts(result)) max(1L, length(unique(result$account))) else 1L
  utils::head(top_nodes(result, max(1L, n %/% accounts)), n)
}

#' @param rows Data frame: rows of a result.
#' @param brief Flag: whether to leave out columns that add nothing to a ranking.
#' @return Data frame, with descriptions cut to fit the console.
#' @noRd
printed_columns <- function(rows, brief) {
  if (brief) {
    empty <- vapply(rows, function(column) all(is.na(column)), logical(1L))
    rows <- rows[setdiff(names(rows), c(
      intersect(names(rows)[empty], c("country", "year")), "output",
      if (!is.null(rows[["sector"]]) && identical(rows$sector, rows$node)) "sector",
      if (!any(rows[["flagged"]], na.rm = TRUE)) "flagged"
    ))]
  }
  if (is.character(rows[["description"]]) && nrow(rows)) {
    others <- format(rows[names(rows) != "description"])
    widths <- vapply(names(others), function(name) max(nchar(c(name, others[[name]]))), 1L)
    room <- max(12L, getOption("width") - sum(widths + 1L) - 2L)
    long <- which(nchar(rows$description) > room)
    rows$description[long] <- paste0(substr(rows$description[long], 1L, room - 3L), "...")
    rows$description <- format(rows$description)
  }
  rows
}

#' @param measure String: the name of a measure's function.
#' @return String: its name in prose.
#' @noRd
measure_title <- function(measure) {
  special <- c(
    katz = "Katz centrality", pagerank = "PageRank", node_influence = "Influence",
    self_communicability = "Self-communicability", multipliers = "Multiplier",
    linkages = "Backward linkage"
  )
  if (measure %in% names(special)) return(special[[measure]])
  sub("^(.)", "\\U\\1", gsub("_", " ", measure), perl = TRUE)
}

#' @param about What a result remembers.
#' @param rows Integer: its number of rows.
#' @param row_is_node Flag: `FALSE` if each node has a row for each account or personalisation.
#' @return Character vector of lines.
#' @noRd
format_heading <- function(about, rows, row_is_node = TRUE) {
  c(
    paste0(
      measure_title(about$measure), format_extent(rows, about, row_is_node),
      in_brackets(format_values(about$parameters))
    ),
    format_method(about), format_basis(about$basis), format_doubts(about),
    if (isTRUE(about[["changed"]])) "The scores were changed afterwards; their error is not known.",
    format_interval(about),
    if (isTRUE(about$negative_flows)) "Some flows are negative, and were kept."
  )
}

#' Say in plain words what the names of methods mean
#' @param about What a result remembers, or the parts of a matrix, which have no rank or details.
#' @return Character vector: a phrase for each of its methods that gives an estimate.
#' @noRd
method_phrases <- function(about) {
  rank <- about[["rank"]]
  probes <- about[["details"]][["probes"]]
  phrases <- c(
    maxent = "estimate by maximum entropy", rank1 = "estimate from sums",
    rank1_rows = "estimate from row sums",
    rank_k = paste("estimate of", if (is.null(rank)) "low rank" else paste("rank", rank)),
    truncated = paste(
      "walks of", if (is.null(rank)) "limited length" else paste("up to", count_of(rank, "step"))
    ),
    stochastic = paste(c("estimate from", format_range(probes), "random vectors"), collapse = " ")
  )
  unname(phrases[intersect(unlist(strsplit(about$method, ", ", fixed = TRUE)), names(phrases))])
}

#' Word the line of a heading that names the method
#'
#' The error of the solver on estimated flows is left out, as it says nothing of the true scores.
#' @inheritParams method_phrases
#' @return Character vector of lines: the methods, and what is known of their accuracy.
#' @noRd
format_method <- function(about) {
  details <- about[["details"]]
  certified <- function(error, of = NULL) {
    if (length(error)) paste0("certified relative error ", format_number(max(error), 2L), of)
  }
  notes <- c(
    method_phrases(about),
    sprintf("leading eigenvalue taken as %s", format_range(details[["xi"]])),
    certified(details[["certified_error"]]),
    if ("exact" %in% about$method) certified(details[["level_error"]], " in the trophic levels")
  )
  wrap_line(paste0("Method: ", toString(about$method), in_brackets(notes, "; ")))
}

#' @inheritParams format_heading
#' @return Character vector of lines: the kind of its interval and how it was found; or `NULL`.
#' @noRd
format_interval <- function(about) {
  if (about$interval == "none") return(NULL)
  notes <- c(
    format_values(about["level"]),
    sprintf("from %s random draws of the flows", format_range(about$details[["draws"]])),
    sprintf(
      "scaled by %s for the errors of earlier years",
      format_range(about$details[["interval_scale"]], 3L)
    )
  )
  wrap_line(paste0(
    "Interval: ", about$interval, in_brackets(notes, "; "),
    if (isTRUE(about[["changed"]])) ", for the scores before the change"
  ))
}

#' @param text String.
#' @return Character vector of lines that fit the console, with all but the first indented.
#' @noRd
wrap_line <- function(text) strwrap(text, getOption("width"), exdent = 2L)

#' Say in a heading how much of a result is at hand
#' @inheritParams format_heading
#' @return A string such as `" of 34 nodes"`, or for a part of a result `": 3 of 34 nodes"`.
#' @noRd
format_extent <- function(rows, about, row_is_node) {
  size <- about[["size"]] %||% if (!isFALSE(about[["whole"]])) rows
  if (!row_is_node || is.null(size) || rows > size) return(paste0(": ", count_of(rows, "row")))
  paste0(if (rows < size) paste0(": ", format_count(rows)), " of ", count_of(size, "node"))
}

#' @param basis Character vector: what the scores of each table rest on. Format 1 has none.
#' @return Character vector of lines, which may be empty.
#' @noRd
format_basis <- function(basis) {
  if (!length(basis)) return(character())
  others <- if (length(basis) > 1L) " (in the first table; summary(x)$basis has the others)"
  wrap_line(paste0("Rests on: ", basis[1L], others))
}

#' @param values Named list.
#' @return Character vector of `name = value`; a vector is given by its range or first entries.
#' @noRd
format_values <- function(values) {
  values <- values[lengths(values) > 0L]
  text <- vapply(values, function(value) {
    if (is.character(value)) return(name_some(unique(value), 3L))
    if (!is.numeric(value)) return(paste(unique(format(value)), collapse = ", "))
    format_range(value)
  }, character(1L))
  sprintf("%s = %s", names(values), text)
}

#' @param values Numeric vector, or `NULL`.
#' @param digits Integer: significant digits.
#' @return A string such as `"0.8 to 0.9"`, or one number if they agree; empty if there are none.
#' @noRd
format_range <- function(values, digits = 4L) {
  if (!length(values)) return(character())
  paste(unique(format_number(range(values), digits)), collapse = " to ")
}

#' @param parts Character vector.
#' @param between String: what separates them.
#' @return A string: the parts in brackets after a space, or nothing.
#' @noRd
in_brackets <- function(parts, between = ", ") {
  if (length(parts)) paste0(" (", paste(parts, collapse = between), ")") else ""
}

#' @rdname rankinf_result
#' @export
summary.rankinf_result <- function(object, ...) {
  if (!is_result(object)) return(summary(as.data.frame(object), ...))
  about <- result_about(object, "object")
  counts <- list(
    nodes = nrow(object), flagged = sum(object[["flagged"]], na.rm = TRUE),
    quantiles = summary(object$score)
  )
  counts$flagged_sectors <- flagged_sectors(object, about)
  structure(c(about[names(about) != "whole"], counts), class = "rankinf_summary")
}

#' @export
print.rankinf_summary <- function(x, ...) {
  heading <- format_heading(upgrade(x), x$nodes)
  writeLines(c(heading, format_flagged(x[["flagged_sectors"]]) %||% format_flagged_count(x)))
  print(x$quantiles, ...)
  invisible(x)
}
