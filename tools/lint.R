# Style of all code, and type checks of the package's source. Generated files are left out.
#
#   Rscript tools/lint.R [check ...]
#
# The checks are listed at the end. Those for a release run only if they are named.

source("tools/setup.R")
install_lint_dependencies()

#' @param pattern String: a regular expression for file names.
#' @param folder String.
#' @return Character vector: the matching files that are not generated.
written <- function(pattern, folder = ".") {
  files <- list.files(folder, pattern, recursive = TRUE, full.names = TRUE)
  grep("RcppExports|[.]Rcheck/|^[.]/_site/", files, value = TRUE, invert = TRUE)
}

#' @param files Character vector.
#' @param check Function from one file to `TRUE` if it passes.
#' @return `TRUE` if all pass. Runs on two cores.
all_pass <- function(files, check) {
  all(vapply(parallel::mclapply(files, check, mc.cores = 2L), isTRUE, NA))
}

#' @param findings Character vector.
#' @return `TRUE` if there are none; prints them.
none <- function(findings) {
  writeLines(findings)
  !length(findings)
}

branching <- c("if", "for", "while", "repeat", "break", "next", "return", "&&", "||", "function")

# Each of those words adds at most 2 to a complexity that starts at 1, so code with this few of them
# is within the limit of 15.
harmless_branches <- 7L

#' Put a name in the place of each call that has no branch in it, which keeps the complexity
#' @param code An expression, or a part of one.
#' @return The same, shortened.
branches_only <- function(code) {
  if (!is.call(code) && !is.expression(code)) return(code)
  if (!any(all.names(code) %in% branching)) return(quote(plain))
  for (k in which(vapply(as.list(code), is.call, NA))) code[[k]] <- branches_only(code[[k]])
  code
}

#' The linter for complexity builds a graph with a node for every symbol, which would take three
#' quarters of lintr's time. So it is shown only the branches, of code that has many.
#' @param complexity That linter.
#' @return A linter that finds the same.
quick_complexity <- function(complexity) {
  force(complexity)
  function(source_expression) {
    if (!lintr::is_lint_level(source_expression, "expression")) return(list())
    # lintr itself reports code that does not parse.
    code <- tryCatch(str2expression(source_expression$content), error = function(error) NULL)
    if (sum(all.names(code) %in% branching) <= harmless_branches) return(list())
    source_expression$content <- deparse(branches_only(code)[[1L]])
    complexity(source_expression)
  }
}

#' The linters of .lintr. lintr takes each line of comment between functions for an expression, and
#' shows it to every linter. They are spared that, as those that check comments see the whole file.
#' @return Named list of linters.
configured_linters <- function() {
  linters <- eval(str2lang(read.dcf(".lintr")[, "linters"]), asNamespace("lintr"))
  linters$cyclocomp_linter <- quick_complexity(linters$cyclocomp_linter)
  Map(function(linter, name) {
    lintr::Linter(name = name, function(source_expression) {
      comment <- lintr::is_lint_level(source_expression, "expression") &&
        all(startsWith(source_expression$lines, "#"))
      if (comment) list() else linter(source_expression)
    })
  }, linters, names(linters))
}

# Each check below takes nothing, and returns `TRUE` if it passes.

r_style <- function() {
  linters <- configured_linters()
  all_pass(written("[.](R|Rmd)$"), function(file) {
    lints <- as.data.frame(lintr::lint(file, linters))
    none(sprintf("%s:%d: %s", rep(file, nrow(lints)), lints$line_number, lints$message))
  })
}

# lintr reads one file at a time, so it takes methods of our own generics for bad names, and
# functions of other files for unknown ones. This sees the whole namespace instead.
r_analysis <- function() {
  install_rankinf()
  namespace <- asNamespace("rankinf")
  usage <- utils::capture.output(codetools::checkUsageEnv(
    namespace,
    suppressPartialMatchArgs = FALSE, skipWith = TRUE,
    suppressUndefined = c(".Generic", ".Method", utils::globalVariables(package = "rankinf"))
  ))
  code <- do.call(c, lapply(written("[.]R$", "R"), parse))
  assignments <- Filter(function(call) is.call(call) && identical(call[[1L]], quote(`<-`)), code)
  defined <- vapply(assignments, function(call) as.character(call[[2L]]), "")
  plain <- setdiff(defined, c(".onLoad", getNamespaceInfo(namespace, "S3methods")[, 3L]))
  none(c(
    usage, sprintf("defined twice: %s", defined[duplicated(defined)]),
    sprintf("not snake_case: %s", plain[!grepl("^([a-z][a-z0-9_]*|%.*%)$", plain)])
  ))
}

