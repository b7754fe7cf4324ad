divisions_of <- function(labels) {
  lapply(read_codes(labels)$classes, function(classes) unique(classes %/% 100L))
}

test_that("a code covers the same divisions however it is spelt", {
  spellings <- c(
    "C10-C12", "D10T12", "CPA_C10_12", "CPA_C10-12", "C10T12", "10T12", "10t12", "10+11+12", "CA",
    "10, 11 & 12", "10_12 Elintarviketeollisuus", "TTL_10T12", "c10 - c12", "10 to 12",
    "10\u201312", "C10_C11_C12", "C10-C12: Food, drink and tobacco"
  )
  for (code in spellings) {
    expect_identical(divisions_of(c(code, "01-03"))[[1]], 10:12, label = code)
  }
  expect_identical(divisions_of(c("A", "BTE", "F", "G-N", "O_Q", "R_S"))[-(2:5)], list(1:3, 90:96))
  for (code in c("10.2-3", "CPA_C102_3", "C10.2-10.3", "102T103")) {
    expect_identical(read_codes(code)$classes[[1]], 1020:1039, label = code)
  }
  expect_identical(read_codes("11.01-04")$classes[[1]], 1101:1104)
  expect_identical(read_codes(c("C235_6", "C23OTHER"))$classes[[2]], c(2300:2349, 2370:2399))
  expect_identical(divisions_of(as.character(unlist(section_divisions)))[1:4], list(1L, 2L, 3L, 5L))
})

test_that("what only looks like these codes is not taken for them", {
  others <- list(
    serial = 1:3, padded = sprintf("%02d", 1:45), from_ten = 10:33, lettered = paste0("c", 1:35),
    oecd_serial = c("D01", "D02", "D03"), letters = LETTERS[1:4], old_sections = LETTERS[1:17],
    naics = c("11", "21", "22", "23", "31-33", "42", "44-45", "48-49", "51"),
    naics_part = c(11, 21, 22, 23, 42, 51, 52), old_oecd = c("C01T05", "C10T14", "C15T16"),
    old_divisions = c(1, 2, 5, 10:37, 40, 41, 45, 50:52, 55, 60:67, 70:75, 80, 85, 90:93),
    nested = c("C", "C10", "C11"), backwards = c("A01", "C12-C10"), words = c("farms", "mills"),
    damaged = c("A01", "\xff\xfe")
  )
  for (name in names(others)) expect_null(read_codes(as.character(others[[name]])), label = name)
})

test_that("parts of one division go to their namesakes, and otherwise to all", {
  paired <- function(old, new) {
    with(code_pairs(read_codes(old), read_codes(new)), paste(old[from], new[to]))
  }
  expect_setequal(paired(c("L68A", "L68B"), c("CPA_L68B", "CPA_L68A")), c(
    "L68A CPA_L68A", "L68B CPA_L68B"
  ))
  expect_setequal(paired(c("L68A", "L68B"), "L68"), c("L68A L68", "L68B L68"))
  expect_setequal(
    paired(c("C10T12", "C13"), c("10.1", "10.2-3", "12+13")),
    c("C10T12 10.1", "C10T12 10.2-3", "C10T12 12+13", "C13 12+13")
  )
})

test_that("the codes of real tables are read, and other labels are not", {
  labels <- function(file, ...) quietly(read_io_table(real_data(file), ...))$nodes
  coded <- list(
    labels("more-offices/BEL2020ttl.csv"), labels("more-offices/HU_IOT_2020.rda"),
    labels("offices/czso_tot_2015.xls"), labels("offices/finland_io2014.xlsx", sheet = "Uusimaa"),
    real_series("uk")[[1]]$nodes, real_series("scotland")[[1]]$nodes, wiod_usa[[1]]$nodes
  )
  for (codes in coded) {
    expect_true(all(lengths(read_codes(codes)$classes) > 0))
    expect_true(all(unlist(section_divisions[1:19]) %in% unlist(divisions_of(codes))))
  }
  uncoded <- list(
    labels("io/use_71_2019.csv"), labels("more-offices/bea_sector_2013.csv"),
    real_us_detail(2017)$nodes, real_series("china")[[1]]$nodes,
    read_wiod(real_data("wiod2013", "IND_NIOT_row_sep12.xlsx"), year = 2011)[[1]]$nodes
  )
  for (codes in uncoded) expect_null(read_codes(codes))
})
