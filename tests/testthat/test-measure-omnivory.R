test_that("omnivory and incoherence equal their dense formulas", {
  withr::local_seed(6)
  for (n in c(5, 20, 60)) {
    web <- sample_web(n)
    w <- unname(as.matrix(web))
    w[, n] <- 0
    diets <- function(w) t(w) / pmax(colSums(w), 1e-300)
    level <- solve_dense(diets(w))
    expected <- rowSums(diets(w) * outer(level - 1, level, "-")^2)
    expect_equal(omnivory(web)$score, expected, tolerance = 1e-9)
    for (cannibalism in c(TRUE, FALSE)) {
      if (!cannibalism) diag(w) <- 0
      level <- solve_dense(diets(w))
      steps <- -outer(level, level, "-")[w > 0]
      expected <- sqrt(stats::var(steps) * (1 - 1 / length(steps)))
      expect_equal(trophic_incoherence(web, cannibalism = cannibalism), expected, tolerance = 1e-9)
    }
  }
})

test_that("the published keys are met", {
  expect_equal(trophic_incoherence(edges_of("a>b a>c b>c c>d")), 0.353553, tolerance = 2e-6)
  expect_identical(omnivory(edges_of("a>b b>c"))$score, c(0, 0, 0))
  expected <- c(0, 0, 0.121985, 0.213679, 0.596512, 0)
  expect_lt(max(abs(omnivory(oyster_reef())$score - expected)), 1e-6)
})

test_that("totals give the values of their fitted flows, and incoherence needs links", {
  linked <- as_totals(st_marks, links = TRUE)
  filled <- food_web(as.matrix(fitted_flows(linked)), st_marks$nonliving)
  expect_equal(omnivory(linked)$score, omnivory(filled)$score, tolerance = 1e-7)
  expect_equal(trophic_incoherence(linked), trophic_incoherence(filled), tolerance = 1e-7)
  expect_length(unique(signif(omnivory(as_totals(st_marks))$score, 9)), 2)
  expect_refusal(trophic_incoherence(as_totals(st_marks)), "unknown", "links")
  expect_refusal(trophic_incoherence(diag(0, 2)), "value", "no feeding links")
})

test_that("omnivory takes a method that has no details to report", {
  levels <- trophic_level(st_marks, method = "truncated", rank = 3)$score
  expect_equal(omnivory(st_marks, method = "truncated", rank = 3)$level, levels)
  settled <- omnivory(st_marks, method = "truncated", rank = 300)
  expect_equal(settled$score, omnivory(st_marks)$score)
})
