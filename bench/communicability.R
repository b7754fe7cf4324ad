# Exact communicability against expm::expAtv(), on power-law graphs with mean degree 10.
#   Rscript bench/communicability.R [nodes ...]
# Both get the same dgCMatrix and tolerance. Times are in seconds, the best of three runs (one for
# expAtv() above 200,000 nodes). `difference` is the largest relative difference between the two at
# any node. It can be huge, as the tolerance of expAtv() is for the whole vector, not for each node.
library(rankinf)

sizes <- as.numeric(commandArgs(trailingOnly = TRUE))
if (!length(sizes)) sizes <- c(1e5, 1e6)
tol <- 1e-10

best_time <- function(run, times) {
  seconds <- Inf
  for (k in seq_len(times)) seconds <- min(seconds, system.time(value <- run())[["elapsed"]])
  list(value = value, seconds = seconds)
}

compare <- function(flows, beta, label) {
  ours <- best_time(function() communicability(flows, beta, tol = tol)$score, 3)
  peer <- best_time(
    function() expm::expAtv(flows, rep(1, nrow(flows)), t = beta, tol = tol)$eAtv,
    if (nrow(flows) > 2e5) 1 else 3
  )
  data.frame(
    nodes = nrow(flows), beta = label, rankinf = ours$seconds, expAtv = peer$seconds,
    ratio = round(peer$seconds / ours$seconds, 1),
    difference = signif(max(abs(peer$value / ours$value - 1)), 2)
  )
}

rows <- lapply(sizes, function(n) {
  set.seed(1)
  flows <- igraph::as_adjacency_matrix(igraph::sample_fitness_pl(n, 5 * n, exponent.out = 2.5))
  radius <- spectral_radius(flows)
  cbind(
    rbind(compare(flows, 1 / radius, "1 / radius"), compare(flows, 1, "1")),
    radius = round(radius, 1)
  )
})
print(do.call(rbind, rows), row.names = FALSE)
