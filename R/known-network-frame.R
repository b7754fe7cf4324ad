# What a data frame holds: a matrix of flows, or edges, and in which columns.

#' The matrix in a data frame whose columns are headed by the labels of its rows
#' @param x Data frame. The labels are its first column or its row names.
#' @return Numeric matrix with names, perhaps not square; `NULL` for any other data frame.
#' @noRd
frame_as_matrix <- function(x) {
  cells <- as.list(x)
  labels <- attr(x, "row.names")
  if (length(cells) > 2L && inherits(cells[[1L]], c("character", "factor"))) {
    labels <- cells[[1L]]
    cells <- cells[-1L]
  }
  numeric <- vapply(cells, function(column) is.numeric(column) || is.logical(column), NA)
  if (is.numeric(labels) || !all(numeric) || anyDuplicated(labels)) return(NULL)
  labels <- as.character(labels)
  # read.csv() and data.frame() rewrite column names by make.names().
  place <- match(names(cells), labels)
  rewritten <- match(names(cells), make.names(labels, unique = TRUE))
  place[is.na(place)] <- rewritten[is.na(place)]
  if (sum(!is.na(place)) < max(1, min(length(cells), length(labels)) / 2)) return(NULL)
  headings <- ifelse(is.na(place), names(cells), labels[place])
  matrix(as.double(unlist(cells, use.names = FALSE)), nrow(x), dimnames = list(labels, headings))
}

#' Refuse a data frame whose first columns would be taken for ids, though they look like flows
#' @param x Data frame.
#' @noRd
check_edge_frame <- function(x) {
  if (ncol(x) < 2L || !(all(is.na(usual_ends(names(x)))) || numbered_headings(names(x)))) {
    return(invisible())
  }
  fractional <- vapply(as.list(x)[end_columns(names(x))], has_fractions, NA)
  square <- nrow(x) == ncol(x) && all(vapply(x, is.numeric, NA))
  if (any(fractional) || (square && unlike_edges(diag(as.matrix(x))))) {
    abort(
      "ambiguous", "`x` looks like a matrix of flows, but its rows and columns do not have the ",
      "same names. Give as.matrix() of its numbers, or for an edge list name `from` and `to`."
    )
  }
}

#' @param ids Any vector.
#' @return A flag: whether it holds plain numbers that are not whole.
#' @noRd
has_fractions <- function(ids) {
  is.double(ids) && !is.object(ids) && any(ids != round(ids), na.rm = TRUE)
}

#' @param diagonal Numeric vector: that of a square table of numbers.
#' @return A flag: whether the table is more likely a matrix than a list of as many edges.
#' @noRd
unlike_edges <- function(diagonal) {
  length(diagonal) > 3L || (length(diagonal) == 3L && all(diagonal %in% 0))
}

#' @param names Character vector.
#' @return A flag: whether they are those that R gives to unnamed columns.
#' @noRd
numbered_headings <- function(names) {
  identical(sub("^[VX]", "", names), sprintf("%d", seq_along(names)))
}

#' @param columns Character vector: the names of an edge table.
#' @param from,to Strings, or `NULL` to find them.
#' @return Two integers: the positions of the columns that hold the ends.
#' @noRd
end_columns <- function(columns, from = NULL, to = NULL) {
  if (length(columns) < 2L) {
    abort("shape", "An edge list needs the columns `from` and `to`, but has only one or none.")
  }
  position <- function(given, arg) {
    if (is.null(given)) NA_integer_ else match(check_choice(given, columns, arg), columns)
  }
  ends <- c(position(from, "from"), position(to, "to"))
  ends[is.na(ends)] <- usual_ends(columns)[is.na(ends)]
  # The names that readers give to a column of row numbers
  numbering <- length(columns) > 2L && columns[1L] %in% c("", "X", "...1", "Unnamed: 0") &&
    !identical(columns[2L], "Y")
  spare <- setdiff(seq_along(columns), c(ends, if (numbering) 1L))
  ends[is.na(ends)] <- spare[seq_len(sum(is.na(ends)))]
  if (ends[1L] == ends[2L]) abort("argument", "`from` and `to` must name different columns.")
  ends
}

#' @inheritParams end_columns
#' @return Two integers: the columns whose names mark them as ends; `NA` where none does.
#' @noRd
usual_ends <- function(columns) {
  plain <- match(c("from", "to"), tolower(columns))
  if (!all(is.na(plain))) return(plain)
  # Without its partner, a later column such as "source" is a remark on the edge.
  leading <- tolower(columns[1:2])
  named_ends(columns, list()) %||% c(
    which(leading %in% c("source", "resource", "prey"))[1L],
    which(leading %in% c("target", "consumer", "predator"))[1L]
  )
}

# Pairs of column names, as `label_key()` gives them, that mean "from" and "to".
edge_end_names <- matrix(ncol = 2L, byrow = TRUE, c(
  "from", "to", "source", "target", "source", "destination", "source", "dest", "src", "dst",
  "src", "dest", "src", "tgt", "src", "trg", "origin", "destination", "origin", "dest",
  "sender", "receiver", "sender", "recipient", "exporter", "importer", "citing", "cited",
  "ego", "alter", "resource", "consumer", "prey", "predator", "donor", "recipient",
  "restaxonomy", "contaxonomy", "node1", "node2", "vertex1", "vertex2", "id1", "id2", "v1", "v2",
  "start", "end"
))

#' @param names Character vector: a header.
#' @param options List that may hold the strings `from` and `to`.
#' @return Two integers: the columns named as `from` and `to` or as a usual pair; else `NULL`.
#' @noRd
named_ends <- function(names, options) {
  given <- Filter(is.character, options[c("from", "to")])
  pairs <- if (length(given) == 2L) rbind(label_key(unlist(given))) else edge_end_names
  keys <- label_key(names)
  stems <- sub("(node|vertex|species|country)?(id|name|label|code)?$", "", keys)
  if (length(given) < 2L) {
    # After two other columns, "start" and "end" are the times of an edge.
    times <- stems %in% c("start", "end")
    times <- times & cumsum(nzchar(keys) & !times) > 1L
    keys[times] <- stems[times] <- ""
  }
  for (keys in list(keys, stems)) {
    found <- matrix(match(pairs, keys), ncol = 2L)
    both <- which(!is.na(rowSums(found)))
    if (length(both)) return(found[both[1L], ])
  }
  NULL
}
