# Families of links on about n nodes, each as a matrix of two columns. Most are tight: their totals
# leave the flows little freedom, or none.
link_families <- local({
  loops <- function(n) cbind(1:n, 1:n)
  band <- function(n, offsets) {
    from <- rep(1:n, each = length(offsets))
    cbind(from, from + offsets, deparse.level = 0)
  }
  tree <- function(n, reach) cbind(2:n, pmax(1:(n - 1) - sample(reach, n - 1, TRUE) + 1, 1))
  both_ways <- function(ends) rbind(ends, ends[, 2:1])
  random <- function(n, count) matrix(sample(n, 2 * count, TRUE), count)
  blocks <- function(n, bridges) {
    size <- sample(2:6, 1)
    inside <- band(n, -size:size)
    inside <- inside[(inside[, 1] - 1) %/% size == (inside[, 2] - 1) %/% size, ]
    last <- rep(seq(size, n, size), each = bridges)
    rbind(inside, cbind(last - seq_len(bridges) + 1, last + seq_len(bridges)))
  }
  list(
    chain = function(n) band(n, 0:1),
    ring = function(n) rbind(band(n, 0:1), c(n, 1)),
    band = function(n) band(n, -sample(0:2, 1):sample(2:4, 1)),
    gappy_band = function(n) band(n, -3:3)[stats::runif(7 * n) < 0.45, ],
    deep_tree = function(n) rbind(loops(n), tree(n, 3)),
    undirected_tree = function(n) both_ways(cbind(2:n, ceiling(stats::runif(n - 1) * 1:(n - 1)))),
    blocks = function(n) blocks(n, 1),
    doubly_linked_blocks = function(n) blocks(n, 2),
    grid = function(n) band(n, c(0, 1, ceiling(sqrt(n)))),
    shortcuts = function(n) rbind(band(n, 0:1), random(n, ceiling(n / 20))),
    acyclic = function(n) rbind(loops(n), t(apply(random(n, 2 * n), 1, sort))),
    random = function(n) random(n, 3 * n),
    hub_and_chain = function(n) rbind(band(n, 0:1), cbind(1, 1:n)),
    core_and_tail = function(n) rbind(random(n %/% 2, 2 * n), band(n, 0:2))
  )
})

# A sparse matrix of such links, in random node order, with weights over some orders of size.
linked_flows <- function(family, n, orders = 6) {
  ends <- link_families[[family]](n)
  ends <- ends[ends[, 2] >= 1 & ends[, 2] <= n & !duplicated(ends %*% c(1, 2 * n)), ]
  weight <- switch(sample(3, 1),
    10^stats::runif(nrow(ends), 0, orders),
    ifelse(ends[, 1] == ends[, 2], 3 * 10^max(orders - 1, 0), 1),
    10^(orders * ends[, 1] / n) * stats::runif(nrow(ends), 1, 3)
  )
  place <- sample(n)
  Matrix::sparseMatrix(place[ends[, 1]], place[ends[, 2]], x = weight, dims = c(n, n))
}

# The fitted flows as a sparse matrix, for a fit whose pattern is stored.
fitted_links <- function(x) {
  op <- fit_totals(x)
  cells <- flow_edges(op$layout$pattern$flows)
  cells$weight <- cells$weight * factor_products(op, op$factors, cells)
  cells <- Map(c, cells, op$cells)
  Matrix::sparseMatrix(cells$from, cells$to, x = cells$weight, dims = c(x$n, x$n))
}

