# From a grid to the layouts of its tables. Labels, sums and the user propose, the audit judges, and
# the first layout that it proves is taken.

# The sectors of a table start within so many rows. With their subtotals and imported inputs they
# take up no more than the second number of rows for each column.
most_leading_rows <- 200L
rows_per_column <- 3L

#' @param grid A grid.
#' @return An integer: how many of its rows are searched for sectors.
#' @noRd
searched_rows <- function(grid) most_leading_rows + rows_per_column * ncol(grid$text)

#' @param grid A grid with `amounts`.
#' @param want A request.
#' @return A list of cases, one for each table of the grid, each perhaps with the year and country that
#'   it is `named` by; `NULL` if there is no table.
#' @noRd
find_cases <- function(grid, want) {
  pieces <- stacked_tables(grid)
  by_year <- length(unique(unlist(lapply(pieces, function(piece) piece$named$year)))) > 1L
  whole <- if (!by_year) best_case(grid, want)
  several <- is.null(whole) || any(unlist(lapply(whole$findings, `[[`, "several")))
  parts <- if (several) stacked_cases(pieces, want)
  if (is.null(parts) && by_year) whole <- best_case(grid, want)
  worse <- length(parts) == 1L && !is.null(whole) && severity_of(parts[[1L]]) > severity_of(whole)
  if (!is.null(parts) && !worse) parts else if (!is.null(whole)) list(whole)
}

#' @inheritParams find_cases
#' @return The first case that is proven, or else the one that fares best; `NULL` if there is none. It
#'   has `open` findings: those that the user's word does not settle.
#' @noRd
best_case <- function(grid, want) {
  top <- grid
  top$own$rows <- utils::head(grid$own$rows, searched_rows(grid))
  proposers <- list(sectors_by_labels, sectors_by_sums)
  if (gives_flows(want)) proposers <- list(function(top) sectors_by_user(grid, want))
  cases <- list()
  for (propose in proposers) {
    for (sectors in unique(propose(top))) {
      if (!gives_flows(want)) sectors <- with_empty_sectors(top, sectors)
      found <- sector_cases(grid, sectors, want)
      if (any(vapply(found, severity_of, 0L) == 0L)) return(found[[length(found)]])
      # A table of another kind stays so, wherever its sectors are taken to end.
      if (!length(cases) && all(vapply(found, is_about, NA, "kind")) && length(found)) return(found[[1L]])
      cases <- c(cases, found)
    }
  }
  if (!length(cases)) return(NULL)
  if (is_about(cases[[1L]], "closed")) return(cases[[1L]])
  cases[[which.min(vapply(cases, severity_of, 0L))]]
}

#' @param want A request.
#' @return A flag: whether the user said where the flows are.
#' @noRd
gives_flows <- function(want) !is.null(want$flows) || !is.null(want[["layout"]])

#' Audit each way to complete a layout, until one is proven
#' @inheritParams find_cases
#' @param sectors A layout that has only its sectors.
#' @return A list of the cases that anything speaks for.
#' @noRd
sector_cases <- function(grid, sectors, want) {
  books <- table_books(grid, sectors)
  cases <- list()
  for (layout in accounts_by_user(grid, sectors, books, want)) {
    case <- audit_layout(grid, layout, books)
    case$open <- c(open_findings(case, want), changed_labels(case, want[["layout"]]))
    supported <- case$labelled || case$paired || gives_flows(want) || severity_of(case) <= 1L
    if (supported) cases <- c(cases, list(case))
    # Where the books close and the sectors are still at fault, another output will not help.
    futile <- case$balanced && !gives_flows(want) && any(vapply(case$open, function(x) x$about == "flows" && x$severity == "fault", NA))
    if (!length(case$open) || futile) break
  }
  cases
}

#' The findings that are left once the user's word is taken
#'
#' That word settles a doubt or a guess. A fault in a `layout` refuses it. A fault in `flows` or
#' `output` is only a doubt, so that those arguments can read any cells at all.
#' @param case A case.
#' @param want A request.
#' @return A list of findings.
#' @noRd
open_findings <- function(case, want) {
  whole <- !is.null(want[["layout"]])
  given <- c(if (gives_flows(want)) "flows", if (whole || !is.null(want$output)) "output")
  apart <- !is.null(case$layout$apart$output)
  without_nulls(lapply(case$findings, function(found) {
    if (apart && found$about %in% c("output", "total", "kind", "closed", "end")) return(NULL)
    if (!sub("end", "flows", found$about) %in% given) return(found)
    if (found$severity == "fault") replace(found, "severity", if (whole) "fault" else "doubt")
  }))
}

#' @param case A case.
#' @return An integer: the place of its worst open finding in `severities`, or 0 if there is none.
#' @noRd
severity_of <- function(case) max(0L, match(vapply(case$open, `[[`, "", "severity"), severities))

