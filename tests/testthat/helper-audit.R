network_case <- function(name) test_path("cases", name)

# Reads without messages, and fails on any warning.
proven <- function(code) expect_silent(suppressMessages(code))

# Reads without messages, and expects one doubt, which the object keeps.
doubted <- function(code, pattern) {
  expect_warning(x <- suppressMessages(code), pattern, class = "rankinf_warning_unproven")
  expect_length(x$doubts, 1)
  x
}

totals_of_rows <- function(...) read_totals(write_file(c("node,rows,cols", ...)))

# For a table in which nothing adds up, such as one of only flows and output. It must say so.
unproven <- function(code) {
  doubts <- 0
  value <- withCallingHandlers(code, rankinf_warning_unproven = function(w) {
    doubts <<- doubts + 1
    invokeRestart("muffleWarning")
  })
  expect_gt(doubts, 0)
  value
}
