# Sparse graphs on which walks are long, so that iterations are slow. Each takes a number of nodes,
# and returns the ends of edges that make one strong component.

ring_edges <- function(n) list(from = seq_len(n), to = seq_len(n) %% n + 1)

join_edges <- function(...) do.call(Map, c(list(c), list(...)))

both_ways <- function(from, to) list(from = c(from, to), to = c(to, from))

slow_graphs <- list(
  band = function(n) {
    from <- rep(seq_len(n), 3)
    step <- sample(c(-4:-1, 1:4), 3 * n, replace = TRUE)
    join_edges(ring_edges(n), list(from = from, to = (from + step - 1) %% n + 1))
  },
  chords = function(n) join_edges(ring_edges(n), list(from = sample(n, 6), to = sample(n, 6))),
  torus = function(n) {
    width <- sample(2:round(sqrt(n)), 1)
    join_edges(ring_edges(n), both_ways(seq_len(n), (seq_len(n) + width - 1) %% n + 1))
  },
  tree = function(n) {
    parent <- pmax(1, 2:n - sample(5, n - 1, replace = TRUE))
    join_edges(both_ways(2:n, parent), list(from = sample(n, 3), to = sample(n, 3)))
  },
  blocks = function(n) {
    from <- rep(seq_len(n), 4)
    to <- pmin(n, (from - 1) %/% 20 * 20 + sample(20, 4 * n, replace = TRUE))
    join_edges(ring_edges(n), both_ways(from, to))
  },
  lollipop = function(n) {
    head <- n %/% 2
    mixed <- list(from = sample(head, 2 * n, TRUE), to = sample(head, 2 * n, TRUE))
    join_edges(both_ways(2:n, 2:n - 1), both_ways(2:(n - 1), 3:n), mixed)
  }
)

# Its nodes are in random order, and its weights span up to so many orders of size.
slow_graph <- function(kind, n, orders = 0) {
  edges <- slow_graphs[[kind]](n)
  place <- sample(n)
  weight <- 10^stats::runif(length(edges$from), 0, orders)
  Matrix::sparseMatrix(place[edges$from], place[edges$to], x = weight, dims = c(n, n))
}

# A matrix whose series converges slowly: the steps of a walk that leaks at a few nodes or at all,
# or the transpose of those.
slow_system <- function(kind, n) {
  w <- slow_graph(kind, n, sample(c(0, 0, 1, 3), 1))
  leak <- numeric(n)
  leak[sample(n, sample(c(1, 3, n), 1))] <- 10^stats::runif(1, -7, 0)
  a <- w * ((1 - leak) / Matrix::rowSums(w))
  if (stats::runif(1) < 0.5) a else Matrix::t(a)
}
