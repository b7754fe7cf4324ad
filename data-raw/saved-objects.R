# Saves one object of each class, with values taken from it, for later releases to open. Run it once
# for each format version: Rscript data-raw/saved-objects.R
library(rankinf)
source("tests/testthat/helper-saved.R")

objects <- objects_to_save()
path <- sprintf("tests/testthat/saved/format-%d.rds", objects$network$format_version)
if (file.exists(path)) stop(path, " is what users may have stored. It must not change.")
dir.create(dirname(path), showWarnings = FALSE)
saveRDS(list(objects = objects, values = lapply(objects, use_saved)), path, version = 3)
