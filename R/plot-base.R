# Charts (see plot-chart.R) in base graphics.

#' @param chart A chart.
#' @param style Named list: the user's graphical arguments.
#' @return Its data, invisibly.
#' @noRd
draw_chart <- function(chart, style) {
  # A chart that is refused must fail before par() opens an empty window.
  force(chart)
  saved <- graphics::par(c("mar", "mgp", "tcl", "las"))
  on.exit(graphics::par(saved))
  top <- if (is.null(style[["main"]])) 1.5 else 3.5
  graphics::par(mar = c(3.5, 4, top, 1), mgp = c(2.3, 0.5, 0), tcl = -0.25, las = 0)
  draw <- switch(chart$kind,
    ranking = draw_ranking, time = draw_time, scatter = draw_scatter, quadrants = draw_quadrants,
    impacts = draw_impacts, web = draw_web
  )
  draw(chart, style)
  invisible(chart$data)
}

#' Start a plot, letting the user's arguments override ours
#' @inheritParams draw_chart
#' @param ... Arguments for `plot.default()`.
#' @return Nothing.
#' @noRd
draw_frame <- function(chart, style, ...) {
  usual <- list(x = NA, y = NA, type = "n", bty = "l", xlab = chart$xlab, ylab = chart$ylab)
  do.call(graphics::plot.default, Reduce(utils::modifyList, list(usual, list(...), style)))
  draw_margin_text(chart$note %||% "", 3L, 0.7, line = 0.2, adj = 1, col = "grey35")
}

#' `mtext()`, at a size that follows `par("cex")` as other text does
#' @param text Character vector.
#' @param side Integer: which margin.
#' @param size Number.
#' @param ... Further arguments for `mtext()`.
#' @return Nothing.
#' @noRd
draw_margin_text <- function(text, side, size, ...) {
  graphics::mtext(text, side, cex = size * graphics::par("cex"), ...)
}

#' Widen a margin for labels, and shrink them until they fit
#' @param labels Character vector.
#' @param side Integer: 2 for the left, 4 for the right.
#' @return Number: the size at which to draw them.
#' @noRd
make_room <- function(labels, side) {
  margins <- graphics::par("mai")
  figure <- graphics::par("fin")
  wide <- max(graphics::strwidth(labels, "inches"))
  tall <- 1.1 * length(labels) * (max(graphics::strheight(labels, "inches")) + 0.06)
  size <- min(0.85, 0.5 * figure[1L] / wide, (figure[2L] - sum(margins[c(1L, 3L)])) / tall)
  graphics::par(mai = replace(margins, side, wide * size + 0.25))
  size
}

#' @param x0,y0,x1,y1 Double vectors: where bars start and end.
#' @param open Logical vector: which end in an arrow.
#' @param colour String.
#' @return Nothing.
#' @noRd
draw_bars <- function(x0, y0, x1, y1, open, colour) {
  graphics::segments(x0[!open], y0[!open], x1[!open], y1[!open], col = colour)
  graphics::arrows(x0[open], y0[open], x1[open], y1[open], length = 0.06, col = colour)
}

#' @inheritParams draw_chart
#' @return Nothing.
#' @noRd
draw_ranking <- function(chart, style) {
  data <- chart$data
  size <- make_room(data$label, 2L)
  limits <- style[["xlim"]] %||% score_limits(data)
  colour <- style[["col"]] %||% chart_colours(1L)
  draw_frame(
    chart, style,
    xlim = limits, ylim = c(0.5, nrow(data) + 0.5), yaxt = "n", yaxs = "i", xaxs = "i"
  )
  graphics::abline(h = data$place, col = "grey92")
  draw_margin_text(data$label, 2L, size, at = data$place, line = 0.4, las = 1, padj = 0.5)
  bars <- bound_bars(data, limits)
  draw_bars(bars$score, bars$place, bars$end, bars$place, bars$open, colour[1L])
  graphics::points(
    clamp(data$score, limits), data$place,
    pch = ifelse(data$score == clamp(data$score, limits), style[["pch"]] %||% 16, 17),
    col = colour, xpd = TRUE
  )
}

