# What a plot shows, apart from how it is drawn. A chart is a list of `kind`, `data`, `xlab`, `ylab`
# and `note`. Its data has `score`, and `lower` and `upper` if there are bounds.

#' @inheritParams rankinf-plots
#' @return A chart.
#' @noRd
result_chart <- function(x, y, kind, n, nodes, decreasing, label_width) {
  about <- result_about(x)
  check_choice(kind, c("auto", "ranking", "time", "quadrants", "impacts"), "kind")
  if (!is.null(n) && !identical(n, Inf)) n <- check_count(n, "n")
  direction <- if (check_flag(decreasing, "decreasing")) -1 else 1
  width <- check_count(label_width, "label_width", min = 10L)
  rows <- plotted_rows(x, nodes)
  if (!is.null(y)) return(pair_chart(rows, about, y))
  if (!is.null(nodes)) n <- n %||% Inf
  title <- score_title(about)
  accounts <- if (has_accounts(x)) unique(rows$account)
  if (length(accounts)) {
    # Accounts differ in their units, so they cannot share an axis.
    rows <- rows[rows$account %in% accounts[1L], ]
    others <- if (length(accounts) > 1L) paste0(" (the first of ", length(accounts), " accounts)")
    title <- paste0(title, ": ", accounts[1L], others)
  }
  rows$order <- tied_scores(rows$score, about)
  chart <- switch(chart_kind(kind, rows, about),
    ranking = ranking_chart(rows, n %||% 12L, direction, width, title),
    time = time_chart(rows, n %||% 6L, direction, width, title),
    quadrants = quadrant_chart(rows, n %||% 20L, width),
    impacts = impact_chart(rows, about, n %||% 60L, direction, width)
  )
  c(chart, list(note = chart_note(x)))
}

#' Choose the kind of plot, or refuse one that the result does not allow
#' @inheritParams rankinf-plots
#' @param rows What `plotted_rows()` returns.
#' @param about What their result remembers.
#' @return String: the kind to draw, never `"auto"`.
#' @noRd
chart_kind <- function(kind, rows, about) {
  possible <- c(
    time = length(unique(stats::na.omit(rows[["year"]]))) > 1L,
    quadrants = is.numeric(rows[["forward"]]),
    impacts = !is.null(about$impacts) && length(unique(rows[["name"]])) <= 1L, ranking = TRUE
  )
  if (kind == "auto") return(names(which(possible))[1L])
  if (possible[[kind]]) return(kind)
  abort("argument", switch(kind,
    time = "A plot over time needs two years or more. Give the measure an io_panel().",
    quadrants = "A plot of quadrants needs the result of linkages().",
    impacts = "A heat map needs the result of trophic_impact() for one web."
  ))
}

#' @param result A `rankinf_result`.
#' @inheritParams rankinf-plots
#' @return Data frame: its rows for those nodes, with standard errors turned into bounds.
#' @noRd
plotted_rows <- function(result, nodes = NULL) {
  rows <- as.data.frame(result)
  rows <- rows[rows$node != outside_node, , drop = FALSE]
  if (!is.null(rows[["year"]]) && !is.numeric(rows$year)) {
    rows$year <- suppressWarnings(as.numeric(as.character(rows$year)))
  }
  if (!is.null(nodes)) {
    unknown <- setdiff(nodes, c(rows$node, rows[["sector"]]))
    if (length(unknown)) abort("names", "The result has no node ", name_some(unknown), ".")
    rows <- rows[rows$node %in% nodes | (rows[["sector"]] %||% rows$node) %in% nodes, ]
  }
  if (!any(is.finite(rows$score))) abort("value", "There are no finite scores to plot.")
  if (!is.null(rows[["std_error"]])) {
    rows$lower <- rows$score - 2 * rows$std_error
    rows$upper <- rows$score + 2 * rows$std_error
  }
  if (!all(c("lower", "upper") %in% names(rows))) rows[c("lower", "upper")] <- NULL
  rows[!is.na(rows$score), ]
}

#' @param rows Data frame or list.
#' @return Data frame of its `score`, and its `lower` and `upper` if it has them.
#' @noRd
score_columns <- function(rows) {
  list2DF(as.list(rows)[intersect(c("score", "lower", "upper"), names(rows))])
}

#' @param about What a result or comparison remembers.
#' @return String: the title of an axis of its scores.
#' @noRd
score_title <- function(about) {
  paste0(measure_title(about$measure), if (isTRUE(about$parameters[["log"]])) " (logarithm)")
}

#' @param method String.
#' @param rank Integer, `NA` or `NULL`.
#' @return A string such as `"rank_k, rank 8"`.
#' @noRd
method_title <- function(method, rank) {
  paste(c(method, if (isTRUE(rank > 0)) paste("rank", rank)), collapse = ", ")
}

