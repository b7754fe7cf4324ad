# What several experiments use.

# Binds the data frames that `run` returns for each combination of the vectors in `...`.
over <- function(run, ...) {
  grid <- expand.grid(..., stringsAsFactors = FALSE)
  do.call(rbind, lapply(seq_len(nrow(grid)), function(k) {
    cbind(grid[k, , drop = FALSE], do.call(run, as.list(grid[k, , drop = FALSE])), row.names = NULL)
  }))
}

sigma <- function(exact, estimate) {
  mean(ifelse(exact$score == estimate$score, 0, abs(exact$score / estimate$score - 1)))
}

summarise_errors <- function(errors) {
  data.frame(instances = length(errors), sigma = mean(errors), sigma_sd = sd(errors))
}

# `p` is the mean degree over n - 1. Scale-free graphs are undirected, with exponent 2.2.
random_graph <- function(model, n, p, directed) {
  as_network(if (model == "Erdos-Renyi") {
    igraph::sample_gnp(n, p, directed = directed)
  } else {
    igraph::sample_fitness_pl(n, round(p * n * (n - 1) / 2), exponent.out = 2.2)
  })
}

real_file <- function(...) file.path(Sys.getenv("RANKINF_DATA"), ...)

real_network <- function(name) {
  files <- c(
    Facebook = "facebook_combined.txt.gz", GrQc = "ca-GrQc.txt", OpenFlights = "openflights.txt",
    Stanford = "wb-cs-stanford.mtx"
  )
  suppressMessages(read_network(real_file("networks", files[[name]]), name != "Facebook"))
}

figures_of <- function(...) {
  as.data.frame(compare_methods(...))[c("method", "sigma", "pearson", "spearman", "top_overlap")]
}
