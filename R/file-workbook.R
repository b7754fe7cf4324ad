# What readxl does not check in an xlsx file: its checksums, its extent and its error cells.

#' @param members Character vector: the names in a zip archive.
#' @return `"xlsx"`, `"xlsb"` or `"ods"` if the archive is a workbook, else `NULL`.
#' @noRd
office_kind <- function(members) {
  marks <- c(xlsx = "xl/workbook.xml", xlsb = "xl/workbook.bin", ods = "META-INF/manifest.xml")
  if (any(marks %in% members)) names(marks)[marks %in% members][1L]
}

#' Check a workbook's parts before its parser sees them
#' @param input An input of kind `"zip"`.
#' @return The input, of kind `"xlsx"` if it is a workbook, and with `faults`: `faulty_cells()` for
#'   each sheet, if any has some.
#' @noRd
check_workbook <- function(input) {
  entries <- zip_entries(input)
  kind <- office_kind(vapply(entries, `[[`, "", "member")) %||% "zip"
  if (kind %in% c("xlsb", "ods")) {
    abort_file(
      input, "a workbook in .", kind, " format cannot be read. Save it as .xlsx or CSV.",
      if (kind == "xlsb") " WIOD also offers its world tables as RData files, which can be read."
    )
  }
  part <- scratch_file()
  faults <- list()
  for (entry in entries[kind == "xlsx"]) {
    unzip_entry(entry, part)
    if (!grepl("^xl/worksheets/[^/]*xml$", entry$member, useBytes = TRUE)) next
    bytes <- readBin(part, "raw", entry$size)
    check_extent(bytes, input)
    faults[[entry$member]] <- faulty_cells(bytes)
  }
  if (length(faults)) input$faults <- faults[sheet_members(entries)]
  input$kind <- kind
  input
}

#' Refuse a sheet with a cell so far out that the rectangle up to it would not fit in memory
#' @param bytes Raw vector: a worksheet's XML.
#' @param input The workbook's input.
#' @noRd
check_extent <- function(bytes, input) {
  cells <- function(bytes, pattern) {
    refs <- xml_matches(ascii_text(bytes), pattern)
    cols <- vapply(unique(sub("[0-9]+", "", refs)), column_number, 0L)
    max(0, cols) * max(0, as.numeric(sub("[A-Z]+", "", refs)))
  }
  ref <- "\\K[A-Z]{1,3}[0-9]+"
  declared <- cells(utils::head(bytes, 4096L), paste0("<dimension ref=\"[A-Z0-9]+:", ref))
  # The declared range includes cells that have only a format, which are not read.
  if (declared > 0 && declared <= size_limit("cells")) return(invisible())
  filled <- paste0("<(?:\\w+:)?c\\b[^>]*? r=\"", ref, "(?=\"[^>]*(?<!/)>)")
  check_limit(cells(bytes, filled), "cells", input$name)
}

#' Cells that readxl reads as empty although they are not: errors, and formulas never calculated
#' @param bytes Raw vector: a worksheet's XML.
#' @return Data frame of `row`, `col` and `text`, or `NULL` if there is none.
#' @noRd
faulty_cells <- function(bytes) {
  has <- function(text) length(grepRaw(text, bytes, fixed = TRUE)) > 0L
  if (!has("t=\"e\"") && !has("</f>")) return(NULL)
  pattern <- paste0(
    "<c\\b[^>]* t=\"e\"[^>]*(?<!/)>.*?</c>|",
    "<c\\b(?![^>]* t=\"str\"[^>]*><f[^<]*</f><v)[^>]*(?<!/)><f[^<]*</f>(<v></v>|<v ?/>)?</c>"
  )
  cells <- xml_matches(ascii_text(bytes), pattern)
  refs <- xml_attribute(cells, "r")
  placed <- grepl("^[A-Z]{1,3}[0-9]{1,7}$", refs)
  if (!any(placed)) return(NULL)
  text <- ifelse(grepl("<v>#", cells), sub(".*<v>(#[^<]*).*", "\\1", cells), "#UNCALCULATED")
  data.frame(
    row = as.integer(sub("[A-Z]+", "", refs[placed])),
    col = vapply(sub("[0-9]+", "", refs[placed]), column_number, 0L, USE.NAMES = FALSE),
    text = text[placed]
  )
}

#' @param entries The workbook's entries.
#' @return Character vector: the member that holds each sheet, in the order of the sheets.
#' @noRd
sheet_members <- function(entries) {
  part <- scratch_file()
  tags <- function(member, tag) {
    entry <- Find(function(entry) entry$member == member, entries)
    if (is.null(entry)) return(character())
    text <- ascii_text(readBin(unzip_entry(entry, part), "raw", entry$size))
    xml_matches(text, paste0("<(\\w+:)?", tag, " (\"[^\"]*\"|[^>])*>"))
  }
  links <- tags("xl/_rels/workbook.xml.rels", "Relationship")
  ids <- xml_attribute(tags("xl/workbook.xml", "sheet"), "\\w+:id")
  targets <- xml_attribute(links, "Target")[match(ids, xml_attribute(links, "Id"))]
  paste0("xl/", sub("^/?(xl/)?", "", targets))
}

#' @param bytes Raw vector.
#' @return A string of its ASCII characters, which is all that XML's structure needs.
#' @noRd
ascii_text <- function(bytes) rawToChar(bytes[bytes > as.raw(0L) & bytes < as.raw(128L)])

#' @param text,pattern Strings.
#' @return Character vector of all matches.
#' @noRd
xml_matches <- function(text, pattern) regmatches(text, gregexpr(pattern, text, perl = TRUE))[[1L]]

#' @param tags Character vector of XML elements.
#' @param name String: a pattern for an attribute's name.
#' @return Character vector of its values.
#' @noRd
xml_attribute <- function(tags, name) {
  sub(paste0("^.*?\\s", name, "=\"([^\"]*)\".*$"), "\\1", tags, perl = TRUE)
}
