test_that("the wide layout reads from RData, RDS, Stata and CSV, in any column order", {
  world <- toy_world()
  frame <- world_frame(world)
  panel <- as_wiod(frame)
  expect_world(panel$world_2000, world)
  expect_identical(read_wiod(write_rdata(list(wiot = frame))), panel)
  rds <- write_file(raw(), "wiot.rds")
  saveRDS(frame, rds)
  expect_identical(read_wiod(rds), panel)
  expect_identical(read_wiod(sample_file("WIOT2000_synthetic.csv")), panel)
  expect_equal(as_wiod(rev(frame)), panel)
  expect_identical(as_wiod(frame[-1])$world_2000$sector, world$sector)
  expect_named(as_wiod(rbind(frame, world_frame(toy_world(2001))), 2001), "world_2001")
  expect_national(as_wiod(frame, country = "BBB")$BBB_2000, world, "BBB")
  expect_identical(read_wiod(write_stata(world_frame(world, "v"))), panel)
})

test_that("a large RData file is loaded in one pass, and still checked", {
  skip_if_not_installed("withr")
  ballast <- withr::with_seed(1, as.raw(sample.int(256, 2^22 + 1e5, TRUE) - 1))
  path <- write_rdata(list(wiot = world_frame(), ballast = list(ballast, numeric(1e4))))
  expect_identical(file_kind(open_input(path)$path), "gzip")
  expect_identical(read_wiod(path), as_wiod(world_frame()))
  bytes <- file_bytes(path)
  flipped <- write_file(replace(bytes, 2e6, !bytes[2e6]), "table.RData")
  expect_error(read_wiod(flipped), "damaged", class = "rankinf_error_file")
  expect_error(read_wiod(write_file(bytes[seq_len(2^22 + 5e4)])), "truncated")
  withr::local_options(rankinf.max_bytes = length(bytes) + 1)
  expect_error(read_wiod(path), class = "rankinf_error_limit")
})

test_that("a broken wide table is an error", {
  frame <- world_frame()
  expect_error(as_wiod(frame[1:7, ]), "without a row for the column \"ROW4\", \"ROW27\"")
  expect_error(as_wiod(frame[-ncol(frame)]), "no column TOT")
  expect_error(as_wiod(frame[10, ]), "no rows of industries")
  frame$AAA57[1] <- Inf
  expect_error(as_wiod(frame), "missing or infinite", class = "rankinf_error_value")
})

test_that("the long layout reads from a data frame, CSV and Stata", {
  worlds <- lapply(1995:1996, toy_world, release = 2013)
  long <- do.call(rbind, lapply(worlds, long_frame))
  panel <- as_wiod(long)
  expect_world(panel$world_1995, worlds[[1]])
  expect_world(panel$world_1996, worlds[[2]])
  expect_identical(read_wiod(write_cells(long)), panel)
  expect_national(as_wiod(long, 1996, "AAA")[[1]], worlds[[2]])
  expect_world(as_wiod(long_frame(toy_world()))[[1]], toy_world())
  expect_error(as_wiod(long, 2000), "no table for \"2000\"")
  expect_identical(read_wiod(write_stata(long)), panel)
  expect_identical(read_wiod(write_stata(long), 1996), panel[2])
  long$row_country <- factor(long$row_country)
  expect_identical(read_wiod(write_stata(long[order(long$col_item), ])), panel)
  expect_error(read_wiod(write_stata(data.frame(a = 1))), "no table in a layout of WIOD")
})

test_that("a long table with cells lost or repeated does not pass in silence", {
  long <- long_frame(toy_world(1995, release = 2013))
  expect_warning(as_wiod(long[-1, ]), "does not list 1 cell")
  expect_error(as_wiod(long[c(1:240, 1), ]), "row 241: this cell comes twice")
  expect_error(as_wiod(long[1:90, ]), "no final demand")
  expect_error(as_wiod(long[1:60, ]), "\"ROW\" is in rows or columns only")
  expect_error(as_wiod(long[0, ]), "no rows of industries")
  long$value[1] <- 0
  expect_error(as_wiod(long[1:200, ]), "36 cells missing")
  long$col_country[3] <- NA
  expect_error(as_wiod(long), "row 3: a country or item is missing")
})

test_that("resaved and damaged world tables are read rightly or refused", {
  long <- long_frame(toy_world(1995, c("AAA", "ROW"), 2013))
  for (path in c(sample_file("WIOT2000_synthetic.csv"), write_cells(long))) {
    expect_resaves_agree(path, read_wiod, table = TRUE)
    expect_survives_mutation(path, read_wiod, 20)
  }
  expect_survives_mutation(write_rdata(list(wiot = world_frame())), read_wiod, 20)
  expect_survives_mutation(write_stata(long), read_wiod, 20)
})

test_that("a real cut of the 2016 world table agrees with the national table", {
  world <- read_wiod(real_data("wiod2016", "w2002.rda"))$world_2002
  expect_identical(world$country, rep(c("FRA", "USA"), each = 56))
  national <- read_wiod(real_data("wiod2016", "USA_NIOT_nov16.xlsx"), 2002)$USA_2002
  usa <- domestic_table(world, "USA")
  fields <- c("nodes", "flows", "output", "inventories")
  expect_equal(usa[fields], national[fields])
  expect_equal(quietly(upstreamness(world))$score, solved_streamness(world$flows, world$output))
})
