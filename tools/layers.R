# The check that data flows one way through the package; tools/lint.R runs it.

# From the lowest layer to the highest. A file in R/ belongs to the layer that lists the first word
# of its name, and may use only that layer and those before it. So no circle of calls can join two.
layers <- list(
  basics = c("RcppExports", "check", "conditions", "data", "format", "options", "rankinf"),
  flows = c("flows", "nodes"),
  files = "file",
  databases = "database",
  operators = "operator",
  inputs = "known",
  readers = c("download", "read", "stream", "table"),
  spectra = "spectral",
  methods = c("function", "interval", "method"),
  results = c("matrix", "result"),
  measures = "measure",
  studies = c("compare", "what"),
  plots = "plot"
)

#' @param file String: the path of an R file.
#' @return Named list: for each name that it defines, the global names that its value uses.
names_used <- function(file) {
  code <- as.list(parse(file, keep.source = FALSE))
  defines <- vapply(code, function(e) is.call(e) && identical(e[[1L]], quote(`<-`)), NA)
  uses <- Map(function(e, named) {
    codetools::findGlobals(as.function(list(if (named) e[[3L]] else e), baseenv()))
  }, code, defines)
  names(uses) <- rep("(top level)", length(code))
  names(uses)[defines] <- vapply(code[defines], function(e) as.character(e[[2L]]), "")
  uses
}

#' @param files Character vector: the R files of the package.
#' @return Character vector: a line for each file without a layer, or each use of a higher layer.
upward_uses <- function(files) {
  level <- rep(seq_along(layers), lengths(layers))
  level <- level[match(sub("[-.].*", "", basename(files)), unlist(layers))]
  if (anyNA(level)) return(paste(files[is.na(level)], "has no layer; see tools/layers.R"))
  uses <- lapply(files, names_used)
  home <- rep(seq_along(files), lengths(uses))
  uses <- do.call(c, uses)
  as.character(unlist(Map(function(user, used, file) {
    target <- home[match(used, names(uses))]
    above <- which(level[target] > level[file])
    fault <- "%s: %s uses %s from %s, a higher layer"
    sprintf(fault, files[file], user, used[above], files[target[above]])
  }, names(uses), uses, home)))
}

#' @param r_files,cpp_files Character vectors: the sources of the package.
#' @return Character vector: a line for each fault.
layer_faults <- function(r_files, cpp_files = character()) {
  core <- cpp_files[basename(dirname(cpp_files)) == "core"]
  knows_r <- vapply(core, function(file) {
    any(grepl("#include [<\"](Rcpp|R[._]|Rinternals|[.][.]/|bridge)", readLines(file)))
  }, NA)
  c(upward_uses(r_files), sprintf("%s: the core must not include R's headers", core[knows_r]))
}
