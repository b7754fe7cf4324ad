# How Katz centrality changes in one step of Maslov-Sneppen rewiring, on directed Erdos-Renyi graphs
# of 100 nodes. A swap succeeds with chance (1 - p)^2, so a step tries enough for one on average.
steps <- if (full) 100 else 10

over(
  function(p) {
    changes <- replicate(if (full) 10 else 2, {
      graph <- random_graph("Erdos-Renyi", 100, p, directed = TRUE)
      alpha <- 0.3 / spectral_radius(graph)
      path <- Reduce(
        function(last, step) rewire_network(last, round(1 / (1 - p)^2)), seq_len(steps), graph,
        accumulate = TRUE
      )
      diff(t(vapply(path, function(network) katz(network, alpha)$score, numeric(100))))
    })
    data.frame(instances = dim(changes)[3], change = mean(changes), change_sd = sd(changes))
  },
  p = c(0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7)
)
