# The error of the row formula, and the spectral gap, as a dense matrix loses edges but keeps its
# row sums.
n <- if (full) 1000 else 100

runs <- over(
  function(instance) {
    weights <- matrix(rexp(n * (n + 1)), n)
    dense <- weights[, seq_len(n)] / rowSums(weights)
    diag(dense) <- 0
    estimate <- node_influence(dense, method = "rank1_rows")
    over(
      function(degree) {
        sparse <- sparsify_network(dense, degree, seed = instance)
        data.frame(
          sigma = sigma(node_influence(sparse, tol = 1e-6), estimate),
          gap = spectral_gap(sparse, tol = 1e-4)
        )
      },
      degree = c(1, 1.5, 2, 3, 5, 10, 30, 90)
    )
  },
  instance = seq_len(if (full) 20 else 2)
)

over(
  function(degree) {
    at <- runs[runs$degree == degree, ]
    cbind(summarise_errors(at$sigma), gap = mean(at$gap), gap_sd = sd(at$gap))
  },
  degree = unique(runs$degree)
)
