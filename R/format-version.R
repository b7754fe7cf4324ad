# The layout of every object that a user can save. A change to any layout raises this number and
# adds a step to `upgrade()`; tests/testthat/saved holds objects of each version.
current_format <- 1L

#' Bring a saved object to the current layout
#' @param x A list with a `format_version`.
#' @return `x`, in the current layout.
#' @noRd
upgrade <- function(x) {
  version <- if (is.list(x)) .subset2(x, "format_version")
  if (!is_number(version)) {
    abort("version", "This ", class(x)[1L], " object has no format version. Build it again.")
  }
  if (version > current_format) {
    abort(
      "version", "This object has format version ", version, ", but this release of rankinf ",
      "reads up to ", current_format, ". Update the package."
    )
  }
  x
}
