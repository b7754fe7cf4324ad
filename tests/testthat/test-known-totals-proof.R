test_that("totals are refused only with a true proof, and whenever igraph finds no flow", {
  withr::local_seed(1)
  outcomes <- vapply(rep(names(link_families), 4), function(family) {
    judge_moved_totals(linked_flows(family, sample(8:60, 1), orders = 2), as_zeros = runif(1) < 0.3)
  }, "")
  expect_setequal(outcomes, c("fitted", "refused"))
})

# Each of a and b has room alone, but both need all of c.
crowded_links <- edges_of("a>c b>c c>a c>b c>d d>a d>b d>d")
ones <- c(a = 1, b = 1, c = 1, d = 1)

test_that("the error names the nodes and the two amounts", {
  error <- expect_refusal(
    fitted_flows(totals(ones, ones, links = crowded_links)), "totals",
    "outflow of \"a\", \"b\" does not fit: 2 .* room for 1, .* inflow of \"c\""
  )
  expect_false(inherits(error, "rankinf_error_convergence"))
  expect_equal(error[c("nodes", "needed", "room")], list(nodes = c("a", "b"), needed = 2, room = 1))
})

test_that("a total that is not known, or a negative cell, is room only where it can be reached", {
  fit <- function(...) as.matrix(fitted_flows(totals(..., links = crowded_links)))
  expect_refusal(fit(ones, replace(ones, "d", NA)), "totals", "No matrix .* \"a\", \"b\"")
  expect_equal(sum(fit(c(a = 1, b = 1, c = 2, d = 1), replace(ones, "c", NA))[, "c"]), 2)

  links <- as.matrix(as_network(crowded_links))[names(ones), names(ones)]
  signed <- function(from, to) {
    prior <- links
    prior[from, to] <- -0.5
    as.matrix(fitted_flows(totals(ones, ones, 10 * ones, prior = prior, links = prior != 0)))
  }
  expect_refusal(signed("d", "a"), "totals", "No matrix .* \"a\", \"b\"")
  expect_equal(signed("d", "c")["d", "c"], -1)
})

test_that("a large table is refused without listing its cells", {
  n <- 2100
  sums <- c(0.6 * n, 0.6 * n, rep(1, n - 2))
  x <- totals(sums, sums, known = edge_frame(c(1, 2), c(2, 1), 0), loops = FALSE)
  expect_identical(expect_refusal(fitted_flows(x), "totals", "No matrix")$nodes, c("1", "2"))
})

test_that("with groups, a weighted sum proves what no two sides can", {
  withr::local_seed(2)
  weighted <- 0
  for (trial in 1:12) {
    # The flows of a tree are fixed by rows and columns, so no other group flows can be met.
    flows <- linked_flows("chain", 12, orders = 0)
    groups <- rep(1:2, 6)
    between <- t(rowsum(t(rowsum(as.matrix(flows), groups)), groups))
    between <- between + min(between) / 20 * rbind(c(1, -1), c(-1, 1))
    error <- expect_refusal(fitted_flows(totals(
      Matrix::rowSums(flows), Matrix::colSums(flows),
      links = flows, groups = groups, group_flows = between
    )), "totals", "No matrix has these totals")
    if (is.null(error$weights)) next
    weighted <- weighted + 1
    y <- error$weights
    cells <- outer(y$rows, y$cols, `+`) + matrix(y$blocks, 2)[groups, groups]
    expect_lt(max(cells[as.matrix(flows) > 0]), 1e-5)
    total <- sum(unlist(y) * c(Matrix::rowSums(flows), Matrix::colSums(flows), between))
    expect_equal(total, error$needed - error$room, tolerance = 1e-3)
  }
  expect_gt(weighted, 0)
})

test_that("wrong multipliers prove nothing, and a fit that fails does not blame the totals", {
  withr::local_seed(3)
  x <- as_totals(linked_flows("band", 30), links = TRUE, groups = rep(1:2, 15))
  gaps <- open_totals(x)
  for (trial in 1:5) expect_null(refuse_if_impossible(x, gaps, no_cells, rnorm(64)))

  # The factors of a pattern that lacks a link cannot meet the totals, although some matrix does.
  problem <- fill_problem(x, gaps)
  problem$layout$pattern$flows$x[gaps$links$from == 1] <- 0
  error <- expect_refusal(accepted_fit(x, gaps, problem), "convergence", "did not converge")
  expect_s3_class(error, "rankinf_error_totals")
  expect_false(grepl("adjust|No matrix", conditionMessage(error)))
})
