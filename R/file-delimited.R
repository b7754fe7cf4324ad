# Delimited text as a grid. fread() guesses a file's shape from a sample and drops what does not
# fit, such as title rows, so the shape is measured here and imposed on it.

#' @inheritParams read_grid
#' @return A grid that also has `lines`, the line on which each row starts, and `cut`, the row and
#'   field count of a short last line that lacks its line end.
#' @noRd
delimited_grid <- function(input, sep = NULL, encoding = NULL) {
  input <- as_utf8(input, encoding)
  lines <- text_lines(input)
  if (isTRUE(grepl("^\"?sep=[,;|\t]\"?$", lines[1L], ignore.case = TRUE))) {
    sep <- sep %||% substr(sub("\"", "", lines[1L]), 5L, 5L)
    lines[1L] <- ""
  }
  filled <- which(grepl("[^ \t\032]", lines, perl = TRUE))
  if (!length(filled)) abort_file(input, "the file is empty.")
  ended <- max(filled) < length(lines) || last_bytes(input$path, 1L) == charToRaw("\n")
  lines <- lines[seq_len(max(filled))]
  sep <- check_sep(sep) %||% detect_sep(lines[utils::head(filled, 200L)])
  if (sep == " ") lines <- trimws(chartr("\t", " ", lines))
  shape <- record_shape(lines, sep, input)
  n <- length(shape$fields)
  width <- max(shape$fields)
  check_limit(as.double(n) * width, "cells", input$name)
  grid <- c(
    list(name = input$name, sep = sep, lines = shape$lines),
    split_records(lines, sep, n, width, input)
  )
  if (!ended && n > 1L && shape$fields[n] < shape$fields[n - 1L]) grid$cut <- c(n, shape$fields[n])
  grid
}

#' @param sep Should be `NULL` or one character.
#' @return `sep`.
#' @noRd
check_sep <- function(sep) {
  if (!is.null(sep)) check_choice(sep, c(",", ";", "\t", "|", " ", ":"), "sep")
}

#' The separator that most lines have, and have equally often
#' @param lines Character vector: a sample without empty lines.
#' @return A string; `" "`, for runs of spaces, if no other is found.
#' @noRd
detect_sep <- function(lines) {
  bare <- gsub("\"[^\"]*\"", "q", lines, perl = TRUE)
  # The comma is last and so loses ties: it may be a decimal mark.
  candidates <- c("\t", ";", "|", ",")
  score <- vapply(candidates, function(sep) {
    counts <- count_char(bare, sep)
    sum(counts > 0L) + max(tabulate(counts))
  }, 0)
  if (max(score) > 0) candidates[which.max(score)] else " "
}

#' @param x Character vector.
#' @param char String: one ASCII character.
#' @return Integer vector: how often it occurs in each.
#' @noRd
count_char <- function(x, char) {
  nchar(x, "bytes") - nchar(gsub(char, "", x, fixed = TRUE, useBytes = TRUE), "bytes")
}

#' @param lines Character vector.
#' @param sep String.
#' @param input An input, for messages.
#' @return List of two integer vectors, with an element per record: `lines`, where it starts, and
#'   `fields`, how many it has.
#' @noRd
record_shape <- function(lines, sep, input) {
  starts <- seq_along(lines)
  opening <- paste0("(?<![^", sep, "\n]) *\"")
  quoted <- paste0(opening, "(?:[^\"]++|\"\")*+\"(?= *(?:[", sep, "\n]|$))")
  bare <- gsub(quoted, "q", lines, perl = TRUE, useBytes = TRUE)
  open <- which(grepl(opening, bare, perl = TRUE, useBytes = TRUE))
  for (first in open) {
    last <- first
    while (!is.na(bare[first]) && grepl(opening, bare[first], perl = TRUE, useBytes = TRUE)) {
      last <- last + 1L
      if (last > min(length(lines), first + 1000L)) {
        abort_file(input, "a quotation mark is not closed properly.", at = paste("line", first))
      }
      joined <- paste(lines[first:last], collapse = "\n")
      bare[c(first, last)] <- c(gsub(quoted, "q", joined, perl = TRUE, useBytes = TRUE), NA)
    }
  }
  if (sep == " ") bare <- gsub(" +", " ", bare, useBytes = TRUE)
  list(lines = starts[!is.na(bare)], fields = count_char(bare[!is.na(bare)], sep) + 1L)
}

#' @inheritParams record_shape
#' @param n,width Integers: the number of records, and of fields in the longest.
#' @return List of the matrices `text` and `value`.
#' @noRd
split_records <- function(lines, sep, n, width, input) {
  path <- scratch_file()
  to <- file(path, "wb")
  # One field more than any record has, since fread() ignores `sep` in a file of one column.
  writeLines(c(paste(rep("x", width + 1L), collapse = sep), lines), to, useBytes = TRUE)
  close(to)
  columns <- guard_file(input, "delimited text", data.table::fread(
    file = path, sep = sep, dec = ".", header = TRUE, skip = 0L, fill = TRUE, na.strings = NULL,
    colClasses = "character", encoding = "UTF-8", showProgress = FALSE, data.table = FALSE,
    nThread = 1L, verbose = FALSE
  ))
  if (nrow(columns) != n) abort_file(input, "its quotation marks do not pair up.")
  text <- tidy_cells(unlist(columns[seq_len(width)], use.names = FALSE))
  # Some versions of fread() leave a doubled quotation mark doubled.
  doubled <- which(grepl("\"\"", text, fixed = TRUE))
  text[doubled] <- gsub("\"\"", "\"", text[doubled], fixed = TRUE)
  list(text = matrix(text, n), value = matrix(NA_real_, n, width))
}
