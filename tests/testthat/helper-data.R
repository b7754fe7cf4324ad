# Real data lives outside the package, in the folder that RANKINF_DATA names.
real_data <- function(...) {
  root <- Sys.getenv("RANKINF_DATA")
  skip_if(!nzchar(root), "RANKINF_DATA is not set")
  path <- file.path(root, ...)
  if (!all(file.exists(path))) stop("Not in RANKINF_DATA: ", path[!file.exists(path)][1])
  path
}

load_real <- function(...) {
  objects <- new.env()
  load(real_data(...), envir = objects)
  as.list(objects)
}
