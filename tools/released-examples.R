# Runs the examples in the help pages of each release against the present code, as a program that
# was written for a release must run on every later one. Needs the history of the repository.
#
#   Rscript tools/released-examples.R

releases <- c(`0.1.0` = "0813bd2", `0.2.0` = "e01a599")

source("tools/setup.R")
install_test_dependencies()
install_rankinf()
library(rankinf)
grDevices::pdf(NULL)

#' @param page String: the path of a help page.
#' @return `NULL` if its examples run or it has none, and otherwise a string: what went wrong.
example_fault <- function(page) {
  code <- tempfile(fileext = ".R")
  tools::Rd2ex(page, code, commentDontrun = TRUE)
  if (!file.exists(code)) return(NULL)
  run <- function() source(code, local = new.env(parent = globalenv()), print.eval = TRUE)
  # A later release may warn where an earlier one was silent.
  quietly <- function(code) suppressWarnings(suppressMessages(code), classes = "rankinf_warning")
  outcome <- try(quietly(utils::capture.output(run())), silent = TRUE)
  if (inherits(outcome, "try-error")) paste0(basename(page), ": ", outcome)
}

faults <- unlist(lapply(names(releases), function(version) {
  archive <- tempfile(fileext = ".tar")
  stopifnot(succeeds("git", c("archive", "--output", archive, releases[[version]], "man")))
  folder <- tempfile()
  utils::untar(archive, exdir = folder)
  pages <- list.files(file.path(folder, "man"), "[.]Rd$", full.names = TRUE)
  faults <- unlist(lapply(pages, example_fault))
  cat(sprintf("Release %s: %d help pages, %d at fault\n", version, length(pages), length(faults)))
  faults
}))
writeLines(as.character(faults))
quit(status = as.integer(length(faults) > 0L))
