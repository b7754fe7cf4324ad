# Shared by the scripts in this folder, which run from the root of the repository.

#' One data set of a CRAN source package, without installing the package
#' @param package,name Strings.
#' @return The data set.
cran_data <- function(package, name) {
  folder <- tempfile()
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  tarball <- utils::download.packages(package, folder, type = "source")[1L, 2L]
  file <- file.path(package, "data", paste0(name, ".rda"))
  utils::untar(tarball, files = file, exdir = folder)
  objects <- new.env()
  load(file.path(folder, file), envir = objects)
  objects[[name]]
}
