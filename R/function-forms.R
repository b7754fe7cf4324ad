# The forms in which a method returns a matrix. They are saved inside a `rankinf_matrix`, so their
# fields belong to the file format. matrix-forms.R has their arithmetic.

#' @param diagonal Number.
#' @param u,v Double matrices with one row for each node.
#' @return The form `diagonal * I + u v'`.
#' @noRd
low_rank_form <- function(diagonal, u, v) {
  structure(list(diagonal = diagonal, u = u, v = v), class = "low_rank_form")
}

#' @param entries Square double matrix.
#' @return The form that holds them all.
#' @noRd
dense_form <- function(entries) structure(list(entries = entries), class = "dense_form")
