# The lines of one side as a matrix that picks or adds up sectors and parts, with their labels.
random_lines <- function(n, parts, side, groups) {
  all <- diag(n + parts)
  lines <- all[, seq_len(n)]
  colnames(lines) <- paste0("s", seq_len(n))
  add <- function(lines, which, name) {
    cbind(lines, matrix(rowSums(all[, which, drop = FALSE]), dimnames = list(NULL, name)))
  }
  if (groups) {
    half <- seq_len(n %/% 2)
    lines <- add(cbind(add(lines[, half], half, "g1"), lines[, -half]), (n %/% 2 + 1):n, "g2")
  }
  maybe <- function() stats::runif(1) < 0.6
  name <- function(word) if (maybe()) word else paste0(word, side)
  if (maybe()) lines <- add(lines, seq_len(n), name("t1"))
  heading <- stats::runif(1)
  if (heading < 0.2) lines <- add(lines, n + seq_len(parts), name("t2"))
  for (k in sample(parts)) lines <- add(lines, n + k, paste0(side, k))
  if (heading > 0.6) lines <- add(lines, n + seq_len(parts), name("t2"))
  if (maybe()) lines <- add(lines, seq_len(n + parts), name("t3"))
  lines
}

# That economy as an office might lay it out, with labels in no language.
random_layout <- function(economy) {
  n <- length(economy$output)
  corner <- matrix(0, ncol(economy$primary), ncol(economy$final))
  whole <- rbind(cbind(economy$flows, economy$final), cbind(t(economy$primary), corner))
  groups <- n >= 4 && stats::runif(1) < 0.3
  rows <- random_lines(n, ncol(economy$primary), "r", groups)
  cols <- random_lines(n, ncol(economy$final), "c", groups)
  values <- signif(t(rows) %*% whole %*% cols, sample(c(3, 3, 12), 1))
  headings <- colnames(values)
  if (stats::runif(1) < 0.25) headings <- paste0("other", headings)
  numbers <- array(format(values, scientific = FALSE, trim = TRUE, digits = 12), dim(values))
  cells <- rbind(c("", headings), cbind(rownames(values), numbers))
  titles <- c("Zubor kawex 2019", "(mil.)", "")[seq_len(sample(0:3, 1))]
  write_file(c(titles, csv_lines(cells), if (stats::runif(1) < 0.5) "Wuxo: qej"))
}

test_that("a generated layout gives its own flows and output, or an error, and never others", {
  skip_if_not_installed("withr")
  withr::local_seed(14)
  verdicts <- replicate(trials(60), {
    economy <- random_economy(sample(3:14, 1))
    path <- random_layout(economy)
    table <- tryCatch(suppressMessages(read_io_table(path)), rankinf_error = function(e) NULL)
    close <- function(x, true) length(x) == length(true) && all(abs(x - true) <= true / 100)
    right <- close(table$flows, economy$flows) && close(table$output, economy$output)
    if (is.null(table)) "refused" else if (right) "right" else path
  })
  expect_identical(setdiff(verdicts, c("right", "refused")), character())
  expect_gt(mean(verdicts == "right"), 0.9)
})

test_that("final demand and value added are found by their sums", {
  lines <- c(
    ",x,y,qa,qb,qc,qd,qe", "x,11,42,53,30,17,47,100", "y,6,21,27,40,13,53,80", "ra,17,63,80",
    "rb,8,2,10", "rc,25,65,90", "rd,50,9,59", "re,25,6,31", "rf,100,80,180"
  )
  table <- suppressMessages(read_io_table(write_file(lines)))
  expect_equal(table$final_demand, cbind(qb = c(30, 40), qc = c(17, 13)))
  expect_equal(table$value_added, c(75, 15))
  expect_equal(table$other_rows[, c("rb", "rd")], cbind(rb = c(8, 2), rd = c(50, 9)))
  expect_resaves_agree(write_file(lines), read_io_table, table = TRUE)
  expect_survives_mutation(write_file(lines), read_io_table)
})

test_that("a label does not make wages the output", {
  lines <- c(",a,b,Homes", "a,11,42,47", "b,6,21,53", "P1,50,9", "P2,33,8", "Production,100,80")
  expect_equal(suppressMessages(read_io_table(write_file(lines)))$output, c(100, 80))
})

test_that("without any output, it is the flows and final demand, and the message says so", {
  path <- write_file(c(",a,b,Households,Exports", "a,11,42,30,17", "b,6,21,40,13"))
  expect_message(
    table <- unproven(read_io_table(path)), "output from the row sums of flows and final demand"
  )
  expect_equal(table$output, c(100, 80))
  expect_equal(quietly(read_io_table(path, output = c(b = 90, a = 120)))$output, c(120, 90))
  expect_error(
    muted(read_io_table(path, output = 1:3), "dropped"), "3 values",
    class = "rankinf_error_shape"
  )
})

