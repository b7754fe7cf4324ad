office <- sample_file("io_table_synthetic.csv")

test_that("a layout is plain data that prints as ranges, and plots", {
  layout <- table_layout(office)
  expect_identical(table_layout(proven(read_io_table(office))), layout)
  expect_identical(layout$status, "proven")
  expect_identical(layout$rows[c("sectors", "output")], list(sectors = 4:6, output = 9L))
  expect_identical(layout$cols[c("final_demand", "sums")], list(final_demand = 7:9, sums = 6L))
  layout$source$name <- "table.csv"
  expect_snapshot(layout)
  withr::local_pdf(NULL)
  expect_identical(expect_silent(plot(layout, main = "A map")), layout)
  expect_named(table_layout(table_case("stacked_years.csv")), c("2020", "2021"))
  expect_refusal(table_layout(two_sectors()), "argument", "has no layout")
})

test_that("a reading that cannot be checked warns, and all that is made of it says so", {
  path <- write_file(c(",a,b,Output", "a,10,40,100", "b,5,20,150"))
  table <- doubted(read_io_table(path), "nothing adds up to the column \"Output\"")
  expect_identical(table_layout(table)$status, "unproven")
  made <- list(
    table, upstreamness(table), summary(multipliers(table)), downstreamness(as_totals(table)),
    upstreamness(io_panel(A = two_sectors(), B = table)), aggregate_table(table, "all"),
    leontief_inverse(table), katz(list(one = as_network(table))), table_layout(table)
  )
  for (x in made) expect_output(print(x), "Unproven reading: nothing adds up")
  for (given in list(list(output = "Output"), list(layout = table_layout(table)))) {
    confirmed <- proven(do.call(read_io_table, c(path, given)))
    expect_identical(table_layout(confirmed)$status, "given")
    expect_null(confirmed[["doubts"]])
  }
})

test_that("ranges that contradict the numbers warn, and a layout that does is refused", {
  doubted(read_io_table(office, "C4:D5"), "\"F\" are a sector, but were left out")
  doubted(read_io_table(office, output = "Households"), "\"Output\" is a better output")
  edited <- function(side, ...) {
    layout <- table_layout(office)
    layout[[side]] <- utils::modifyList(layout[[side]], list(...))
    read_io_table(office, layout = layout)
  }
  error <- expect_refusal(edited("rows", output = 7), "file", "`layout` does not fit")
  expect_identical(error$arguments, list(flows = "C4:E6", output = "C9:E9"))
  expect_refusal(edited("rows", sectors = 4:5), "shape", "as many rows of sectors as columns")
  expect_refusal(edited("rows", sectors = 40:42), "shape", "`layout` reaches beyond")
  expect_refusal(edited("cols", exports = 30), "file", "column AD, which it has as `exports`")
  expect_refusal(edited("cols", exports = 1.5), "argument", "distinct positions")
  expect_refusal(edited("cols", export = 9), "argument", "no field `export`")
  expect_refusal(read_io_table(office, layout = list()), "argument", "from table_layout")
  households <- proven(edited("cols"))$final_demand[, "Households"]
  expect_equal(proven(edited("cols", exports = "G"))$exports, households)
  expect_null(proven(edited("cols", exports = NULL))[["exports"]])
})

test_that("a layout corrects a reading", {
  path <- write_file(c(
    ",a,b,Mills,Homes,Output", "a,1,2,3,14,20", "b,4,2,1,23,30", "Milling,2,5,3,30,40", "Jobs,3,1,2"
  ))
  layout <- table_layout(doubted(read_io_table(path), "may be one more sector"))
  layout$rows$sectors <- 2:4
  layout$cols$sectors <- c("B", "C", "D")
  table <- proven(read_io_table(path, layout = layout))
  expect_equal(cbind(table$output, table$final_demand), cbind(2:4 * 10, Homes = c(14, 23, 30)))
})

test_that("a layout reads next year's file, unless that is laid out otherwise", {
  layout <- table_layout(office)
  cells <- office_cells()
  numbers <- looks_numeric(cells)
  cells[numbers] <- 2 * as.numeric(cells[numbers])
  later <- proven(read_io_table(write_cells(cells), layout = layout))
  expect_equal(later$exports, 2 * proven(read_io_table(office))$exports)
  swapped <- write_cells(cells[, c(1:7, 9, 8)])
  doubted(read_io_table(swapped, layout = layout), "expects \"Inventories\" where .*\"Exports\"")
  expect_refusal(read_io_table(write_cells(rbind("", cells)), layout = layout), "file")
})

test_that("where a table stood in its file is no part of its value", {
  table <- proven(read_io_table(office))
  lower <- proven(read_io_table(write_cells(rbind("", office_cells()))))
  expect_true(all.equal(table, lower))
  lower$output <- 2 * lower$output
  expect_match(all.equal(table, lower), "output")
})
