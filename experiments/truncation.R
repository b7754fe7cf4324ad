# The truncated series against the rank-1 formulas, on one undirected Erdos-Renyi graph. `share` is
# alpha over its limit.
graph <- random_graph("Erdos-Renyi", 100, 0.5, directed = FALSE)

over(
  function(share) {
    found <- compare_methods(
      graph, katz,
      alpha = share / spectral_radius(graph), methods = c("rank1", "rank1_rows", "truncated"),
      rank = seq_len(if (full) 60 else 10)
    )
    as.data.frame(found)[c("method", "rank", "sigma")]
  },
  share = c(0.3, 0.85)
)
