# A cell is closed if its flow is known, and open otherwise. The open cells must take up what the
# known flows leave of each total.

# Totals may disagree by this share. It is twice what totals() itself may rescale by.
totals_tolerance <- 2e-6

#' @param x A `rankinf_totals`.
#' @return List of `cells` (the closed ones: `from`, `to` and `weight`), `groups` (integer codes),
#'   and `total` and `open`. These two are lists of `rows`, `cols` and `blocks`: the sums that are
#'   given, and what is left of them. Without groups, all nodes form one.
#' @noRd
open_totals <- function(x) {
  cells <- closed_cells(x)
  total <- lapply(c(rows = "rows", cols = "cols"), function(side) {
    by_node(x[[side]], x, side, negative = is_economy(x))
  })
  groups <- if (is.null(x[["groups"]])) rep(1L, x$n) else as.integer(node_groups(x$groups, x))
  total$blocks <- as.vector(x[["group_flows"]] %||% sum(total$rows %||% total$cols))
  size <- as.integer(sqrt(length(total$blocks)))
  if (!is.null(x[["groups"]])) check_group_sums(x, total)
  index <- list(
    rows = cells$from, cols = cells$to, blocks = groups[cells$from] + (groups[cells$to] - 1L) * size
  )
  total <- without_nulls(total)
  open <- lapply(stats::setNames(nm = names(total)), function(side) {
    open_sums(x, side, total[[side]], index[[side]], cells$weight)
  })
  gaps <- list(cells = cells, groups = groups, total = total, open = open)
  if (!is.null(open$rows) && !is.null(open$cols)) check_room(x, gaps, index)
  gaps
}

#' @param x A `rankinf_totals`.
#' @return List of `from`, `to` and `weight`: its known cells, and the diagonal if it has no loops.
#' @noRd
closed_cells <- function(x) {
  cells <- as.list(x[["known"]] %||% no_cells)
  ends <- c(cells$from, cells$to)
  if (!is.integer(ends) || !isTRUE(min(1L, ends) == 1L && max(0L, ends) <= x$n)) {
    abort("version", "The known flows of these totals were changed or damaged. Build them again.")
  }
  if (!isFALSE(x[["loops"]])) return(cells)
  loops <- which(cells$from == cells$to & cells$weight != 0)
  if (length(loops)) {
    nodes <- node_labels(x)[cells$from[loops]]
    abort(
      "totals", "`loops` is FALSE, but there is a flow from ", name_some(nodes), " to itself.",
      data = list(nodes = nodes)
    )
  }
  close_diagonal(cells, x$n)
}

#' @param x A `rankinf_totals`.
#' @param side String: `"rows"`, `"cols"` or `"blocks"`.
#' @param total Double vector: the sums of that side.
#' @param index,weight Vectors: to which sum each known flow belongs, and its size.
#' @return Double vector: what is left of each sum; 0 where that is only rounding.
#' @noRd
open_sums <- function(x, side, total, index, weight) {
  open <- total - bin_sums(weight, index, length(total))
  size <- abs(total) + bin_sums(abs(weight), index, length(total))
  over <- which(open < -totals_tolerance * size)
  if (length(over)) {
    abort_totals(
      x, side, over, paste0(
        "is less than the known flows in it (", format_number(total[over[1L]]), " against ",
        format_number(total[over[1L]] - open[over[1L]]), "). The totals must include the known ",
        "flows, and any negative flow must be among them."
      )
    )
  }
  without_rounding(open, size)
}

#' Refuse a node that has more left to send or take than its open partners have
#' @param x A `rankinf_totals`.
#' @param gaps What `open_totals()` returns.
#' @param index List of `rows` and `cols`: the ends of the closed cells.
#' @return Nothing.
#' @noRd
check_room <- function(x, gaps, index) {
  for (side in c("rows", "cols")) {
    other <- setdiff(c("rows", "cols"), side)
    partners <- gaps$open[[other]]
    room <- sum(partners) - bin_sums(partners[index[[other]]], index[[side]], x$n)
    over <- which(gaps$open[[side]] - room > totals_tolerance * abs(sum(gaps$total$blocks)))
    if (length(over)) {
      abort_totals(x, side, over, paste0(
        "does not fit: ", format_number(gaps$open[[side]][over[1L]]), " is not among the known ",
        "flows, but the other cells have room for ", format_number(max(0, room[over[1L]])),
        ". Check the totals, `known` and `loops`."
      ))
    }
  }
}

#' @param x A `rankinf_totals` with groups.
#' @param total List of its `rows` and `cols`.
#' @return Nothing.
#' @noRd
check_group_sums <- function(x, total) {
  stated <- list(rows = rowSums(x$group_flows), cols = colSums(x$group_flows))
  for (side in names(without_nulls(total[names(stated)]))) {
    summed <- bin_sums(total[[side]], as.integer(x$groups), nlevels(x$groups))
    bad <- which(abs(summed - stated[[side]]) > totals_tolerance * abs(summed))[1L]
    if (is.na(bad)) next
    nodes <- node_labels(x)[as.integer(x$groups) == bad]
    abort(
      "totals", "The `", side, "` of group ", name_some(levels(x$groups)[bad]), " (",
      name_some(nodes, 3L), ") add up to ", format_number(summed[bad], 10L), ", but its ",
      if (side == "rows") "row" else "column", " of `group_flows` to ",
      format_number(stated[[side]][bad], 10L), ". Include the flows within each group.",
      data = list(nodes = nodes)
    )
  }
}

#' Refuse totals that no matrix has
#' @inheritParams open_sums
#' @param positions Integer vector: the sums at fault.
#' @param problem String that completes the sentence.
#' @noRd
abort_totals <- function(x, side, positions, problem) {
  nodes <- node_labels(x)
  if (side != "blocks") {
    nodes <- nodes[positions]
    what <- paste(if (side == "rows") "outflow of" else "inflow of", name_some(nodes))
  } else if (is.null(x[["groups"]])) {
    what <- "sum of all flows"
  } else {
    pair <- levels(x$groups)[arrayInd(positions[1L], dim(x$group_flows))]
    nodes <- nodes[x$groups %in% pair]
    what <- paste0(
      "flow from group ", name_some(pair[1L]), " to group ", name_some(pair[2L]), " (",
      name_some(nodes, 3L), ")"
    )
  }
  abort(
    "totals", "No matrix has these totals", in_table(x), ". The ", what, " ", problem,
    data = list(nodes = nodes)
  )
}
