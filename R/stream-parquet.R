# Edge lists in Parquet, one row group at a time. Each group becomes a batch: a list of its distinct
# `ids`, and either its edges by their positions among those, or its sums by node.

#' @param entries List of entries.
#' @return `TRUE` if all are Parquet files.
#' @noRd
are_parquet <- function(entries) {
  all(vapply(entries, function(entry) {
    is.null(entry$member) &&
      grepl(parquet_signature, guard_file(entry, "a file", first_bytes(entry$path)))
  }, NA))
}

#' @inherit tally_edges
#' @noRd
tally_parquet <- function(parts, name, options, sums_only) {
  check_installed("nanoparquet", "read a Parquet file")
  whole <- list(name = name)
  options <- options_in_effect(whole, options, "Parquet")
  layout <- NULL
  batches <- list()
  for (k in seq_along(parts)) {
    for_row_groups(parts[[k]], function(rows, before) {
      report_progress("files", k - 1L, length(parts))
      layout <<- layout %||% naming_file(parts[[k]], parquet_layout(rows, options))
      batches[[length(batches) + 1L]] <<- parquet_batch(parts[[k]], rows, before, layout, sums_only)
      # Merging only when the rest outgrow the first keeps both time and memory linear.
      sizes <- lengths(cpp_field(batches, "ids"))
      if (sums_only && sum(sizes) > 2 * sizes[1L]) batches <<- list(merge_batches(batches))
    })
  }
  if (!length(batches)) abort_file(whole, "it holds no edges.")
  c(numbered_tally(merge_batches(batches), whole), list(
    directed = options$directed %||% TRUE, unstated = TRUE, names = layout$names, ends = layout$ends
  ))
}

#' @param entry The entry of a Parquet file.
#' @param visit Function of the data frame of a row group, and the number of rows before it.
#' @return Nothing.
#' @noRd
for_row_groups <- function(entry, visit) {
  reading <- function(code) guard_file(entry, "a Parquet file", code)
  sizes <- reading(nanoparquet::read_parquet_metadata(entry$path))$row_groups$num_rows
  # Without bit64, ids above 2^53 come rounded, and are then refused.
  wide <- if (requireNamespace("bit64", quietly = TRUE)) "integer64" else "double"
  options <- nanoparquet::parquet_options(class = character(), read_int64_type = wide)
  # nanoparquet does not yet export this function. If it goes, each file is read whole.
  read_group <- get0("read_parquet_row_group", asNamespace("nanoparquet"), inherits = FALSE)
  if (is.null(read_group) || length(sizes) == 1L) {
    sizes <- sum(sizes)
    read_group <- function(path, group, options) nanoparquet::read_parquet(path, options = options)
  }
  for (group in which(sizes > 0)) {
    rows <- reading(read_group(entry$path, group - 1L, options))
    if (!identical(unique(lengths(rows, FALSE)) + 0, sizes[group] + 0)) {
      abort_file(entry, "row group ", group, " does not have the rows that the file says it has.")
    }
    visit(rows, sum(sizes[seq_len(group - 1L)]))
  }
}

#' The columns are chosen once, by the rules for a data frame
#' @param rows Data frame: the first row group.
#' @param options Result of `edge_options()`.
#' @return List of the `names` of all columns, the two that are `ends`, and `weight`: a name, or
#'   `NA`.
#' @noRd
parquet_layout <- function(rows, options) {
  named <- function(column) column_name(column, rows)
  ends <- frame_ends(rows, named(options$from), named(options$to))
  others <- as.list(rows)[-ends]
  weight <- named(options$weights) %||% weight_column(
    names(others), vapply(others, holds_numbers, NA)
  )
  if (!ignores_weights(weight)) check_choice(weight, names(others), "weights")
  list(names = names(rows), ends = ends, weight = weight)
}

