test_that("threads are 2 unless the option or the environment says otherwise", {
  skip_if_not_installed("withr")
  withr::local_options(rankinf.threads = NULL)
  withr::local_envvar(RANKINF_THREADS = "")
  expect_identical(thread_count(), 2L)
  withr::local_envvar(RANKINF_THREADS = "1")
  expect_identical(thread_count(), 1L)
  withr::local_envvar(RANKINF_THREADS = "many")
  expect_refusal(thread_count(), "argument", "RANKINF_THREADS")
  withr::local_options(rankinf.threads = 3)
  expect_identical(thread_count(), 3L)
})

test_that("scores are the same to the last bit on one thread and on two", {
  skip_if_not_installed("withr")
  set.seed(1)
  graph <- as_network(igraph::sample_gnm(210000, 500000, directed = TRUE))
  dense <- sample_flows(1300) / 900 + diag(1300) / 3
  scores <- function(threads) {
    withr::local_options(rankinf.threads = threads)
    list(pagerank(graph), node_influence(dense), node_influence(dense, method = "rank1"))
  }
  expect_identical(scores(1), scores(2))
})

test_that("a forked process does not wait for its parent's threads", {
  skip_on_os("windows")
  skip_if_not_installed("callr")
  # The fork is made in a process of its own, as parallel loses its children where callr has run.
  found <- callr::r(function() {
    score <- function() rankinf::node_influence(matrix(1 / 1000, 500, 500))$score[1]
    parent <- score()
    job <- parallel::mcparallel(c(rankinf:::thread_count(), score()))
    list(parent, parallel::mccollect(job, wait = FALSE, timeout = 60)[[1]])
  }, timeout = 120)
  expect_equal(found, list(2, c(1, 2)))
})

test_that("nor does a forked process that is the first to load the package", {
  skip_on_os("windows")
  skip_if_not_installed("callr")
  found <- callr::r(function() {
    # This starts OpenMP's threads in the parent.
    data.table::setDTthreads(2)
    data.table::setorder(data.table::data.table(x = stats::runif(1e6)), "x")
    child <- function(k) {
      n <- 50000
      ring <- data.frame(from = seq_len(n), to = seq_len(n) %% n + 1)
      range(rankinf::pagerank(ring, directed = TRUE)$score) * n
    }
    list(loaded = isNamespaceLoaded("rankinf"), parallel::mclapply(1:2, child, mc.cores = 2))
  }, timeout = 120)
  expect_equal(found, list(loaded = FALSE, list(c(1, 1), c(1, 1))))
  expect_false(is_forked())
})