#' @param about What a result remembers.
#' @return A string such as `"maxent (estimate by maximum entropy)"`.
#' @noRd
explained_method <- function(about) {
  paste0(toString(about$method), in_brackets(method_phrases(about), "; "))
}

#' @param result A `rankinf_result`.
#' @return String that names its method and bounds.
#' @noRd
chart_note <- function(result) {
  about <- result_about(result)
  bounds <- if (!is.null(result[["std_error"]])) {
    "two standard errors"
  } else if (all(c("lower", "upper") %in% names(result))) {
    paste0(
      if (is.null(about$level)) "guaranteed bounds" else paste0(100 * about$level, "% intervals"),
      if (isTRUE(about[["changed"]])) " of the scores before their change"
    )
  }
  paste(c(paste("Method:", explained_method(about)), bounds), collapse = "; ")
}

#' @param rows Data frame: the rows to label.
#' @param varying Character vector: the columns that tell apart rows of one name.
#' @param width Integer: characters in a line.
#' @return Character vector, each of at most two lines.
#' @noRd
plot_labels <- function(rows, varying, width) {
  codes <- if ("country" %in% varying) rows[["sector"]] %||% rows$node else rows$node
  names <- as.character(rows[["description"]] %||% codes)
  names[is.na(names)] <- as.character(codes)[is.na(names)]
  if (length(varying)) names <- paste0(do.call(paste, unname(rows[varying])), ": ", names)
  vapply(strwrap(names, width + 1L, simplify = FALSE), function(lines) {
    if (length(lines) > 2L) lines <- c(lines[1L], paste(lines[-1L], collapse = " "))
    long <- nchar(lines) > width
    lines[long] <- paste0(sub("[,;]? +[^ ]*$|.$", "", substr(lines[long], 1L, width - 2L)), "...")
    paste(lines, collapse = "\n")
  }, character(1L))
}

# The columns of a result that say which input a row belongs to.
input_columns <- c("name", "personalized", "account", "country", "year")

#' @param rows Data frame.
#' @param columns Character vector.
#' @return Those of `columns` that `rows` has, with more than one value.
#' @noRd
varying_columns <- function(rows, columns) {
  Filter(function(column) length(unique(rows[[column]])) > 1L, columns)
}

#' @param rows What `plotted_rows()` returns, with a column `order`: the scores to rank by.
#' @param n Number: how many nodes to keep.
#' @param direction -1 to put the highest first, or 1.
#' @param width Integer: characters in a line of a label.
#' @param title String.
#' @return A chart whose data also has `label`, and `place`, counted from the bottom.
#' @noRd
ranking_chart <- function(rows, n, direction, width, title) {
  top <- rows[utils::head(order(direction * rows$order), n), ]
  labels <- plot_labels(top, varying_columns(rows, input_columns), width)
  data <- data.frame(label = labels, place = rev(seq_along(labels)), score_columns(top))
  list(kind = "ranking", data = data, xlab = title, ylab = "")
}

#' @inheritParams ranking_chart
#' @return A chart whose data also has `year` and `label`, a factor in order of the last score.
#' @noRd
time_chart <- function(rows, n, direction, width, title) {
  rows <- rows[is.finite(rows$score) & !is.na(rows$year), ]
  rows <- rows[order(rows$year, decreasing = TRUE), ]
  series <- row_groups(rows, intersect(c(setdiff(input_columns, "year"), "node"), names(rows)))
  means <- vapply(series, function(k) mean(rows$score[k]), numeric(1L))
  series <- series[utils::head(order(direction * means), n)]
  last <- vapply(series, `[`, integer(1L), 1L)
  labels <- plot_labels(rows[last, ], varying_columns(rows, setdiff(input_columns, "year")), width)
  labels <- make.unique(labels, sep = " ")
  shown <- rows[unlist(lapply(series, rev)), ]
  data <- data.frame(
    label = factor(rep(labels, lengths(series)), labels[order(-rows$score[last])]),
    year = shown$year, score_columns(shown)
  )
  list(kind = "time", data = data, xlab = "", ylab = title)
}

#' Set the scores of one result against those of another
#' @param rows What `plotted_rows()` returns.
#' @param about What their result remembers.
#' @param y Should be a `rankinf_result` for the same nodes.
#' @return A chart.
#' @noRd
pair_chart <- function(rows, about, y) {
  other <- result_about(y, "y")
  estimates <- plotted_rows(y)
  columns <- intersect(c(input_columns, "node"), intersect(names(rows), names(estimates)))
  columns <- Filter(function(k) !all(is.na(rows[[k]])) && !all(is.na(estimates[[k]])), columns)
  key <- function(data) do.call(paste, unname(data[columns]))
  place <- match(key(rows), key(estimates))
  if (anyNA(place) || anyDuplicated(key(estimates))) {
    abort(
      "names", "`y` must have each node of `x` once, but ",
      if (anyNA(place)) paste("lacks", name_some(key(rows)[is.na(place)])) else "repeats some", "."
    )
  }
  title <- function(a) paste0(score_title(a), ": ", explained_method(a))
  data <- data.frame(panel = "", exact = rows$score, score_columns(estimates[place, ]))
  scatter_chart(data, title(about), title(other), if (!is.null(data[["lower"]])) chart_note(y))
}