#' @inheritParams for_row_groups
#' @param rows Data frame: a row group.
#' @param before Number: the rows of the file before it.
#' @param layout What `parquet_layout()` returns.
#' @param sums_only Flag.
#' @return A batch.
#' @noRd
parquet_batch <- function(entry, rows, before, layout, sums_only) {
  lacking <- setdiff(stats::na.omit(c(layout$names[layout$ends], layout$weight)), names(rows))
  if (length(lacking)) {
    abort_file(entry, "it lacks the column ", name_some(lacking), " of the first part.")
  }
  refuse <- function(bad, ...) {
    at <- paste("row", format_count(before + which(bad)[1L]))
    if (any(bad)) abort_file(entry, ..., at = at, kind = "value")
  }
  ends <- lapply(layout$names[layout$ends], function(name) {
    if (is.list(rows[[name]])) {
      abort_file(entry, "column ", name_some(name), " holds lists, not ids.")
    }
    ids <- plain_column(rows[[name]], digits = TRUE)
    if (!is.numeric(ids) || is.object(ids)) ids <- trim_space(as_labels(ids, name))
    refuse(if (is.numeric(ids)) !is.finite(ids) else is.na(ids) | !nzchar(ids), "an id is missing.")
    ids
  })
  weight <- NULL
  if (!is.na(layout$weight)) {
    weight <- naming_file(
      entry, as_numbers(rows[[layout$weight]], paste("Column", name_some(layout$weight)))
    ) + 0
    refuse(!is.finite(weight) | weight < 0, "the weight is missing, infinite or negative.")
  }
  ends <- joined_ids(ends)
  ids <- unique(ends)
  place <- matrix(match(ends, ids), ncol = 2L)
  if (!sums_only) return(list(ids = ids, from = place[, 1L], to = place[, 2L], weight = weight))
  sums <- cpp_scan(cpp_compress(place, NULL, weight, length(ids), TRUE), length(ids), 1L)
  c(list(ids = ids), sums[c("rows", "cols")])
}

#' @param ids List of vectors of numbers or text.
#' @return One vector. Numbers stay numbers, which are quicker to match, unless some ids are text.
#' @noRd
joined_ids <- function(ids) {
  unlist(if (all(vapply(ids, is.numeric, NA))) ids else lapply(ids, as_labels, "A column of ids"))
}

#' @param batches List of batches of one kind.
#' @return One batch, with its ids in the order in which they first came.
#' @noRd
merge_batches <- function(batches) {
  own <- cpp_field(batches, "ids")
  all <- joined_ids(own)
  ids <- unique(all)
  place <- match(all, ids)
  joined <- function(field) unlist(cpp_field(batches, field))
  if (is.null(batches[[1L]]$from)) {
    sums <- function(side) bin_sums(joined(side), place, length(ids))
    return(list(ids = ids, rows = sums("rows"), cols = sums("cols")))
  }
  offsets <- rep(cumsum(lengths(own) + 0) - lengths(own), lengths(cpp_field(batches, "from")))
  list(
    ids = ids, from = place[joined("from") + offsets], to = place[joined("to") + offsets],
    weight = joined("weight")
  )
}

#' @param batch The batch of a whole edge list.
#' @param input Any list with a `name`.
#' @return A tally, with its nodes in the order of their ids if all are whole numbers.
#' @noRd
numbered_tally <- function(batch, input) {
  labels <- naming_file(input, as_labels(batch$ids, "A column of ids"))
  sorted <- if (is.numeric(batch$ids)) {
    order(batch$ids)
  } else if (all(is_whole_id(labels))) {
    match(sort_whole_ids(labels), labels)
  } else {
    seq_along(labels)
  }
  place <- order(sorted)
  without_nulls(list(
    n = length(labels),
    nodes = naming_file(input, check_node_names(labels[sorted], "A column of ids")),
    from = if (!is.null(batch$from)) place[batch$from],
    to = if (!is.null(batch$to)) place[batch$to],
    weight = batch$weight, rows = batch$rows[sorted], cols = batch$cols[sorted]
  ))
}
