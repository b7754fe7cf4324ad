#' @section Where to start:
#' `vignette("rankinf")` is a short tour, and lists the other guides.
#'
#' @section Threads:
#' The C++ core uses 2 threads where the compiler has OpenMP. Set another number with
#' `options(rankinf.threads = 4)` or the environment variable `RANKINF_THREADS`; the option wins.
#' Results do not depend on the number of threads. The core falls back to one while other programs
#' hold the cores, and in a forked process, such as those of [parallel::mclapply()].
#'
#' @section Large products:
#' Whole inverses and exponentials use the BLAS if its name shows it to be a tuned one, such as
#' OpenBLAS or Accelerate, and otherwise Eigen. `options(rankinf.blas = TRUE)` or `FALSE` overrides
#' that choice.
#'
#' @section Progress:
#' In an interactive session, a call that runs for more than a few seconds says so, and where it can
#' also says how far it has come. Set `options(rankinf.progress = TRUE)` to see this in a script, or
#' `FALSE` to turn it off. A single step inside LAPACK, such as all eigenvalues of a large matrix,
#' cannot report.
#'
#' @section Saved objects:
#' Networks, totals, tables, food webs and results are plain R data that carry a format version.
#' What [saveRDS()] stores with one release opens in every later one.
#' @keywords internal
#' @useDynLib rankinf, .registration = TRUE
#' @importFrom Rcpp loadModule
"_PACKAGE"
