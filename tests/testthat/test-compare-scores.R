test_that("correlations agree with cor(), ties included", {
  skip_if_not_installed("withr")
  withr::local_seed(1)
  for (levels in c(3, 10, 1e6)) {
    x <- sample(levels, 200, replace = TRUE) + 0
    y <- x + sample(levels, 200, replace = TRUE)
    figures <- agreement(x, y, 10L)
    for (method in c("pearson", "spearman", "kendall")) {
      expect_equal(figures[[method]], cor(x, y, method = method))
    }
    expect_equal(figures[["sigma"]], mean(abs(x / y - 1)))
    expect_equal(agreement(log(x), log(y), 10L, logs = TRUE)[["sigma"]], figures[["sigma"]])
  }
  expect_equal(kendall(1:1e5, 1e5:1), -1)
})

test_that("ties, zeros and infinite scores have a meaning", {
  expect_equal(agreement(4:1, c(4, 1, 3, 2), 2L)[["top_overlap"]], 0.5)
  expect_equal(unname(agreement(4:1, rep(1, 4), 1L)), c(1.5, NA, NA, NA, 0.25))
  expect_equal(unname(agreement(c(0, 1, 1, Inf), c(0, 1, 1 + 1e-15, Inf), 2L)), c(0, 1, 1, 1, 1))
  expect_true(all(is.na(agreement(numeric(), numeric(), 2L))))
})
