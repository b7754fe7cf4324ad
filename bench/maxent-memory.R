# Peak memory and time of Katz centrality by maximum entropy, beside rank 1 on the same totals.
#
#   Rscript bench/maxent-memory.R [nodes = 1e6] [known = nodes] [groups = 50]
#
# Each case is a fresh R process with the installed rankinf. Peak memory is that of the whole
# process, inputs included, and is known only on Linux.
arguments <- as.numeric(commandArgs(trailingOnly = TRUE))
argument <- function(i, default) if (length(arguments) >= i) arguments[i] else default
nodes <- argument(1, 1e6)
known <- argument(2, nodes)
groups <- argument(3, 50)

# A network with heavy-tailed degrees and no loops, of which a fifth of the edges are known.
write_totals <- function(path) {
  set.seed(1)
  ends <- replicate(2, ceiling(nodes * stats::runif(5 * known)^2))
  ends <- ends[ends[, 1] != ends[, 2], ]
  flows <- Matrix::sparseMatrix(
    ends[, 1], ends[, 2],
    x = stats::rexp(nrow(ends)), dims = c(nodes, nodes)
  )
  edges <- Matrix::summary(flows)
  edges <- edges[sample(nrow(edges), known), ]
  group <- sample(groups, nodes, replace = TRUE)
  member <- Matrix::sparseMatrix(seq_len(nodes), group, x = 1)
  saveRDS(compress = FALSE, file = path, list(
    rows = Matrix::rowSums(flows), cols = Matrix::colSums(flows),
    known = data.frame(from = edges$i, to = edges$j, weight = edges$x), loops = FALSE,
    groups = group, group_flows = as.matrix(Matrix::crossprod(member, flows %*% member))
  ))
}

measure <- function(path, fields) {
  given <- readRDS(path)[seq_len(fields)]
  loadNamespace("rankinf")
  time <- system.time(rankinf::katz(do.call(rankinf::totals, given)))
  status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status")
  peak <- as.numeric(gsub("\\D", "", grep("^VmHWM", status, value = TRUE)))[1] * 1024 / 1e6
  data.frame(seconds = time[["elapsed"]], cpu = sum(time[1:2]), peak_mb = peak)
}

path <- tempfile(fileext = ".rds")
write_totals(path)
cases <- c("sums (rank 1)" = 2, "and known flows" = 3, "and no loops" = 4, "and groups" = 6)
results <- do.call(rbind, lapply(cases, function(fields) callr::r(measure, list(path, fields))))
results$memory_ratio <- results$peak_mb / results$peak_mb[1]
print(results, digits = 3)
unlink(path)
