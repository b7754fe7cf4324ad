# Saves a matrix of each kind that held an operator in format 1, with its entries. It must run with
# release 0.1.0 installed, and only once: Rscript data-raw/saved-matrices.R
library(rankinf)
stopifnot(utils::packageVersion("rankinf") == "0.1.0")
path <- "tests/testthat/saved/format-1-matrices.rds"
if (file.exists(path)) stop(path, " is what users may have stored. It must not change.")

set.seed(1)
flows <- matrix(stats::rexp(36), 6, dimnames = rep(list(letters[1:6]), 2)) / 15
signed <- replace(flows, c(2, 9), -0.02)
economy <- function(x) suppressMessages(io_table(x, rep(1, 6)))
loopless <- `diag<-`(flows, 0)
groups <- c("y", "x", "z", "x", "y", "x")
partial <- list(
  sums = as_totals(flows),
  rows = totals(rowSums(flows)),
  cells_and_rows = totals(rowSums(flows), known = data.frame(from = "a", to = "b", weight = 0.01)),
  no_loops = as_totals(loopless, loops = FALSE),
  groups = as_totals(flows, groups = groups),
  everything = as_totals(loopless, known = 0.2, loops = FALSE, groups = groups),
  signed = as_totals(economy(signed), known = "diagonal")
)
whole <- list(
  dense = flows, unnamed = unname(flows), sparse = Matrix::Matrix(loopless, sparse = TRUE),
  undirected = as_network(flows + t(flows), directed = FALSE), signed = economy(signed),
  signed_sparse = economy(Matrix::Matrix(signed, sparse = TRUE)), web = food_web(flows)
)
objects <- c(
  fitted = lapply(partial, fitted_flows),
  maxent = lapply(partial, resolvent, "maxent"),
  exact = lapply(whole, resolvent),
  truncated = list(resolvent(flows, "truncated", rank = 2)),
  rank_k = list(resolvent(flows, "rank_k", rank = 2))
)
saveRDS(list(objects = objects, values = lapply(objects, as.matrix)), path, version = 3)
