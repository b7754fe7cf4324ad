# The error of rank-1 communicability against density, on undirected graphs of 100 nodes.
over(
  function(p, model) {
    summarise_errors(replicate(if (full) 100 else 5, {
      graph <- random_graph(model, 100, p, directed = FALSE)
      sigma(communicability(graph, 0.3), communicability(graph, 0.3, method = "rank1"))
    }))
  },
  p = c(0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9), model = c("Erdos-Renyi", "scale-free")
)
