# Runs the experiments of Bartolucci et al. (2020). From the root of the repository:
#   Rscript experiments/run.R quick|full [experiment ...]
# "full" rewrites inst/extdata/paper/, which vignette("paper") reads. "quick" only prints.
library(rankinf)

arguments <- commandArgs(trailingOnly = TRUE)
experiments <- c(
  "katz-density", "rewiring", "sparsification", "truncation", "communicability", "cascade",
  "real-data", "limits"
)
if (!isTRUE(arguments[1] %in% c("quick", "full")) || !all(arguments[-1] %in% experiments)) {
  stop("Usage: run.R quick|full [", paste(experiments, collapse = " "), "]", call. = FALSE)
}
full <- arguments[1] == "full"
if (length(arguments) > 1) experiments <- arguments[-1]
source("experiments/shared.R")

for (name in experiments) {
  if (name %in% c("real-data", "limits") && !nzchar(Sys.getenv("RANKINF_DATA"))) {
    message("Skipping ", name, ": RANKINF_DATA is not set.")
    next
  }
  set.seed(2020)
  script <- file.path("experiments", paste0(name, ".R"))
  seconds <- system.time(figures <- source(script, local = new.env())$value)[["elapsed"]]
  figures[] <- lapply(figures, function(x) if (is.double(x)) signif(x, 5) else x)
  cat("\n", name, " (", round(seconds), " s)\n", sep = "")
  print(figures, row.names = FALSE)
  if (full) write.csv(figures, paste0("inst/extdata/paper/", name, ".csv"), row.names = FALSE)
}
