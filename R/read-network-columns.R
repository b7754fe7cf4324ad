# Which columns of an edge list hold the two ends and the weight.

#' Check the arguments that all readers of edge lists share
#' @param directed,weights,from,to,header,sep,decimal,encoding See [read_network()].
#' @return A named list of them.
#' @noRd
edge_options <- function(directed = NULL, weights = NULL, from = NULL, to = NULL, header = NULL,
                         sep = NULL, decimal = NULL, encoding = NULL) {
  column <- function(x, arg) {
    if (is.character(x)) check_string(x, arg) else if (!is.null(x)) check_count(x, arg)
  }
  if (is.null(from) != is.null(to)) abort("argument", "Give both `from` and `to`, or neither.")

  list(
    directed = if (!is.null(directed)) check_flag(directed, "directed"),
    weights = if (ignores_weights(weights)) NA else column(weights, "weights"),
    from = column(from, "from"), to = column(to, "to"),
    header = if (!is.null(header)) check_flag(header, "header"),
    sep = check_sep(sep), decimal = check_decimal(decimal), encoding = check_encoding(encoding)
  )
}

#' Choose the columns of an edge list that hold the ends and the weight
#' @param source A source.
#' @param rows Result of `sample_rows()`.
#' @param body Integer vector: the rows that are edges.
#' @param layout The layout so far.
#' @param options Result of `edge_options()`.
#' @param model The layout of an earlier part, or `NULL`.
#' @return List of `columns`: the positions of from, to and weight, the last 0 if there is none.
#' @noRd
place_columns <- function(source, rows, body, layout, options, model) {
  own <- !is.null(layout$names) && !identical(layout$names, model$names)
  if (!is.null(model) && !own) return(list(columns = check_like_part(source, layout, model)))
  cells <- lapply(seq_len(min(layout$width, 200L)), field_at, fields = rows, rows = body)
  used <- which(vapply(cells, function(column) any(nzchar(column)), NA))
  # A column without a heading holds row names.
  if (!is.null(layout$names)) used <- used[!layout$names[used] %in% c("", NA)]
  layout$sparse <- usual_count(rows$count[body]) < layout$width
  ends <- file_end_columns(source, layout, options, cells, used)
  layout$ends <- ends
  # Unusual names that end in a column of remarks say no more than no header would.
  layout$remarks <- is.null(named_ends(layout$names %||% "", options)) &&
    (layout$sparse || (all(ends == 1:2) && holds_words(cells[[length(cells)]])))
  weight <- file_weight_column(source, layout, options$weights, cells, setdiff(used, ends))
  columns <- c(ends, weight)
  if (anyDuplicated(columns)) {
    abort("argument", "`from`, `to` and `weights` must be different columns.")
  }
  if (!is.null(model)) check_like_part(source, layout, model, columns)
  list(columns = columns)
}

#' Refuse a part of an edge list whose columns differ from those of the first
#' @inheritParams place_columns
#' @param columns Three integers, if this part has a header of its own.
#' @return The columns of the model.
#' @noRd
check_like_part <- function(source, layout, model, columns = model$columns) {
  headed <- !is.null(layout$names) && !is.null(model$names)
  same <- !headed || setequal(label_key(layout$names), label_key(model$names))
  if (!same || layout$width != model$width || (columns[3L] > 0L) != (model$columns[3L] > 0L)) {
    abort_file(
      source, "its columns differ from those of the first part. The folder must hold only parts ",
      "of one edge list."
    )
  }
  model$columns
}

#' Find the column that the user gave by name or position
#' @inheritParams place_columns
#' @param column A name or position given by the user.
#' @param arg String: the argument.
#' @return An integer.
#' @noRd
chosen_column <- function(source, layout, column, arg) {
  names <- layout$names %||% character()
  found <- column
  if (is.character(column)) {
    found <- c(which(names == column), which(label_key(names) == label_key(column)))[1L]
  }
  if (is.na(found) || found > layout$width) {
    abort_file(
      source, "there is no column ", describe(column), " for `", arg, "`. It has ",
      if (length(names)) name_some(names, 20L) else count_of(layout$width, "unnamed column"), ".",
      kind = "argument"
    )
  }
  found
}

