test_that("the totals of parts add up to those of the whole", {
  skip_if_not_installed("withr")
  withr::local_seed(2)
  for (ids in list(c(0:20, 100000), letters)) {
    lines <- paste(sample(format(ids, scientific = FALSE), 40, TRUE), sample(ids, 40, TRUE), 1:40)
    parts <- lapply(split(lines, rep(1:4, each = 10)), function(x) stream_totals(write_file(x)))
    expect_identical(Reduce(`+`, parts), stream_totals(write_file(lines)))
  }
})

test_that("nodes are matched by name, or by position if neither side has names", {
  expect_identical(
    totals(c(a = 1, b = 2)) + totals(c(c = 4, a = 8)), totals(c(a = 9, b = 2, c = 4))
  )
  expect_identical(totals(1:2, 2:1) + totals(3:4, 3:4), totals(c(4, 6), c(5, 5)))
  expect_identical(totals(1:2) + totals(c(`2` = 1)), totals(c(`1` = 1, `2` = 3)))
  expect_identical(+totals(1), totals(1))
  expect_error(totals(1:2) + totals(1:3), "cannot be matched", class = "rankinf_error_names")
  expect_error(totals(1) + totals(c(a = 1)), "cannot be matched", class = "rankinf_error_names")
})

test_that("what cannot be added is refused", {
  expect_error(totals(1) + 1, "only to totals", class = "rankinf_error_argument")
  expect_error(totals(1, 1) + totals(1), "Only one.*`cols`", class = "rankinf_error_argument")
  expect_error(totals(1) + totals(1, output = 2), "\"output\"", class = "rankinf_error_argument")
  expect_error(totals(1e308) + totals(1e308), class = "rankinf_error_overflow")
})
