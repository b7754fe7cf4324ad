# The error of rank-1 Katz centrality against density, with alpha at 0.3 of its limit.
n <- if (full) 1000 else 200

over(
  function(p, model) {
    summarise_errors(replicate(if (full) 50 else 3, {
      graph <- random_graph(model, n, p, directed = TRUE)
      alpha <- 0.3 / max(spectral_radius(graph, tol = 1e-6), 1)
      sigma(katz(graph, alpha), katz(graph, alpha, method = "rank1"))
    }))
  },
  p = c(0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5), model = c("Erdos-Renyi", "scale-free")
)