r_layers <- function() {
  source("tools/layers.R", local = TRUE)
  none(layer_faults(written("[.]R$", "R"), written("[.](h|cpp)$", "src")))
}

cpp_style <- function() succeeds("clang-format", c("--dry-run", "--Werror", written("[.](h|cpp)$")))

#' Join sources into one unit, so that the headers of Rcpp and Eigen are read once for all
#' @param files Character vector.
#' @return String: its path. Clang's analyser follows included sources only under this name.
cpp_unit <- function(files) {
  unit <- tempfile("UnifiedSource", fileext = ".cpp")
  includes <- c("<RcppEigen.h>", dQuote(normalizePath(files), FALSE))
  writeLines(paste("#include", includes, " // NOLINT"), unit)
  unit
}
cpp_sources <- grep("^src/unit-", written("[.]cpp$", "src"), value = TRUE, invert = TRUE)
headers <- c(R.home("include"), vapply(c("Rcpp", "RcppEigen"), function(package) {
  system.file("include", package = package)
}, ""))
cpp_flags <- c("-DNDEBUG", "-DUSE_FC_LEN_T", rbind("-isystem", headers))

#' @param compilers List of character vectors: each a program and its options.
#' @return `TRUE` if none of them has a warning about the sources.
compiles_cleanly <- function(compilers) {
  strict <- c("-fsyntax-only", "-Wall", "-Wextra", "-pedantic", "-Werror")
  strict <- c(strict, cpp_flags, cpp_unit(cpp_sources))
  all_pass(compilers, function(words) succeeds(words[1L], c(words[-1L], strict)))
}

# The oldest standard that we support.
cpp_warnings <- function() compiles_cleanly(list(c("g++", "-std=c++14", "-fopenmp")))

# The newest standard without OpenMP, then the compilers of Windows and macOS.
cpp_portability <- function() {
  mingw <- "x86_64-w64-mingw32-g++-posix"
  programs <- c(`clang++` = "clang", stats::setNames("g++-mingw-w64-x86-64-posix", mingw))
  install_dependencies(programs = programs)
  if (!file.exists("/usr/include/c++/v1/vector")) install_debian("libc++-dev")
  compiles_cleanly(list(
    c("g++", "-std=c++20"), c(mingw, "-std=gnu++17", "-fopenmp"),
    c("clang++", "-std=c++17", "-stdlib=libc++")
  ))
}

#' @param files Character vector: C++ sources.
#' @param mode String: `"shallow"` has the analyser follow calls only into very short functions,
#'   and `"deep"` is its default.
#' @param ... Strings: further options of clang-tidy.
#' @return `TRUE` if clang-tidy finds nothing.
is_tidy <- function(files, mode, ...) {
  analyser <- c("-Xclang", "-analyzer-config", "-Xclang", paste0("mode=", mode))
  options <- c("--quiet", "--config-file=.clang-tidy", ..., cpp_unit(files), "--", "-std=c++17")
  succeeds("clang-tidy", c(options, cpp_flags, analyser), stderr = FALSE)
}

# The check that is left to cpp_deep_tidy() takes as long as all the others, in Eigen's headers.
cpp_tidy <- function() {
  is_tidy(cpp_sources, "shallow", "--checks=-performance-unnecessary-value-param")
}

# One half of the sources for each core.
cpp_deep_tidy <- function() {
  all_pass(split(cpp_sources, seq_along(cpp_sources) %% 2L), function(half) is_tidy(half, "deep"))
}

checks <- c("r_style", "r_analysis", "r_layers", "cpp_style", "cpp_warnings", "cpp_tidy")
release_checks <- c("cpp_portability", "cpp_deep_tidy")
if (length(commandArgs(TRUE))) {
  checks <- vapply(commandArgs(TRUE), match.arg, "", c(checks, release_checks))
}
passed <- vapply(checks, function(check) {
  seconds <- system.time(ok <- match.fun(check)())[["elapsed"]]
  cat(sprintf("%-16s%s (%.0f s)\n", check, if (ok) "ok" else "FAILED", seconds))
  ok
}, NA)
quit(status = as.integer(!all(passed)))
