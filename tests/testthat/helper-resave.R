# Write lines, or raw bytes, to a temporary file.
write_file <- function(content, name = "file.csv", eol = "\n", encoding = "UTF-8", bom = FALSE) {
  path <- file.path(tempfile(), name)
  dir.create(dirname(path))
  if (!is.raw(content)) {
    text <- paste0(if (bom) "\ufeff", paste0(enc2utf8(content), eol, collapse = ""))
    content <- iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]]
  }
  writeBin(content, path)
  path
}

file_bytes <- function(path) readBin(path, "raw", file.size(path))

compress_file <- function(path, open = gzfile, extension = ".gz") {
  target <- write_file(raw(), paste0(basename(path), extension))
  to <- open(target, "wb")
  on.exit(close(to))
  writeBin(file_bytes(path), to)
  target
}

zip_files <- function(paths, name = "archive.zip") {
  skip_if_not_installed("zip")
  target <- write_file(raw(), name)
  unlink(target)
  zip::zipr(target, paths)
  target
}

# Write a character matrix as a workbook, with numbers stored as numbers. A named list of matrices
# gives several sheets.
write_workbook <- function(sheets, name = "book.xlsx") {
  skip_if_not_installed("openxlsx")
  if (!is.list(sheets)) sheets <- list(Sheet1 = sheets)
  book <- openxlsx::createWorkbook()
  for (sheet in names(sheets)) {
    openxlsx::addWorksheet(book, sheet)
    cells <- sheets[[sheet]]
    cells[cells %in% ""] <- NA
    numbers <- array(suppressWarnings(as.numeric(cells)), dim(cells))
    numbers[grepl("^0[0-9]", cells)] <- NA
    if (length(cells)) openxlsx::writeData(book, sheet, numbers, colNames = FALSE)
    for (k in which(is.na(numbers) & !is.na(cells))) {
      openxlsx::writeData(book, sheet, cells[k], col(cells)[k], row(cells)[k])
    }
  }
  path <- write_file(raw(), name)
  openxlsx::saveWorkbook(book, path, overwrite = TRUE)
  path
}

csv_cells <- function(path) {
  width <- max(utils::count.fields(path, ",", "\"", comment.char = ""), na.rm = TRUE)
  unname(as.matrix(utils::read.csv(
    path,
    header = FALSE, colClasses = "character", col.names = seq_len(width), na.strings = NULL,
    blank.lines.skip = FALSE, encoding = "UTF-8"
  )))
}

csv_lines <- function(cells, sep = ",", quote_all = FALSE) {
  cells[is.na(cells)] <- ""
  quote <- quote_all | grepl(paste0("[\"\n", sep, "]"), cells)
  cells[quote] <- paste0("\"", gsub("\"", "\"\"", cells[quote]), "\"")
  apply(cells, 1, paste, collapse = sep)
}

# A UTF-8 text file saved in other ways: a named vector of paths. With `table = TRUE` the file is
# comma-separated, and its separators, numbers and margins vary too.
resaved <- function(path, table = FALSE) {
  lines <- readLines(path, encoding = "UTF-8")
  save <- function(content, ...) write_file(content, basename(path), ...)
  paths <- c(
    bom = save(lines, bom = TRUE),
    crlf = save(lines, eol = "\r\n"),
    cr = save(lines, eol = "\r"),
    utf16le = save(lines, eol = "\r\n", encoding = "UTF-16LE", bom = TRUE),
    utf16be = save(lines, encoding = "UTF-16BE", bom = TRUE),
    utf16_unmarked = save(lines, encoding = "UTF-16LE"),
    windows = save(lines, encoding = "CP1252"),
    no_last_line_end = save(paste(lines, collapse = "\n"), eol = ""),
    empty_last_lines = save(c(lines, "", "")),
    trailing_spaces = save(paste0(lines, " ")),
    gzip = compress_file(path)
  )
  if (requireNamespace("zip", quietly = TRUE)) paths["zip"] <- zip_files(path)
  if (!table) return(paths)
  cells <- csv_cells(path)
  decimals <- grepl("^-?[0-9]+[.][0-9]+$", cells)
  grouped <- cells
  grouped[decimals] <- prettyNum(cells[decimals], big.mark = ",", preserve.width = "none")
  swap <- function(x, old, new) replace(x, decimals, chartr(old, new, x[decimals]))
  c(
    paths,
    tabs = save(csv_lines(cells, "\t")),
    semicolons = save(csv_lines(cells, ";")),
    decimal_commas = save(csv_lines(swap(cells, ".", ","), ";")),
    thousands = save(csv_lines(grouped)),
    thousands_points = save(csv_lines(swap(grouped, ".,", ",."), ";")),
    thousands_spaces = save(csv_lines(swap(grouped, ".,", ",\u00a0"), ";")),
    quoted = save(csv_lines(cells, quote_all = TRUE)),
    padded = save(csv_lines(array(paste0(" ", cells, " "), dim(cells)))),
    title = save(c("A title, with a comma", "", lines)),
    empty_rows = save(append(lines, c("", strrep(",", ncol(cells) - 1)), length(lines) - 1)),
    empty_columns = save(csv_lines(cbind("", cells, "")))
  )
}

# `read`, a function of a path, gives the same for every resaved form of the file.
expect_resaves_agree <- function(path, read, table = FALSE, except = character()) {
  expected <- suppressMessages(read(path))
  paths <- resaved(path, table)
  for (way in setdiff(names(paths), except)) {
    found <- tryCatch(suppressMessages(read(paths[[way]])), error = conditionMessage)
    expect_equal(found, expected, label = way)
  }
}

mutate_bytes <- function(bytes) {
  at <- sample.int(length(bytes), 1)
  span <- at:min(length(bytes), at + sample.int(40, 1))
  tokens <- c("\"", ",", ";", "\n", " ", "-", "0", "1e999", "99999999999", "NA", "x", "*", "\t")
  switch(sample.int(7, 1),
    bytes[seq_len(at)],
    bytes[-span],
    bytes[-at],
    append(bytes, bytes[span], at),
    replace(bytes, at, as.raw(sample.int(256, 1) - 1)),
    replace(bytes, at, sample(bytes, 1)),
    append(bytes, charToRaw(sample(tokens, 1)), at)
  )
}

# Damaged copies of a file give `read` a result or one of the package's own conditions.
expect_survives_mutation <- function(path, read, times = 40, seed = 1) {
  skip_if_not_installed("withr")
  withr::local_seed(seed)
  original <- file_bytes(path)
  faults <- character()
  for (i in seq_len(trials(times, 0.4))) {
    bytes <- original
    for (step in seq_len(sample.int(3, 1))) if (length(bytes)) bytes <- mutate_bytes(bytes)
    mutant <- write_file(bytes, basename(path))
    note <- function(e) faults <<- c(faults, paste0("mutant ", i, ": ", conditionMessage(e)))
    tryCatch(
      suppressWarnings(suppressMessages(read(mutant)), classes = "rankinf_warning"),
      rankinf_error = function(e) NULL, error = note, warning = note
    )
    unlink(dirname(mutant), recursive = TRUE)
  }
  expect_identical(faults, character(), label = paste("Faults from", basename(path)))
}
