#' Read a labelled input-output table
#'
#' `read_io_table()` reads a table from a CSV file, workbook, RData or Stata file: those of the OECD
#' (national and inter-country), the US Bureau of Economic Analysis (BEA) and Eurostat, or any other
#' whose rows and columns carry the same labels. `as_io_table()` takes one that is already in R. A
#' message says what was used and what was dropped.
#'
#' @section Finding the flows:
#' Sectors are the labels that head both a row and a column, in any order and whatever their case
#' and punctuation, totals aside. Prefixes such as `TTL_`, `DOM_`, `CPA_` and `D` may differ; rows
#' with `IMP_` are imported flows. Labels such as `AUS_01T03`, or a country and a sector in adjacent
#' cells, make a world table. Empty cells, `-`, `...` and `:` are zero.
#'
#' A column among the sectors that has no row (an industry without a product of its own, in BEA's
#' use tables) is a sector that sells nothing. A row without a column is dropped. If the flows do
#' not add up to a subtotal beside them, there is a warning.
#'
#' @section Finding the rest:
#' | Field | Some of the labels recognised |
#' |---|---|
#' | `output` | Output, total output, `P1`, `T007`, `T008`, `T018`; else a final total. |
#' | `inventories` | Changes in inventories, `INVNT`, `P52`, `F030`. |
#' | `exports` | Exports (several columns are added), `EXPO`, `P6`, `F040`. |
#' | `imports` | Imports, `IMPO`, `F050`, made positive; else `TU` or `T019` less output. |
#'
#' Output may be a column or, failing that, a row. The others are columns.
#'
#' @section Long tables:
#' Eurostat's form has a row for each cell, with columns `prod_na` (or `prd_ava`), `induse` (or
#' `prd_use`) and `values` (or `OBS_VALUE`), and perhaps `geo`, `time`, `unit` and `stk_flow`.
#' Domestic flows (`DOM`) are preferred, with `IMP` as imported flows; else `TOTAL` is read. Of
#' several units, `MIO_EUR` is taken. To choose otherwise, filter the data for `as_io_table()`.
#'
#' @param path Path of the file, which may be compressed.
#' @param flows Range of the flows, without their labels, such as `"D6:BB56"`, where they are not
#'   found by label. In a text file, rows and columns count as they would in a spreadsheet.
#' @param output,inventories,exports,imports The label of a row or column, or a range such as
#'   `"D79:BB79"` with a cell for each sector. `NA` leaves any but `output` unused.
#' @param country,year Those to keep, if the data state theirs; else those to label the table with.
#' @param data A data frame or matrix with labels, a long data frame (perhaps nested, with a column
#'   `data`), or a list of these whose names end in years.
#' @inheritParams read_wiod
#' @return An [io_table()], or an [io_panel] if the data hold several countries or years.
#' @family readers
#' @examples
#' path <- system.file("extdata", "io_table_synthetic.csv", package = "rankinf")
#' upstreamness(read_io_table(path))
#' read_io_table(path, flows = "C4:E6", output = "C9:E9", country = "AAA", year = 2020)
#'
#' as_io_table(data.frame(
#'   sector = c("farms", "mills"), farms = c(10, 5), mills = c(40, 20), output = c(100, 50)
#' ))
#' @export
read_io_table <- function(path, flows = NULL, output = NULL, inventories = NULL, exports = NULL,
                          imports = NULL, country = NULL, year = NULL, sheet = NULL, sep = NULL,
                          decimal = NULL, encoding = NULL) {
  want <- io_request(flows, output, inventories, exports, imports, country, year)
  how <- reading_options(sheet, sep, decimal, encoding)
  input <- open_input(path, c("csv", "tsv", "txt", "xlsx", "xls", "rda", "rdata", "rds", "dta"))
  check_reading_options(how, input$kind, input)
  io_result(naming_file(input, switch(input$kind,
    stata = io_from_object(read_stata(input), input$name, want, decimal),
    rdata = ,
    rds = io_from_object(load_objects(input), input$name, want, decimal),
    io_from_sheets(input, want, how)
  )), input, want)
}

#' @rdname read_io_table
#' @export
as_io_table <- function(data, output = NULL, inventories = NULL, exports = NULL, imports = NULL,
                        country = NULL, year = NULL, decimal = NULL) {
  want <- io_request(NULL, output, inventories, exports, imports, country, year)
  if (inherits(data, c("io_table", "io_panel"))) {
    for (unused in names(without_nulls(c(want, list(decimal = decimal))))) {
      abort("argument", "`", unused, "` has no effect, as `data` is a table already.")
    }
    return(data)
  }
  if (!is.list(data) && !is.matrix(data)) {
    abort("argument", "`data` must be a data frame, matrix or list, not ", describe(data), ".")
  }
  io_result(io_from_object(data, "data", want, check_decimal(decimal)), list(name = "data"), want)
}

#' @inheritParams read_io_table
#' @return A request: a list of these arguments, checked.
#' @noRd
io_request <- function(flows, output, inventories, exports, imports, country, year) {
  given <- list(
    flows = flows, output = output, inventories = inventories, exports = exports, imports = imports
  )
  for (arg in names(given)) {
    unused <- identical(given[[arg]], NA) && !arg %in% c("flows", "output")
    if (!is.null(given[[arg]]) && !unused) check_string(given[[arg]], arg)
  }
  c(given, check_selection(year, country))
}

