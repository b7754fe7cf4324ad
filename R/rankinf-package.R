#' @keywords internal
#' @useDynLib rankinf, .registration = TRUE
#' @importFrom Rcpp loadModule
"_PACKAGE"
