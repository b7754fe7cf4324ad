# Cells that the user names by their range.

#' @param text String such as `"D6:BB56"`.
#' @return List of integer vectors `rows` and `cols`, or `NULL` if it is no range.
#' @noRd
parse_range <- function(text) {
  text <- toupper(gsub("[$ ]", "", text))
  cell <- "([A-Z]{1,3})([1-9][0-9]{0,6})"
  parts <- regmatches(text, regexec(paste0("^", cell, ":", cell, "$"), text))[[1L]]
  if (!length(parts)) return(NULL)
  cols <- vapply(parts[c(2L, 4L)], column_number, 0L)
  rows <- as.integer(parts[c(3L, 5L)])
  list(rows = min(rows):max(rows), cols = min(cols):max(cols))
}

#' @param grid A grid.
#' @param range As from `parse_range()`.
#' @return A flag: whether it lies within the grid.
#' @noRd
range_fits <- function(grid, range) all(c(max(range$rows), max(range$cols)) <= dim(grid$text))

#' @param grid A grid.
#' @param flows String: the user's range.
#' @return A block; `NULL` if the grid is too small.
#' @noRd
flows_in_range <- function(grid, flows) {
  block <- parse_range(flows) %||% abort(
    "argument", "`flows` must be a range such as \"D6:BB56\", not ", describe(flows), "."
  )
  if (length(block$rows) != length(block$cols)) {
    abort(
      "shape", "`flows` must be square, but ", flows, " has ", count_of(length(block$rows), "row"),
      " and ", count_of(length(block$cols), "column"), "."
    )
  }
  if (!range_fits(grid, block)) return(NULL)
  c(block, list(labels = labels_at(grid, block)))
}

#' @param grid A grid.
#' @param block List of `rows` and `cols`.
#' @return Character vector: a label for each, from the left or else from above, or else its number.
#' @noRd
labels_at <- function(grid, block) {
  lines <- c(
    asplit(grid_text(grid, block$rows, seq_len(min(block$cols) - 1L)), 2L),
    rev(asplit(grid_text(grid, seq_len(min(block$rows) - 1L), block$cols), 1L))
  )
  sound <- Filter(function(x) !anyNA(x) && !anyDuplicated(c(x)), lines)
  as.character(c(sound, list(seq_along(block$rows)))[[1L]])
}

#' @inheritParams find_account
#' @param range As from `parse_range()`.
#' @return An account.
#' @noRd
account_in_range <- function(grid, block, range, role, given) {
  if (!identical(sort(unname(lengths(range))), c(1L, length(block$cols))) ||
    !range_fits(grid, range)) {
    abort_file(
      grid, "`", role, "` must be one row or column of ", count_of(length(block$cols), "cell"),
      " within the table, not ", given, ".",
      kind = "shape"
    )
  }
  values <- c(grid_numbers(grid, range$rows, range$cols))
  if (length(range$rows) == 1L) return(list(values = values, rows = range$rows, from = given))
  # Sectors are in the order of the columns, which the rows need not share.
  list(values = values[rank(block$rows)], cols = range$cols, from = given)
}
