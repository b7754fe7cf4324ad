test_that("a bad path is an error that says why", {
  expect_error(open_input("absent.csv"), "\"absent.csv\": there is no such file")
  expect_error(open_input("https://example.org/a.csv"), "download it first")
  expect_error(open_input(tempdir()), "this is a folder")
  expect_error(open_input(write_file(raw())), "the file is empty", class = "rankinf_error_file")
  expect_error(open_input(NA_character_), class = "rankinf_error_argument")
  expect_error(list_entries(dirname(write_file("a", "README")), "csv"), "no file to read")
})

test_that("the kind of a file comes from its content, and temporary copies go", {
  describe_file <- function(path) open_input(path)[c("kind", "extension", "path")]
  packed <- describe_file(compress_file(write_file("a", "Edges.TXT")))
  expect_identical(packed[1:2], list(kind = "text", extension = "txt"))
  expect_false(file.exists(packed$path))
  expect_identical(describe_file(write_rdata(list(a = 1), "a.csv"))$kind, "rdata")
  expect_error(read_grid(open_input(write_rdata(list(a = 1)))), "not delimited text or a workbook")
  expect_error(text_lines(open_input(write_rdata(list(a = 1)))), "not a text file")
})

test_that("an archive gives its one file", {
  files <- c(write_file("a", "a.csv"), write_file("b", "b.pdf"), write_file("c", "README.txt"))
  archive <- zip_files(files)
  expect_identical(text_lines(open_input(archive, c("csv", "txt"))), "a")
  expect_error(open_input(archive), "several files .\"a.csv\", \"b.pdf\"")
  expect_error(open_input(zip_files(archive)), "archive within an archive")
})

test_that("limits are options", {
  skip_if_not_installed("withr")
  expect_error(check_limit(3e9, "nodes", "a"), "3,000,000,000 nodes.*rankinf.max_nodes")
  withr::local_options(rankinf.max_cells = 3, rankinf.max_nodes = Inf, rankinf.max_bytes = "a")
  expect_identical(check_limit(3e9, "nodes", "a"), 3e9)
  expect_error(size_limit("bytes"), "`rankinf.max_bytes` must be")
  withr::local_options(rankinf.max_bytes = NULL)
  expect_error(read_grid(open_input(write_file(c("a,b", "1,2")))), class = "rankinf_error_limit")
})

test_that("a file that opens is read, whatever file.access() says", {
  path <- write_file(c("from,to", "a,b", "b,a"))
  deny <- quote(names <- "no such file")
  suppressMessages(trace("file.access", deny, print = FALSE, where = baseenv()))
  on.exit(suppressMessages(untrace("file.access", where = baseenv())))
  expect_identical(unname(file.access(path, 4)), -1L)
  expect_identical(read_network(path)$n, 2L)
})