#' @param tables List of io_tables, or `NULL` if no flows were found.
#' @param source List with a `name`.
#' @param want A request.
#' @return An io_table or an io_panel.
#' @noRd
io_result <- function(tables, source, want) {
  if (is.null(tables) && !is.null(want$flows)) {
    abort_file(source, "`flows` reaches beyond the last row or column.", kind = "shape")
  }
  if (is.null(tables)) {
    abort_file(
      source, "no labels head both rows and columns, so the flows were not found. In a CSV file ",
      "or workbook, give their range, as in `flows = \"D6:BB56\"`."
    )
  }
  field <- function(name) unlist(lapply(tables, `[[`, name))
  absent <- c(setdiff(want$country, field("country")), setdiff(want$year, field("year")))
  if (length(absent) || !length(tables)) {
    abort_file(source, "it has no table for ", name_some(absent), ".", kind = "names")
  }
  if (length(tables) == 1L) tables[[1L]] else io_panel(unname(tables))
}

#' @param input An input: text or a workbook.
#' @param want A request.
#' @param how As from `reading_options()`.
#' @return A list of io_tables, or `NULL`.
#' @noRd
io_from_sheets <- function(input, want, how) {
  found <- map_grids(input, how, function(grid) {
    header <- if (is.null(want$flows)) find_header(grid, is_long_header) else NA
    if (!is.na(header)) return(list(sheet = grid[["sheet"]], records = grid_records(grid, header)))
    block <- if (is.null(want$flows)) find_flows(grid) else flows_in_range(grid, want$flows)
    if (!is.null(block)) list(sheet = grid[["sheet"]], grid = grid, block = block)
  })
  found <- only_sheet(found, input)
  if (!is.null(found[["records"]])) return(io_from_long(found$records, want))
  if (!is.null(found)) io_from_block(found$grid, found$block, want)
}

#' @param data Any object.
#' @param name String: what messages call it.
#' @param want A request.
#' @param decimal As in `parse_numbers()`.
#' @return A list of io_tables, or `NULL`.
#' @noRd
io_from_object <- function(data, name, want, decimal) {
  if (!is.null(want$flows)) abort("argument", "`flows` applies to CSV files and workbooks only.")
  if (is.matrix(data)) data <- as.data.frame(plain_column(data), stringsAsFactors = FALSE)
  if (!is.data.frame(data)) return(if (is.list(data)) io_from_list(data, name, want, decimal))
  data <- unnest_tables(data)
  records <- frame_records(data, name, decimal)
  if (is_long_header(records$keys)) return(io_from_long(records, want))
  grid <- frame_grid(data, name)
  grid$decimal <- decimal
  block <- find_flows(grid)
  if (!is.null(block)) io_from_block(grid, block, want)
}

#' @param data A list of tables, whose names may end in their years.
#' @inheritParams io_from_object
#' @return A list of io_tables, or `NULL`.
#' @noRd
io_from_list <- function(data, name, want, decimal) {
  years <- as_year(sub("^.*[_. ]", "", clean_labels(names(data) %||% character(length(data)))))
  told <- character()
  tables <- lapply(seq_along(data), function(k) {
    if (!is_wanted(years[k], want$year)) return(list())
    want$named <- list(year = if_known(years[k]))
    # Tables of one series have the same rows and columns, so their reports are given once.
    withCallingHandlers(
      io_from_object(data[[k]], name, want, decimal),
      rankinf_message = function(m) {
        if (m$message %in% told) invokeRestart("muffleMessage")
        told <<- c(told, m$message)
      }
    )
  })
  do.call(c, tables)
}

#' @param data A data frame of plain vectors.
#' @param name String.
#' @return A grid: the column names, then the rows, after a column of row names if they are text.
#' @noRd
frame_grid <- function(data, name) {
  columns <- unclass(plain_frame(data))
  if (is.character(attr(data, "row.names"))) columns <- c(list(rownames(data)), columns)
  text <- matrix(NA_character_, nrow(data) + 1L, length(columns))
  value <- array(NA_real_, dim(text))
  text[1L, ] <- clean_labels(names(columns))
  for (j in seq_along(columns)) {
    column <- columns[[j]]
    if (is.numeric(column)) value[-1L, j] <- column else text[-1L, j] <- clean_labels(column)
  }
  list(name = name, text = text, value = value, stub = 1L)
}

#' Tell the user what a reader used and what it left out
#' @param source Any list with a `name`.
#' @param used Character vector of clauses.
#' @param rows,cols Character vectors: the labels of what was dropped.
#' @noRd
report_dropped <- function(source, used, rows, cols) {
  dropped <- function(labels, noun) {
    labels[is.na(labels)] <- "(no label)"
    if (length(labels)) paste0("Dropped ", count_of(length(labels), noun), ": ", name_some(labels))
  }
  clauses <- c(used, dropped(rows, "row"), dropped(cols, "column"))
  if (length(clauses)) {
    inform(
      "dropped", file_place(source), ":", paste0("\n  ", clauses, ".", collapse = ""),
      data = list(rows = rows, cols = cols)
    )
  }
}