test_that("where the numbers cannot decide, the error has arguments that read the table", {
  path <- write_file(c(
    ",x,y,z,qa,qb", "x,11,42,5,62,120", "y,6,21,9,54,90", "z,3,4,5,52,64", "ra,80,13,41",
    "rb,100,80,60", "rc,20,10,4", "rd,120,90,64"
  ))
  error <- expect_error(read_io_table(path), "cannot decide", class = "rankinf_error_ambiguous")
  expect_match(conditionMessage(error), "flows = \"B2:D4\", output = \"B6:D6\"", fixed = TRUE)
  table <- suppressMessages(do.call(read_io_table, c(path, error$arguments)))
  expect_equal(table$output, c(100, 80, 60))
  expect_equal(table$imports, c(20, 10, 4))
  without_supply <- write_file(utils::head(readLines(path), -1))
  expect_error(read_io_table(without_supply), "B6:D6", class = "rankinf_error_ambiguous")
})

test_that("a last sector that is spelt in two ways is found by its balance", {
  lines <- c(
    ",a,b,Mills,qa,qb", "a,11,42,5,30,12", "b,6,21,9,40,4", "Milling,3,4,5,28,20", "ra,50,9,30",
    "rb,30,4,11"
  )
  expect_message(table <- read_io_table(write_file(lines)), "Paired by their sums")
  expect_equal(table$output, c(100, 80, 60))
})

test_that("codes that differ only in their points, and odd ways to write a cell, are read", {
  lines <- c(",1.1,1.10,11,Output", "1.1,1,n/a,3,20", "1.10,4,5,-  174,300", "11,7,8,9,400")
  table <- unproven(suppressMessages(read_io_table(write_file(lines))))
  expect_identical(table$nodes, c("1.1", "1.10", "11"))
  expect_equal(unname(table$flows), rbind(c(1, 0, 3), c(4, 5, -174), 7:9))
})

test_that("the OECD's imports are taken from its rows of imports", {
  domestic <- rbind(c(8, 6, 4), c(4, 2, 11), c(11, 9, 7))
  imported <- rbind(c(7, 5, 3), c(3, 1, 10), c(10, 8, 6))
  output <- c(100, 120, 90)
  cells <- rbind(
    c("", "D01", "D02", "D03", "HFCE", "INVNT", "EXPO", "IMPO"),
    cbind(paste0("DOM_0", 1:3), domestic, output - rowSums(domestic) - 12, 2, 10, 0),
    cbind(paste0("IMP_0", 1:3), imported, 5, 0, 0, c(-20, -19, -29)),
    c("OUTPUT", output, rep("", 4))
  )
  scores <- upstreamness(suppressMessages(read_io_table(write_cells(cells))), "open_economy")$score
  expect_equal(scores, c(1.455701, 1.397010, 1.716158), tolerance = 1e-6)
})

test_that("sheets and files that are named by year make a panel", {
  cells <- function(output) rbind(c("", "a", "b", "Output"), c("a", 1, 4, output), c("b", 2, 1, 9))
  book <- write_workbook(list(Notes = matrix("About"), `2019` = cells(10), `2020` = cells(20)))
  files <- c(write_cells(cells(10), "ed2023_2019.csv"), write_cells(cells(20), "ed2023_2020.csv"))
  for (path in c(book, zip_files(files))) {
    expect_length(capture_messages(panel <- unproven(read_io_table(path))), 1)
    expect_named(panel, c("2019", "2020"))
    expect_equal(quietly(read_io_table(path, year = 2020)), panel[["2020"]])
    expect_equal(panel[["2020"]]$output, c(20, 9))
    expect_error(read_io_table(path, year = 1990), "no table for \"1990\"")
  }
})

test_that("a file of WIOD is passed on to read_wiod()", {
  for (name in grep("NIOT|WIOT", list.files(sample_file("")), value = TRUE)) {
    expect_equal(quietly(read_io_table(sample_file(name))), quietly(read_wiod(sample_file(name))))
  }
})

test_that("the total of inputs bought is not taken for output when the file ends after it", {
  lines <- c(
    ",a,b,c,hh,ex,tu", "a,10,4,1,50,35,100", "b,5,20,2,20,3,50", "c,1,1,1,5,2,10", "ti,16,25,4",
    "im,9,7,1", "tx,1,1,0", "tt,26,33,5"
  )
  expect_error(read_io_table(write_file(lines)), "cannot decide.*truncated")
  named <- sub("^tt", "Total intermediate consumption", lines)
  expect_equal(quietly(read_io_table(write_file(named)))$output, c(100, 50, 10))
})

test_that("a column of imports that is written without its minus sign is taken away", {
  lines <- c("a,10,4,1,70,35,20", "b,5,20,2,30,3,10", "c,1,1,1,6,2,1")
  named <- write_file(c(",a,b,c,Households,Exports,Imports", lines))
  unnamed <- write_file(c(",a,b,c,qa,qb,qc", lines, "ra,84,25,6"))
  for (path in c(named, unnamed)) {
    table <- quietly(read_io_table(path))
    expect_equal(table$output, c(100, 50, 10))
    expect_equal(table$final_demand[, 3], -c(20, 10, 1))
  }
})

test_that("a table with a heavy diagonal and an output is no supply table", {
  flows <- diag(49, 5) + 1
  cells <- rbind(c("", letters[1:5], "Output"), cbind(letters[1:5], flows, 100))
  table <- quietly(read_io_table(write_cells(rbind(cells, c("Total", rep(54, 5), "")))))
  expect_equal(unname(table$flows), flows)
})
