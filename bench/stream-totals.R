# Rank-1 Katz from a streamed edge list, against data.table::fread() and tabulate().
#
#   Rscript bench/stream-totals.R [edges = 1e7] [nodes = edges / 100] [runs = 3] [ids = integer]
#
# `ids` is integer, long (64-bit) or text; fread() has no counterpart to tabulate() for the last
# two, so only the stream is timed. Each run is a fresh R process with two threads and the installed
# rankinf. Peak memory is that of the whole process, and is known only on Linux.
arguments <- commandArgs(trailingOnly = TRUE)
argument <- function(i, default) if (length(arguments) >= i) arguments[i] else default
edges <- as.numeric(argument(1, 1e7))
nodes <- as.integer(as.numeric(argument(2, edges / 100)))
runs <- as.integer(argument(3, 3))
ids <- match.arg(argument(4, "integer"), c("integer", "long", "text"))

write_edges <- function(path) {
  set.seed(1)
  labels <- switch(ids,
    integer = seq_len(nodes),
    long = sprintf("90071992%010d", seq_len(nodes)),
    text = sprintf("user%d", seq_len(nodes))
  )
  for (size in diff(unique(c(seq(0, edges, 5e6), edges)))) {
    ends <- replicate(2, labels[sample.int(nodes, size, replace = TRUE)], simplify = FALSE)
    data.table::fwrite(ends, path, append = TRUE, sep = "\t", col.names = FALSE)
  }
}

contestants <- list(
  stream = function(path, nodes) {
    rankinf::katz(rankinf::stream_totals(path), method = "rank1")$score
  },
  fread = function(path, nodes) {
    ends <- data.table::fread(path, nThread = 2L, showProgress = FALSE)
    rows <- as.double(tabulate(ends[[1]], nodes))
    cols <- as.double(tabulate(ends[[2]], nodes))
    alpha <- 0.3 / max(cols)
    (alpha * cols / (1 - alpha * sum(rows * cols) / sum(rows)))[rows + cols > 0]
  }
)
packages <- c(stream = "rankinf", fread = "data.table")
if (ids != "integer") contestants$fread <- NULL

measure <- function(contestant, package, path, nodes) {
  options(rankinf.threads = 2L)
  loadNamespace(package)
  time <- system.time(scores <- contestant(path, nodes))
  status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status")
  peak <- as.numeric(gsub("\\D", "", grep("^VmHWM", status, value = TRUE)))[1] * 1024 / 1e6
  list(seconds = time[["elapsed"]], cpu = sum(time[1:2]), peak = peak, scores = scores)
}

path <- tempfile(fileext = ".tsv")
write_edges(path)
cat(sprintf("%.0f edges, %d nodes, %s ids, %.0f MB\n", edges, nodes, ids, file.size(path) / 1e6))
results <- lapply(seq_len(runs), function(run) {
  sapply(names(contestants), simplify = FALSE, function(name) {
    callr::r(measure, list(contestants[[name]], packages[[name]], path, nodes))
  })
})
unlink(path)

over_runs <- function(name, field) vapply(results, function(run) run[[name]][[field]], 0)
for (name in names(contestants)) {
  seconds <- stats::median(over_runs(name, "seconds"))
  cat(sprintf(
    "%-6s %6.2f s (CPU %.2f s), %4.0f ns an edge, peak %5.0f MB\n", name, seconds,
    stats::median(over_runs(name, "cpu")), seconds / edges * 1e9, max(over_runs(name, "peak"))
  ))
}
if (ids == "integer") {
  stopifnot(all.equal(results[[1]]$stream$scores, results[[1]]$fread$scores, tolerance = 1e-9))
  ratios <- over_runs("stream", "seconds") / over_runs("fread", "seconds")
  cat(sprintf("time ratio %.2f (%.2f to %.2f)\n", stats::median(ratios), min(ratios), max(ratios)))
}