#' @param case A case.
#' @param about String.
#' @return A flag: whether it has an open finding about that.
#' @noRd
is_about <- function(case, about) about %in% vapply(case$open, `[[`, "", "about")

#' Refuse a table, with advice if some layout of it passes the audit
#' @param case A case with a guess or a fault.
#' @param want A request.
#' @return Nothing.
#' @noRd
refuse_case <- function(case, want) {
  grid <- case$grid
  # A cell that is no number, or an empty cell of output, is the likelier cause.
  if (!is_about(case, "kind") && (case$labelled || gives_flows(want))) strict_output(case, strict_flows(case))
  worst <- Find(function(found) found$severity == severities[severity_of(case)], case$open)
  offer <- if (is_about(case, "closed")) industries_of(case) else if (worst$severity == "guess") case
  if (!is.null(want[["layout"]])) {
    worst$text <- paste("`layout` does not fit, as", worst$text)
    offer <- best_case(grid, want[c("year", "country")])
  }
  arguments <- if (!is.null(offer)) reading_arguments(offer, want)
  labels <- if (length(arguments)) sector_labels(offer$layout, offer$books)
  shown <- vapply(arguments, function(value) {
    if (is.character(value)) encodeString(value, quote = "\"") else "table_layout(x)"
  }, "")
  abort_file(
    grid, worst$text, ".",
    if (length(arguments)) {
      paste0(
        " The best candidate has ", count_of(length(labels), "sector"), ", from ",
        name_some(labels[1L]), " to ", name_some(labels[length(labels)]),
        if (length(unlist(offer$written))) paste(", and", the_output(offer), "as output"),
        ". If that is right, give `", toString(paste(names(shown), "=", shown)), "`",
        if (!is.null(arguments$layout)) ", where `x` is this same path or data", "."
      )
    },
    at = worst[["at"]], kind = c("file", worst[["kind"]], if (worst$about != "kind") "ambiguous"),
    data = list(arguments = arguments, layout = if (length(arguments)) finished_layout(offer))
  )
}

#' The plainest arguments that read a table as a case does, each tried before it is advised
#' @inheritParams refuse_case
#' @return A named list, or `NULL` if the audit passes none.
#' @noRd
reading_arguments <- function(case, want) {
  layout <- case$layout
  side <- output_side(case)
  ranges <- list(flows = layout_range(layout))
  label <- NULL
  if (!is.null(side)) {
    ranges$output <- layout_range(layout, side, layout[[side]]$output)
    label <- as.list(c(output = if_known(margin_labels(case$books[[side]], layout[[side]]$output))))
  }
  in_sheet <- is.null(case$grid[["stub"]]) && !is.null(parse_range(ranges$flows))
  same <- function(arguments) {
    again <- best_case(case$grid, utils::modifyList(want[names(want) != "layout"], arguments))
    sectors <- function(x) lapply(x$layout[sides], `[[`, "sectors")
    !is.null(again) && all(vapply(again$open, `[[`, "", "about") == "subtotal") &&
      identical(sectors(again), sectors(case)) && isTRUE(all.equal(again$output, case$output))
  }
  found <- Find(same, Filter(length, list(if (in_sheet) ranges, label, list(layout = layout))))
  if (!is.null(found$layout)) return(list(layout = finished_layout(case)))
  sheet <- case$grid[["sheet"]]
  if (length(found)) c(found, sheet = if (length(sheet) && is.na(as_year(sheet))) sheet)
}

#' Propose the industries of a social accounting matrix
#'
#' They are the accounts that pay a factor, such as labour, and trade most among themselves. A factor
#' buys nothing from those who pay it.
#' @param case A case whose sectors are all accounts.
#' @return A case, or `NULL`.
#' @noRd
industries_of <- function(case) {
  flows <- case$books$flows
  if (nrow(flows) != ncol(flows)) return(NULL)
  payers <- lapply(which(base::rowSums(flows != 0 & t(flows) != 0) == 0), function(factor) {
    paying <- which(flows[factor, ] > 0)
    # One industry may pay it nothing, but other accounts that pay it stand further off.
    run <- split(paying, cumsum(c(1L, diff(paying) > 2L))[seq_along(paying)])
    run <- unlist(run[which.max(lengths(run))])
    if (length(run) > 1L) setdiff(min(run):max(run), factor)
  })
  trade <- vapply(payers, function(own) sum(flows[own, own]), 0)
  if (!any(trade > 0)) return(NULL)
  own <- lapply(case$layout[sides], function(x) x$sectors[payers[[which.max(trade)]]])
  sectors <- new_layout(own$rows, own$cols, lapply(case$layout[sides], `[[`, "labels"))
  best_case(case$grid, list(layout = sectors))
}