# Totals of some flows, with a random choice of what else is known.
random_knowledge <- function(flows, kind) {
  n <- nrow(flows)
  cells <- Matrix::summary(flows)
  guess <- flows
  guess@x <- flows@x * stats::rlnorm(nrow(cells), 0, 10^-sample(0:4, 1))
  seen <- as.matrix(cells[stats::runif(nrow(cells)) < 0.1 | seq_len(nrow(cells)) == 1, 1:2])
  groups <- sample(rep_len(seq_len(sample(2:4, 1)), n))
  withheld <- function(add) replace(add(flows), sample(n, ceiling(n / 50)), NA)
  used <- flows
  used@x[cells$i != cells$j & stats::runif(nrow(cells)) < sample(c(0.2, 0.9), 1)] <- 0
  switch(kind,
    links = as_totals(flows, links = TRUE),
    unused = as_totals(used, links = flows),
    known = as_totals(flows, links = TRUE, known = seen),
    groups = as_totals(flows, links = TRUE, groups = groups),
    withheld = totals(withheld(Matrix::rowSums), withheld(Matrix::colSums), links = flows),
    guided = as_totals(flows, links = TRUE, prior = guess),
    prior = as_totals(flows, prior = guess),
    flat_prior = as_totals(flows, prior = flows != 0, known = seen, groups = groups),
    zeros = as_totals(flows, known = as.matrix(flows) == 0)
  )
}
knowledge_kinds <- c(
  "links", "unused", "known", "groups", "withheld", "guided", "prior", "flat_prior", "zeros"
)

# The largest error of a fitted row or column sum, over that sum plus a thousandth of the largest.
totals_missed <- function(x) {
  op <- fit_totals(x)
  ones <- rep(1, x$n)
  given <- c(x$rows, x$cols)
  fitted <- c(op_multiply(op, ones), op_multiply(op_transpose(op), ones))
  max(abs(fitted - given) / (given + 1e-3 * max(given, na.rm = TRUE)), na.rm = TRUE)
}

# By how much the outflows exceed the most that igraph can send along the links.
unplaced_flow <- function(rows, cols, links) {
  n <- length(rows)
  cells <- which(as.matrix(links) != 0, arr.ind = TRUE)
  ends <- rbind(cbind(2 * n + 1, 1:n), cbind(cells[, 1], n + cells[, 2]), cbind(n + 1:n, 2 * n + 2))
  capacity <- c(rows, rep(sum(rows), nrow(cells)), cols)
  graph <- igraph::graph_from_edgelist(ends)
  sum(rows) - igraph::max_flow(graph, 2 * n + 1, 2 * n + 2, capacity)$value
}

# Moves some outflow between nodes, and judges the outcome by igraph and by the proof in the error.
# Returns "fitted" or "refused" if it is right, and otherwise what is wrong.
judge_moved_totals <- function(flows, as_zeros = FALSE) {
  rows <- Matrix::rowSums(flows)
  cols <- Matrix::colSums(flows)
  pair <- which(rows > 0)[sample(sum(rows > 0), 2)]
  rows[pair] <- rows[pair] + c(-1, 1) * rows[pair[1]] * stats::runif(1)^3
  links <- as.matrix(flows) != 0
  unplaced <- unplaced_flow(rows, cols, links)
  closed <- if (as_zeros) list(known = ifelse(links, NA, 0)) else list(links = links)
  error <- tryCatch(
    totals_missed(do.call(totals, c(list(rows, cols), closed))),
    rankinf_error_totals = identity
  )
  if (is.numeric(error)) return(if (error <= 1.001 * totals_tolerance) "fitted" else "missed")
  if (inherits(error, "rankinf_error_convergence")) return("no proof")
  if (unplaced <= 1e-12 * sum(rows)) return("refused, but possible")
  nodes <- as.integer(error$nodes)
  amounts <- if (error$side == "rows") {
    c(sum(rows[nodes]), sum(cols[colSums(links[nodes, , drop = FALSE]) > 0]))
  } else {
    c(sum(cols[nodes]), sum(rows[rowSums(links[, nodes, drop = FALSE]) > 0]))
  }
  true <- amounts[1] > amounts[2] && isTRUE(all.equal(amounts, c(error$needed, error$room)))
  if (true) "refused" else "false proof"
}
