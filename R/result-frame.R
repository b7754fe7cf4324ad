# How a result behaves as a data frame. It stays a result only while its heading is still true.

#' @param data Data frame made from `template`.
#' @param template A `rankinf_result`.
#' @return A result that prints in its own order, or a plain data frame.
#' @noRd
restore_result <- function(data, template) {
  about <- attr(template, "about", exact = TRUE)
  data <- as.data.frame.rankinf_result(data)
  if (is.null(about) || !all(c("node", "score") %in% names(data))) return(data)
  about$whole <- FALSE
  structure(data, class = c("rankinf_result", "data.frame"), about = about)
}

#' @param result A `rankinf_result`.
#' @param kept Logical vector.
#' @return Those rows, as a result that still prints as a ranking.
#' @noRd
only_rows <- function(result, kept) {
  structure(result[kept, ], about = attr(result, "about", exact = TRUE))
}

#' @export
as.data.frame.rankinf_result <- function(x, ...) structure(x, class = "data.frame", about = NULL)

#' @export
`[.rankinf_result` <- function(x, ...) {
  part <- NextMethod()
  if (is.data.frame(part)) restore_result(part, x) else part
}

#' @export
`names<-.rankinf_result` <- function(x, value) {
  renamed <- NextMethod()
  if (is_result(renamed)) renamed else as.data.frame.rankinf_result(renamed)
}

#' @export
rbind.rankinf_result <- function(...) {
  parts <- without_nulls(list(...))
  rows <- do.call(rbind, lapply(parts, function(x) if (is_result(x)) as.data.frame(x) else x))
  parts[names(formals(rbind.data.frame))] <- NULL
  if (!all(vapply(parts, is_result, logical(1L)))) return(rows)
  abouts <- lapply(parts, result_about)
  heading <- c("measure", "method", "parameters", "rank", "interval", "level")
  if (length(unique(lapply(abouts, `[`, heading))) > 1L) return(rows)
  template <- parts[[1L]]
  field <- function(name) lapply(abouts, `[[`, name)
  # Parts that are not complete may come from one result or several, so the whole has no size.
  complete <- identical(unlist(field("size")), vapply(parts, nrow, integer(1L)))
  attr(template, "about")[c("details", "basis", "size")] <- list(
    merge_lists(field("details")), unique(unlist(field("basis"))), if (complete) nrow(rows)
  )
  attr(template, "about")$doubts <- all_doubts(abouts)
  # The matrices of impacts belong to the rows of one call.
  if (length(unique(field("impacts"))) > 1L) attr(template, "about")$impacts <- NULL
  restore_result(rows, template)
}

#' @export
merge.rankinf_result <- function(x, y, ...) merge(as.data.frame(x), as.data.frame(y), ...)

#' @param data Data frame: the outcome of a dplyr verb.
#' @param template The `rankinf_result` that the verb was given.
#' @return A result, or a plain data frame if rows came from elsewhere.
#' @exportS3Method dplyr::dplyr_reconstruct rankinf_result
#' @noRd
dplyr_reconstruct.rankinf_result <- function(data, template) {
  if (nrow(data) > nrow(template)) return(as.data.frame.rankinf_result(data))
  restore_result(data, template)
}
