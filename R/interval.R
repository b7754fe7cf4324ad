#' Bounds on the indirect part of the influence
#' @param system A system that holds `known`.
#' @param settings What `method_settings()` returns, with the method resolved.
#' @param fit What the method returned.
#' @return List of `lower` and `upper`, double vectors.
#' @noRd
indirect_bounds <- function(system, settings, fit) {
  if (is.null(fit$error)) {
    abort("unknown", "`interval` needs `method = \"exact\"`.")
  }
  lower <- fit$indirect - fit$error
  if (never_negative(system)) lower <- pmax(lower, 0)
  list(lower = lower, upper = fit$indirect + fit$error)
}
