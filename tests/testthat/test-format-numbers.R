numbers_of <- function(text, ...) {
  parse_numbers(text, list(name = "a.csv"), function(k) paste("line", k), ...)
}

test_that("numbers are read as people write them", {
  expect_identical(
    numbers_of(c("1,234.5", "1 234", "1'234", "12,34,567", "(2)", "\u22122", "2-", "+.5", "1E3")),
    c(1234.5, 1234, 1234, 1234567, -2, -2, -2, 0.5, 1000)
  )
  expect_identical(numbers_of(c("1.234", "0,5", "1,5e3", "...", "")), c(1234, 0.5, 1500, NA, NA))
  expect_identical(numbers_of(c(rep("1.234", 2500), "1.234.567"))[1], 1234)
})

test_that("other text is an error", {
  for (text in c("1 2", "0x10", "1e999", "Inf", "1.2.3", "%5", "1e", "--1")) {
    expect_error(numbers_of(c("0.5", text)), "\"a.csv\", line 2: .* is not a finite number")
  }
  expect_error(numbers_of(c("0.5", "1.5", "2,5")), "line 3: \"2,5\" .* decimal mark is \".\"")
  expect_error(numbers_of("1", decimal = ";"), class = "rankinf_error_argument")
})

test_that("1.234 is settled by the other numbers and the separator, or is ambiguous", {
  first <- function(text, sep, ...) numbers_of(text, sep = sep, ...)[1]
  expect_identical(first(c("1.234", "56"), ","), 1.234)
  expect_identical(first(c("1,234", "56"), ","), 1234)
  expect_identical(first(c("1,234", "5678"), ";"), 1.234)
  expect_identical(first(c("1,234", "5,000"), ";"), 1.234)
  expect_identical(first(c("1.234", "5.000"), "\t"), 1.234)
  for (sep in c(";", "\t")) {
    for (text in c("1.234", "1,234")) {
      expect_error(first(c(text, "56"), sep), "line 1", class = "rankinf_error_ambiguous")
    }
  }
  expect_identical(first(c("1.234", "56"), ";", decimal = ","), 1234)
})
