test_that("each kind of matrix that format 1 saved has the same entries and products", {
  saved <- readRDS(test_path("saved", "format-1-matrices.rds"))
  for (name in names(saved$objects)) {
    x <- saved$objects[[name]]
    entries <- saved$values[[name]]
    expect_equal(as.matrix(x), entries, tolerance = 1e-9, label = name)
    expect_equal(x %*% 1:6, entries %*% 1:6, tolerance = 1e-9, label = name)
    expect_output(print(x), "6 by 6")
  }
})

test_that("a saved matrix holds no operator", {
  holds_operator <- function(x) {
    inherits(x, "rankinf_operator") || (is.list(x) && any(vapply(unclass(x), holds_operator, NA)))
  }
  for (x in Filter(isS4, objects_to_save())) expect_false(holds_operator(x@parts))
})

test_that("a damaged matrix of format 1 is refused", {
  x <- readRDS(test_path("saved", "format-1-matrices.rds"))$objects$exact.sparse
  x@parts$form$operator$flows$i[1] <- 99L
  expect_refusal(x[1, 1], "version", "damaged")
})