#' Choose the two columns of a file that hold the ends of the edges
#' @inheritParams place_columns
#' @param cells List of character vectors: the first rows of each column.
#' @param used Integer vector: the columns that hold data.
#' @return Two integers.
#' @noRd
file_end_columns <- function(source, layout, options, cells, used) {
  if (!is.null(options$from)) {
    return(vapply(c("from", "to"), function(arg) {
      chosen_column(source, layout, options[[arg]], arg)
    }, 0L, USE.NAMES = FALSE))
  }
  if (length(used) < 2L) {
    abort_file(
      source, "an edge list needs two columns. Check `sep`, and that this is a network file.",
      at = paste("line", layout$skip + 1L)
    )
  }
  # Every edge has both ends, so a column with gaps is none. A row of totals may leave a gap in one
  # of the first two, which need only be half full.
  least <- ifelse(seq_along(used) > 2L, regular_share, 0.5)
  filled <- used[vapply(cells[used], function(column) mean(nzchar(column)), 0) >= least]
  layout$gaps <- layout$sparse || !max(used) %in% filled
  if (length(filled) >= 2L) used <- filled
  if (!is.null(layout$names)) return(headed_ends(source, layout, options, cells, used))
  headless_ends(source, cells, used)
}

#' Choose the ends of the edges in a file without a header
#' @inherit file_end_columns
#' @noRd
headless_ends <- function(source, cells, used) {
  square <- length(cells) > 2L && length(cells[[1L]]) == length(cells)
  hollow <- square && all(numbers_with(mapply(`[`, cells, seq_along(cells)), ".") %in% 0)
  # Words after a weight are remarks.
  weighted <- length(used) > 4L && is_number_column(cells[[used[3L]]])
  if (weighted && all(vapply(cells[used[-(1:3)]], holds_words, NA))) used <- used[1:3]
  if (length(used) > 4L || hollow) {
    abort_file(
      source, "it has ", length(used), " columns and no header. Give the positions of `from` and ",
      "`to`, or set `format` to \"matrix\" or \"neighbours\".",
      kind = "ambiguous"
    )
  }
  ends <- sharing_ends(cells[used])
  if (is.null(ends)) return(used[1:2])
  report_ends(source, paste("column", used[ends]))
  used[ends]
}

#' Choose the ends of the edges in a file with a header
#' @inherit file_end_columns
#' @noRd
headed_ends <- function(source, layout, options, cells, used) {
  names <- layout$names
  check_numbered_matrix(source, names[used], cells[used])
  ends <- named_ends(names, options)
  if (!is.null(ends)) return(ends)
  ends <- affixed_ends(names)
  if (is.null(ends)) {
    ends <- unnamed_ends(names, cells, used, layout$gaps) %||% abort_which_ends(source, names)
    if (!names_an_edge_column(names) && !is_numbering(names, cells)) {
      audit_guessed_ends(source, cells)
    }
  }
  report_ends(source, encodeString(names[ends], quote = "\""))
  ends
}

#' @inheritParams check_numbered_matrix
#' @inheritParams file_end_columns
#' @param gaps Flag: whether some edges leave the last columns empty.
#' @return Two integers: the ends under a header that does not name them; `NULL` if nothing tells.
#' @noRd
unnamed_ends <- function(names, cells, used, gaps) {
  used <- used[!label_key(names[used]) %in% weight_names]
  if (length(used) > 2L && is_numbering(names[used], cells[used])) used <- used[-1L]
  words <- used[!vapply(cells[used], is_number_column, NA)]
  ends <- if (length(used) == 2L) used else words
  if (length(ends) > 2L) ends <- used[sharing_pair(cells[used])]
  # Before such remarks, up to four columns are in the order of a list without a header.
  if (length(ends) != 2L && gaps && length(used) <= 4L) ends <- utils::head(used, 2L)
  if (length(ends) == 2L) ends
}

