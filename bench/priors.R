# Time from a dense prior to scores, beside plain RAS and solve() in base R; and the time and
# memory that a sparse prior of 10 million edges takes, beside an exact PageRank of that graph.
#
#   OPENBLAS_NUM_THREADS=2 Rscript bench/priors.R
#
# Uses the installed rankinf. The world tables need RANKINF_DATA.
library(rankinf)
source("bench/harness.R")

#' The method of ?totals as a user would write it, with one matrix product for each half step
#' @param prior Matrix.
#' @param sums Totals with output.
#' @param miss Number: the relative error of the totals at which to stop.
#' @return Double vector: upstreamness.
plain_ras <- function(prior, sums, miss) {
  pattern <- prior / outer(rowSums(prior), colSums(prior)) * sum(prior) + 0.001
  pattern[is.na(pattern)] <- 1
  v <- sums$cols
  sent <- drop(pattern %*% v)
  repeat {
    u <- sums$rows / sent
    v <- sums$cols / drop(crossprod(pattern, u))
    sent <- drop(pattern %*% v)
    if (max(abs(u * sent / sums$rows - 1), na.rm = TRUE) <= miss) break
  }
  shares <- pattern * outer(ifelse(sums$output > 0, u / sums$output, 0), v)
  solve(diag(sums$n) - shares, rep(1, sums$n))
}

#' @param job String.
#' @param table,prior Tables.
#' @return One row. RAS stops at the loosest miss that brings every score within 1e-10 of its limit.
dense_job <- function(job, table, prior) {
  sums <- as_totals(table)
  ours <- function() suppressWarnings(upstreamness(as_totals(sums, prior = prior))$score)
  limit <- plain_ras(prior$flows, sums, 1e-13)
  error <- function(scores) max(abs(scores / limit - 1))
  miss <- Find(function(miss) error(plain_ras(prior$flows, sums, miss)) <= 1e-10, 10^-(8:13))
  times <- race(list(ours = ours, peer = function() plain_ras(prior$flows, sums, miss)), 3L)
  data.frame(
    Job = job, `Ours, ms` = round(1e3 * times$ours$seconds),
    `Peer, ms` = round(1e3 * times$peer$seconds),
    Ratio = signif(times$peer$seconds / times$ours$seconds, 3),
    `Our error` = format(error(times$ours$value), digits = 1),
    `Ours, MB` = round(times$ours$mb), `Peer, MB` = round(times$peer$mb), check.names = FALSE
  )
}

# The peer gets R's fastest products, which do not first scan the matrix for NaN.
options(matprod = "blas")
prior <- dense_economy(2464)
growth <- function() stats::rlnorm(prior$n, sdlog = 0.3)
flows <- prior$flows * outer(growth(), growth()) * stats::rlnorm(prior$n^2, sdlog = 0.3)
later <- io_table(flows, rowSums(flows) * prior$output / rowSums(prior$flows))
rows <- dense_job("Generated, n = 2,464", later, prior)
if (nzchar(Sys.getenv("RANKINF_DATA"))) {
  world <- function(year) {
    read_wiod(file.path(Sys.getenv("RANKINF_DATA"), "wiod2013", paste0("wiod", year, ".rda")))[[1L]]
  }
  rows <- rbind(rows, dense_job("World 2011 from 2006, n = 1,435", world("11"), world("06")))
}
print_markdown(rows)

# A tenth of the edges of the prior are replaced by random ones.
graph <- power_law_graph(1e6)
prior <- as_network(graph)
graph <- igraph::add_edges(igraph::delete_edges(graph, sample(1e7, 1e6)), sample(1e6, 2e6, TRUE))
sums <- as_totals(graph)
rm(graph, flows, later)
times <- race(rounds = 3L, list(
  `Exact PageRank of the prior` = function() pagerank(prior),
  `The fit to the totals` = function() dim(fitted_flows(as_totals(sums, prior = prior))),
  `The fit, and PageRank from it` = function() pagerank(as_totals(sums, prior = prior))
))
seconds <- vapply(times, `[[`, numeric(1L), "seconds")
cat("\n")
print_markdown(data.frame(
  `10 million edges` = names(times), Seconds = signif(seconds, 3),
  `Exact PageRanks` = round(seconds / seconds[[1L]], 1),
  MB = round(vapply(times, `[[`, numeric(1L), "mb")), check.names = FALSE
))