#' @param x Should be a `rankinf_comparison`.
#' @return A chart.
#' @noRd
comparison_chart <- function(x) {
  about <- comparison_about(x)
  if (is.null(about)) {
    abort("argument", "Only rows of one call of compare_methods(), with all columns, can be drawn.")
  }
  parts <- Map(function(scores, method, rank) {
    if (!length(scores[["score"]])) return(NULL)
    data.frame(panel = method_title(method, rank), exact = scores$exact, score_columns(scores))
  }, about$scores, x$method, x$rank)
  data <- as.data.frame(data.table::rbindlist(parts, fill = TRUE))
  scatter_chart(data, paste0(score_title(about), ": exact"), "Estimate", NULL)
}

#' @param data Data frame of `panel`, `exact`, `score` and perhaps bounds.
#' @param xlab,ylab,note Strings; `note` may be `NULL`.
#' @return A chart that also has `log`, a flag. Points that would be drawn on others are dropped.
#' @noRd
scatter_chart <- function(data, xlab, ylab, note) {
  data <- data[is.finite(data$exact) & is.finite(data$score), , drop = FALSE]
  if (!nrow(data)) abort("value", "There are no finite scores to plot.")
  data$panel <- factor(data$panel, unique(data$panel))
  span <- range(data$exact, data$score)
  on_logs <- span[1L] > 0 && span[2L] > 100 * span[1L]
  if (nrow(data) > 20000L) {
    cell <- function(v) {
      if (on_logs) v <- log(v)
      # As on the axis, differences in the last digits are not blown up.
      floor(999 * (v - min(v)) * reciprocal(max(diff(range(v)), 1e-6 * abs(v))))
    }
    pixel <- as.integer(data$panel) * 1e6 + cell(data$exact) * 1e3 + cell(data$score)
    data <- data[!duplicated(pixel), ]
  }
  list(kind = "scatter", data = data, xlab = xlab, ylab = ylab, note = note, log = on_logs)
}

#' The range of an axis, with room for what runs off it
#' @param data The data of a chart.
#' @param on_logs Flag: whether the axis is logarithmic.
#' @return Two doubles.
#' @noRd
score_limits <- function(data, on_logs = FALSE) {
  values <- c(data[["exact"]], data[["score"]], data[["lower"]], data[["upper"]])
  values <- if (on_logs) log(pmax(values, 0)) else values
  limits <- if (any(is.finite(values))) range(values, finite = TRUE) else c(0, 1)
  width <- max(diff(limits), 1e-6 * abs(limits), if (all(limits == 0)) 1)
  limits <- limits + c(-1, 1) * width * ifelse(c(-Inf, Inf) %in% values, 0.15, 0.04)
  if (on_logs) exp(limits) else limits
}

#' The bounds of a chart as bars from the score outwards, cut at the edge
#' @param data The data of a chart.
#' @param limits Two doubles: the range of the axis.
#' @return Data frame: `data` twice, with `end`, and `open` for an end that was cut.
#' @noRd
bound_bars <- function(data, limits) {
  ends <- c(data[["lower"]], data[["upper"]])
  bars <- data[rep_len(seq_len(nrow(data)), length(ends)), , drop = FALSE]
  bars$end <- clamp(as.double(ends), limits)
  bars$open <- bars$end != ends
  bars[which(is.finite(bars$score) & !is.na(bars$end)), , drop = FALSE]
}

#' @param x Double vector.
#' @param limits Two doubles.
#' @return `x`, moved into that range.
#' @noRd
clamp <- function(x, limits) pmin(pmax(x, limits[1L]), limits[2L])

#' @param n Integer.
#' @return Character vector of `n` colours; up to 7 stay distinct to colour-blind readers.
#' @noRd
chart_colours <- function(n) {
  if (n > 7L) return(grDevices::hcl.colors(n, "Dark 3"))
  unname(grDevices::palette.colors(9L))[c(6L, 7L, 4L, 8L, 2L, 3L, 1L)][seq_len(n)]
}

#' @param years Numeric vector.
#' @return Whole numbers at which to mark an axis of them.
#' @noRd
year_breaks <- function(years) unique(round(pretty(years)))

#' @param bands Number of bands.
#' @return A number: the opacity of each, such that lines stay clear where all overlap.
#' @noRd
band_opacity <- function(bands) min(0.15, 0.3 / bands)

#' @param text Character vector.
#' @param width Integer: the most characters to keep.
#' @return `text`, with longer entries cut short.
#' @noRd
shorten <- function(text, width) {
  ifelse(nchar(text) > width, paste0(trimws(substr(text, 1L, width - 3L)), "..."), text)
}