#' Refuse to take a matrix that R saved without names for edges from "V1" to "V2"
#' @inheritParams headed_ends
#' @param names Character vector: the header.
#' @noRd
check_numbered_matrix <- function(source, names, cells) {
  if (!numbered_headings(names) || !all(vapply(cells, is_number_column, NA))) return(invisible())
  square <- length(cells[[1L]]) == length(cells)
  diagonal <- numbers_with(mapply(`[`, cells, seq_along(cells)), ".")
  if (length(cells) > 20L || (square && unlike_edges(diagonal))) {
    abort_file(
      source, "this may be a matrix or a list of edges. Set `format = \"matrix\"`, or give ",
      "`from` and `to`.",
      kind = "ambiguous"
    )
  }
}

#' @param text Character vector.
#' @return A flag: whether at least half of it is numbers.
#' @noRd
is_number_column <- function(text) mean(looks_numeric(text)) >= 0.5

#' @inheritParams file_end_columns
#' @param weights `NULL`, `NA`, or the name or position of a column.
#' @param spare Integer vector: the columns with data that are not ends.
#' @return An integer, 0 for no weights.
#' @noRd
file_weight_column <- function(source, layout, weights, cells, spare) {
  if (ignores_weights(weights)) return(0L)
  if (!is.null(weights)) return(chosen_column(source, layout, weights, "weights"))
  if (!is.null(layout$names)) {
    numeric <- vapply(cells[spare], is_number_column, NA)
    return(c(spare[weight_by_name(source, layout$names[spare], numeric, layout$remarks)], 0L)[1L])
  }
  if (isTRUE(layout$stated$valued)) return(3L)
  # Words between the two ends are the kind of each edge, and words on only a few are remarks.
  spare <- Filter(function(k) {
    !holds_words(cells[[k]]) || (k > max(layout$ends) && mean(nzchar(cells[[k]])) > 0.5)
  }, spare)
  if (!length(spare)) return(0L)
  values <- numbers_with(cells[[spare[1L]]], ".")
  # Seconds or milliseconds since 1970, between 1985 and 2040.
  seconds <- ifelse(values > 1e11, values / 1000, values)
  if (isTRUE(all(seconds > 4.7e8 & seconds < 2.2e9 & values == round(values)))) {
    abort_file(
      source, "column ", spare[1L], " looks like times, not weights. Set `weights = NA` to ignore ",
      "it or `weights = ", spare[1L], "` to use it.",
      kind = "ambiguous"
    )
  }
  spare[1L]
}

#' Choose the weights among named columns or attributes, and say so if there is any doubt
#' @param input Any list with a `name`.
#' @param names Character vector.
#' @param numeric Logical vector: which of them hold numbers.
#' @param by_place Flag: whether the first amounts will do if no name tells, as without a header.
#' @return Integer vector: the position of the weights, or empty.
#' @noRd
weight_by_name <- function(input, names, numeric, by_place = FALSE) {
  rank <- match(label_key(sub("\\s*[([].*", "", names)), weight_names)
  found <- which.min(replace(rank, !numeric & rank > 3L, NA))
  amounts <- which(numeric & !numbers_edges(names) & !is_period_name(names))
  if (!length(found) && by_place) found <- utils::head(amounts, 1L)
  if (length(found) && !isTRUE(rank[found] <= 3L)) {
    inform(
      "columns", file_place(input), ": ", name_some(names[found]), " was taken for the weights. ",
      "If it is not, set `weights = NA`."
    )
  }
  others <- names[numeric & !numbers_edges(names)]
  if (!length(found) && length(others)) {
    inform(
      "columns", file_place(input), ": every edge has weight 1. To weight by ",
      one_or_many(others, "", "one of "), name_some(others), ", give its name as `weights`."
    )
  }
  found
}
