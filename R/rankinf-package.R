#' @section Threads:
#' The C++ core uses 2 threads where the compiler has OpenMP. Set another number with
#' `options(rankinf.threads = 4)` or the environment variable `RANKINF_THREADS`; the option wins.
#' Results do not depend on the number of threads. The core falls back to one while other programs
#' hold the cores, and in a process forked by [parallel::mclapply()].
#'
#' @section Saved objects:
#' Networks, totals, tables, food webs and results are plain R data that carry a format version.
#' What [saveRDS()] stores with one release opens in every later one.
#' @keywords internal
#' @useDynLib rankinf, .registration = TRUE
#' @importFrom Rcpp loadModule
"_PACKAGE"
