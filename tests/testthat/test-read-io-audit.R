# The audit alone, and what it keeps the proposers from getting wrong.

# The case of the first table in a file, and the damaged layouts of it that the audit proves.
proven_damage <- function(path, sheet = NULL, year = NULL, share = 1) {
  input <- open_input(path)
  data <- if (input$kind == "rdata") rev(load_objects(input))[[1]]
  if (length(data) && is.null(dim(data))) data <- data[[1]]
  grid <- if (is.null(data)) read_grid(input, sheet) else frame_grid(as.data.frame(data), "data")
  case <- find_cases(with_amounts(grid), list(year = year))[[1]]
  expect_lte(severity_of(case), 1)
  damaged <- damaged_layouts(case$layout, case$books)
  expect_gt(length(damaged), 12)
  sectors <- function(layout) lapply(layout[sides], `[[`, "sectors")
  passes <- function(layout) {
    same <- identical(sectors(layout), sectors(case$layout))
    books <- if (same) case$books else table_books(case$grid, layout)
    !length(audit_layout(case$grid, layout, books)$findings)
  }
  names(Filter(passes, sampled(damaged, share)))
}

test_that("no damaged layout of a small table is proven", {
  cases <- c("sectors_named_like_codes.csv", "two_level_labels.csv", "numbered_margins.csv")
  for (path in c(sample_file("io_table_synthetic.csv"), table_case(cases))) {
    expect_identical(proven_damage(path), character(), label = basename(path))
  }
})

test_that("no damaged layout of a real table is proven", {
  keys <- table_keys()
  # This one has the layout of WIOD, and so goes to the reader of that.
  for (k in which(!grepl("china_2017", keys$file))) {
    arguments <- keys$arguments[[k]]
    sheet <- arguments$sheet %||% switch(basename(keys$file[k]),
      bea_use_1997_2018.xlsx = "2018", abs_520905500105.xls = "Table 5",
      chile_2008_12.xlsx = "12x12_2008"
    )
    found <- proven_damage(keys$file[k], sheet, arguments$year, share = 0.25)
    expect_identical(found, character(), label = basename(keys$file[k]))
  }
})

test_that("a table with awkward labels is never misread in silence, and nine in ten are read", {
  withr::local_seed(21)
  readings <- replicate(trials(100, 0.4), {
    table <- awkward_table()
    reading_of(read_io_table(table$path), table)
  })
  expect_identical(sum(readings == "wrong"), 0L)
  expect_gt(mean(readings == "right"), 0.9)
})

test_that("random whole numbers are refused", {
  withr::local_seed(22)
  readings <- replicate(trials(60, 0.4), {
    size <- sample(3:12, 2, replace = TRUE)
    numbers <- matrix(sample(0:sample(c(3, 9, 20, 99, 1000), 1), prod(size), TRUE), size[1])
    reading_of(switch(sample.int(3, 1),
      as_io_table(data.frame(numbers)),
      as_io_table(data.frame(id = letters[seq_len(size[1])], numbers)),
      read_io_table(write_file(csv_lines(numbers)))
    ))
  })
  expect_identical(unique(readings), "refused")
})

test_that("a sector that buys nothing from the others is not left out", {
  table <- proven(read_io_table(write_file(c(
    ",a,b,Mills,Homes,Exports", "a,68,129,,376,707", "b,188,98,,1109,1889",
    "Milling,305,1325,1759,3257,3407", "Wages,476,1204,5262,,", "Surplus,243,528,3032,,"
  ))))
  expect_equal(table$output, c(1280, 3284, 10053))
})

test_that("sums that agree do not overrule the stated output in silence", {
  lost <- c(",a,b,Homes,Total", "a,,40,50,100", "b,20,30,150,200", "VA,70,130", "Output,100,200")
  expect_equal(doubted(read_io_table(write_file(lost)), "Output")$output, c(100, 200))
})

test_that("distances are no table, and get no advice", {
  error <- expect_refusal(as_io_table(as.matrix(datasets::eurodist)), "file")
  expect_null(error$arguments)
})
