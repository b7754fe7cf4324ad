test_that("columns are chosen by name or position", {
  lines <- c("year,Seller,Buyer,tonnes", "2020,a,b,5", "2020,b,c,7")
  expect_arcs(lines, c("b>a=5", "c>b=7"), from = "buyer", to = "Seller", weights = "tonnes")
  expect_arcs(lines, c("a>b=5", "b>c=7"), from = 2, to = 3, weights = 4)
  expect_message(
    expect_message(expect_arcs(lines, c("a>b=1", "b>c=1")), "from \"Seller\" to \"Buyer\""),
    "To weight by one of \"year\", \"tonnes\""
  )
  expect_refused(lines, "no column \"kg\".*\"tonnes\"", weights = "kg", kind = "argument")
  expect_refused("1 2", "2 unnamed columns", weights = 3, kind = "argument")
  expect_refused("1 2", "different columns", from = 1, to = 1, kind = "argument")
  expect_refused(c("to,weight", "a,2"), "Give `from` and `to`", kind = "ambiguous")
  expect_refused(c("a,b,c", "1,2,3"), "Give `from` and `to`", kind = "ambiguous")
  expect_refused(c("1 2 3 4 5", "6 7 8 9 10"), "5 columns and no header", kind = "ambiguous")
  expect_refused(c("0 1 0", "0 0 1", "1 0 0"), "`format` to \"matrix\"", kind = "ambiguous")
  expect_refused(c("from,to,weight", "a,b,1,5", "b,c,2,5"), "line 2.*more fields")
  expect_refused(c("1", "2"), "line 1.*needs two columns")
})

test_that("row names and other columns are passed over", {
  expect_arcs(c("\"\",\"from\",\"to\",\"weight\"", "\"1\",7,8,2"), "7>8=2")
  expect_arcs(c("Source,Target,Type,Id,Label,Weight", "a,b,Directed,0,,2.0"), "a>b=2")
  expect_message(expect_arcs(c("from,to,Flow (t)", "a,b,4"), "a>b=4"), "taken for the weights")
})

test_that("times are not taken for weights", {
  lines <- c("1 2 1082040961", "2 3 1082155839")
  expect_refused(lines, "looks like times", kind = "ambiguous")
  expect_arcs(lines, c("1>2=1", "2>3=1"), weights = NA)
  expect_arcs(lines, c("1>2=1082040961", "2>3=1082155839"), weights = 3)
})
