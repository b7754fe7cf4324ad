# The cost of an edge in each database engine, beside the same work on a data frame in memory.
#
#   vars=$(tools/engines.sh start) && eval "$vars"
#   Rscript bench/databases.R [edges = 4e6] [nodes = edges / 100] [runs = 3]
#
# It uses the installed rankinf. CPU time adds R's to that of the servers, so it is known only on
# Linux, and depends less than elapsed time on what else the machine is doing.
library(rankinf)
arguments <- as.numeric(commandArgs(trailingOnly = TRUE))
argument <- function(i, default) if (length(arguments) >= i) arguments[i] else default
edges <- argument(1, 4e6)
nodes <- argument(2, edges / 100)
runs <- argument(3, 3)

helpers <- new.env(parent = asNamespace("rankinf"))
helpers$skip <- stop
sys.source("tests/testthat/helper-engines.R", helpers)

set.seed(1)
rows <- data.frame(from = sample.int(nodes, edges, TRUE), to = sample.int(nodes, edges, TRUE))

# PostgreSQL's parallel workers are children of its first process, which counts them as they end.
server_pids <- function(engine, con) {
  files <- switch(engine,
    postgres = "postgres/postmaster.pid",
    clickhouse = c("shard1/pid", "shard2/pid")
  )
  c(
    vapply(file.path(Sys.getenv("RANKINF_ENGINES_HOME"), files), readLines, "", n = 1),
    if (engine == "postgres") DBI::dbGetQuery(con, "SELECT pg_backend_pid()")[[1]]
  )
}

cpu_seconds <- function(pids) {
  ticks <- function(pid) scan(file.path("/proc", pid, "stat"), "", quiet = TRUE)[14:17]
  sum(as.numeric(sapply(c(Sys.getpid(), pids), ticks))) / 100
}

tasks <- list(
  `rank-1 Katz` = function(x) katz(x, method = "rank1"),
  `rank-1 PageRank` = function(x) pagerank(x, method = "rank1"),
  `rank-2 Katz` = function(x) katz(x, method = "rank_k", rank = 2)
)

measure <- function(engine) {
  x <- rows
  pids <- NULL
  if (engine != "memory") {
    con <- helpers$local_engine(engine)
    x <- helpers$local_edges(con, rows)
    pids <- server_pids(engine, con)
  }
  do.call(rbind, lapply(names(tasks), function(task) {
    wanted <- tasks[[task]](rows)
    times <- replicate(runs, {
      before <- cpu_seconds(pids)
      elapsed <- system.time(got <- tasks[[task]](x), gcFirst = FALSE)[["elapsed"]]
      cpu <- cpu_seconds(pids) - before
      stopifnot(identical(got$node, wanted$node), abs(got$score - wanted$score) <= 1e-9 * got$score)
      c(cpu, elapsed)
    })
    times <- apply(times, 1, stats::median) / edges * 1e9
    data.frame(engine, task, cpu_ns = round(times[1]), elapsed_ns = round(times[2]))
  }))
}

results <- do.call(rbind, lapply(c("memory", helpers$engines), measure))
results$cpu_over_memory <- round(results$cpu_ns / results$cpu_ns[seq_along(tasks)], 1)
print(results, row.names = FALSE)