#' @inherit draw_ranking
#' @noRd
draw_time <- function(chart, style) {
  series <- split(chart$data, chart$data$label)
  size <- make_room(names(series), 4L)
  limits <- style[["ylim"]] %||% score_limits(chart$data)
  colours <- rep_len(style[["col"]] %||% chart_colours(length(series)), length(series))
  graphics::par(mar = replace(graphics::par("mar"), 1L, if (is.null(style[["xlab"]])) 2 else 3.5))
  draw_frame(chart, style, xlim = range(chart$data$year), ylim = limits, xaxt = "n", yaxs = "i")
  graphics::axis(1L, year_breaks(chart$data$year))
  for (k in seq_along(series)) {
    line <- series[[k]]
    if (!is.null(line[["lower"]])) {
      graphics::polygon(
        c(line$year, rev(line$year)), clamp(c(line$lower, rev(line$upper)), limits),
        col = grDevices::adjustcolor(colours[k], band_opacity(length(series))), border = NA
      )
    }
  }
  for (k in seq_along(series)) {
    line <- series[[k]]
    graphics::lines(line$year, line$score, "o", col = colours[k], lwd = 2, pch = 16, cex = 0.6)
  }
  ends <- vapply(series, function(line) line$score[nrow(line)], numeric(1L))
  gap <- max(graphics::strheight(names(series), cex = size)) + graphics::strheight("M", cex = size)
  at <- spread_out(ends, gap, limits)
  draw_margin_text(names(series), 4L, size, at = at, line = 0.3, las = 1, padj = 0.5, col = colours)
}

#' Move labels apart so that they do not overlap
#' @param at Decreasing double vector: where labels belong.
#' @param gap Number: the least distance between two.
#' @param limits Two doubles: the range to stay in.
#' @return Double vector: the nearest places, by least squares, that keep that distance.
#' @noRd
spread_out <- function(at, gap, limits) {
  offsets <- gap * (seq_along(at) - 1)
  packed <- stats::isoreg(rev(at) - offsets)$yf
  rev(clamp(packed, c(limits[1L] + gap / 2, limits[2L] - gap / 2 - max(offsets))) + offsets)
}

#' @inherit draw_ranking
#' @noRd
draw_scatter <- function(chart, style) {
  panels <- split(chart$data, chart$data$panel)
  if (length(panels) > 1L) {
    saved <- graphics::par(c("mfrow", "cex", "mex"))
    on.exit(graphics::par(saved))
    graphics::par(mfrow = rev(grDevices::n2mfrow(length(panels))))
  }
  colour <- style[["col"]] %||% chart_colours(1L)
  across <- score_limits(chart$data["exact"], chart$log)
  limits <- style[["ylim"]] %||% score_limits(chart$data, chart$log)
  axes <- if (chart$log) "xy" else ""
  for (data in panels) {
    draw_frame(chart, style, xlim = across, ylim = limits, yaxs = "i", log = axes)
    draw_margin_text(as.character(data$panel[1L]), 3L, 1, line = 0.2, adj = 0)
    graphics::abline(0, 1, col = "grey50", lty = 2)
    bars <- bound_bars(data, limits)
    faint <- grDevices::adjustcolor(colour[1L], 0.3)
    draw_bars(bars$exact, bars$score, bars$exact, bars$end, bars$open, faint)
    graphics::points(
      data$exact, data$score,
      pch = style[["pch"]] %||% 16, cex = 0.8, col = grDevices::adjustcolor(colour, 0.7)
    )
  }
}

#' @param labels Data frame of `x`, `y`, `label` (`NA` for none), `hjust` and `vjust`.
#' @param ... Further arguments for `text()`.
#' @return Nothing.
#' @noRd
draw_labels <- function(labels, ...) {
  for (k in which(!is.na(labels$label))) {
    adjustment <- c(labels$hjust[k], labels$vjust[k])
    graphics::text(labels$x[k], labels$y[k], labels$label[k], adj = adjustment, xpd = NA, ...)
  }
}
