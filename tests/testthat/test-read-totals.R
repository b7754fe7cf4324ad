totals_of <- function(lines, ...) read_totals(write_file(lines), ...)

test_that("a file of totals equals totals()", {
  rows <- toy_national(toy_world())$domestic
  named <- function(x) stats::setNames(x, toy_world()$description[1:3])
  expected <- totals(named(rowSums(rows[, 1:3])), named(colSums(rows[, 1:3])), named(rows[, 10]))
  path <- sample_file("totals_synthetic.csv")
  expect_equal(read_totals(path), expected)
  expect_resaves_agree(path, read_totals, table = TRUE)
  expect_survives_mutation(path, read_totals, 30)
  book <- write_workbook(list(Notes = matrix("About"), Data = totals_cells()))
  expect_equal(read_totals(book), expected)
  expect_survives_mutation(book, read_totals, 10)
  twice <- write_workbook(list(a = totals_cells(), b = totals_cells()))
  expect_error(read_totals(twice), "Choose one with `sheet`", class = "rankinf_error_ambiguous")
  expect_equal(read_totals(twice, sheet = "b"), expected)
})

test_that("columns are recognised or named", {
  expected <- totals(c("007" = 1, "8" = 2), c("007" = 2, "8" = 1))
  expect_equal(totals_of(c("In-degree,ID,Out Degree", "2,007,1", "1,8,2")), expected)
  expect_equal(totals_of(c(",rows,cols", "007,1,2", "8,2,1", "Source: none, really")), expected)
  expect_equal(totals_of(c("n,a,b", "007,1,2", "8,2,1"), rows = "a", cols = "B"), expected)
  expect_equal(totals_of(c("n,in,out", "007,1,2", "8,2,1"), rows = "in", cols = "out"), expected)
  expect_equal(totals_of(c("n,rows,cols", ",(t),(t)", "007,1,2", "8,2,1")), expected)
  expect_equal(totals_of(c("rows", "1", "2")), totals(c(1, 2)))
  expect_equal(quietly(totals_of(c("rows,cols", "1,5", "2,5"), cols = NA)), totals(c(1, 2)))
  expect_equal(
    quietly(totals_of(c("rows,cols", "1,4", "2,2"), balance = "rescale")),
    quietly(totals(c(1, 2), c(4, 2), balance = "rescale"))
  )
})

test_that("a grand total and other numbers are dropped, with a message", {
  expect_message(
    found <- totals_of(c("firm,rows,staff", "a,1,5", "b,2,5", "Total,3,10")),
    "Dropped 1 row: \"Total\".*Dropped 1 column: \"staff\""
  )
  expect_equal(found, totals(c(a = 1, b = 2)))
  expect_equal(totals_of(c("firm,rows", "a,1", "Total,7")), totals(c(a = 1, Total = 7)))
})

test_that("errors name the file and the place", {
  expect_error(totals_of(c("a,b", "1,2")), "no column \"rows\"")
  expect_error(totals_of(c("n,rows", "a,1"), cols = "x"), "no column \"x\" for `cols`")
  expect_error(totals_of(c("rows,outflow", "1,1")), class = "rankinf_error_ambiguous")
  expect_error(totals_of("n,rows"), "no numbers below the header")
  expect_error(totals_of(c("n,rows", "a,", "b,1")), "line 2, field 2: a number is missing")
  expect_error(totals_of(c("n,rows", "a,1", "b,")), "line 3, field 2: a number is missing")
  expect_error(totals_of(c("n,rows", "a,1", "b,1O")), "line 3, field 2: \"1O\" is not")
  expect_error(
    totals_of(c("n,rows", "a,1", "b,NA"), withheld = NULL), "line 3, field 2: a number is missing"
  )
  expect_error(totals_of(c("n,rows", "a,1", "a,2")), "line 3: this node comes twice")
  expect_error(totals_of(c("node,rows", ",1", "a,2")), "line 2: the node has no name")
  expect_error(totals_of(c("n,rows", "a,-1")), "file.csv", class = "rankinf_error_value")
  german <- c("n;rows", "a;1.234", "b;56")
  expect_error(totals_of(german), "line 2, field 2", class = "rankinf_error_ambiguous")
  expect_equal(totals_of(german, decimal = ","), totals(c(a = 1234, b = 56)))
})

test_that("withheld totals become NA, and a prior is passed on", {
  lines <- c("node,rows,cols", "a,NA,4", "b,3,x", "c,,4", "d,2,3", "Total,14,14", "", "Source: us")
  expect_error(totals_of(lines), "\"x\"")
  marks <- c("NA", "x", "")
  expect_message(
    x <- suppressMessages(totals_of(lines, withheld = marks), "rankinf_message_dropped"), "3 totals"
  )
  expect_equal(x, totals(c(a = NA, b = 3, c = NA, d = 2), c(4, NA, 4, 3)))
  expect_error(totals_of(lines, withheld = 1), "`withheld` must be text")
  prior <- matrix(c(1, 2, 3, 4), 2)
  x <- totals_of(c("rows,cols", "4,3", "6,7"), prior = prior)
  expect_equal(as.matrix(fitted_flows(x)), prior)
})
