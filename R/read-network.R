#' Read a network from a file
#'
#' Reads the usual formats of network collections and tools. The format is told from the content,
#' and the file may be compressed or resaved in any way that [rankinf-files] describes.
#'
#' @section Formats:
#' | `format` | Content |
#' |---|---|
#' | `"edges"` | An edge a line: SNAP, KONECT, networkx, or CSV or Excel with or without a header. |
#' | `"mtx"` | Matrix Market, with or without its banner. Entry `i j` is the flow from i to j. |
#' | `"pajek"` | `.net` and `.paj`, with arcs, edges, lists of neighbours or a matrix. |
#' | `"graphml"` | GraphML. Needs the package xml2. |
#' | `"gml"` | GML. |
#' | `"matrix"` | A labelled table in CSV or Excel, with flows from rows to columns. |
#' | `"neighbours"` | A node and its neighbours on each line. Never detected: ask for it. |
#'
#' An RData or RDS file is searched for an object that [as_network()] takes.
#'
#' @section Nodes:
#' Ids are labels, never positions, and long ones keep every digit. In an edge list, nodes are in
#' order of their ids if all are whole numbers, and otherwise in order of appearance. Isolated nodes
#' that a header declares are kept. The two kinds of node in a bipartite KONECT file are named
#' `L1`, `L2`, ... and `R1`, `R2`, ...
#'
#' @section Columns of an edge list:
#' Without a header the columns are from, to and, if there is a third, weight. With one, usual names
#' such as `source`, `target` and `weight` are found in any order, and a message reports any guess.
#'
#' @param path Path of a file, or of a folder that holds the parts of one edge list.
#' @param directed `NULL` follows the file, and means `TRUE` if the file does not say. `TRUE` makes
#'   each listed edge run one way and `FALSE` both ways. A symmetric Matrix Market file is always
#'   undirected, and GML is unless it has `directed 1`.
#' @param weights `NULL` uses the file's weights if it has any, and `NA` ignores them. Or the name
#'   of a column or edge attribute, or the position of a column.
#' @param format `"auto"`, or one of the formats below.
#' @param from,to Names or positions of the columns of an edge list that hold the ends of the edges.
#' @param header Whether an edge list starts with column names. `NULL` detects it.
#' @param name Which network to read from an RData file or Pajek project that holds several.
#' @param sheet Name or position of the sheet of a workbook. By default, the first with a table.
#' @param sep,decimal,encoding Field separator, decimal mark and text encoding. `NULL` detects each.
#' @return A network, as from [as_network()].
#' @examples
#' network <- read_network(system.file("extdata", "letters.csv", package = "rankinf"))
#' network
#' pagerank(network)
#' @family readers
#' @export
read_network <- function(path, weights = NULL, directed = NULL, format = "auto", from = NULL,
                         to = NULL, header = NULL, name = NULL, sheet = NULL, sep = NULL,
                         decimal = NULL, encoding = NULL) {
  options <- edge_options(directed, weights, from, to, header, sep, decimal, encoding)
  formats <- c("auto", "edges", "mtx", "pajek", "graphml", "gml", "matrix", "neighbours")
  options$format <- if (check_choice(format, formats, "format") != "auto") format
  options$name <- if (!is.null(name)) check_string(name, "name")
  options$sheet <- sheet
  entries <- network_entries(path)
  if (length(entries) > 1L) return(tally_network(tally_edges(entries, path, options, FALSE)))
  input <- open_entry(entries[[1L]])
  if (input$kind %in% c("rdata", "rds")) {
    return(as_network(saved_network(input, name), weights = weights, directed = directed))
  }
  source <- table_source(input, options)
  format <- options$format %||% detect_network_format(source, options)
  tally_network(read_tally(source, format, options))
}

#' @param tally A tally of edges.
#' @return A network.
#' @noRd
tally_network <- function(tally) {
  weight <- if (length(tally$weight)) tally$weight
  network_from_edges(tally$from, tally$to, weight, tally$n, tally$nodes, tally$directed)
}

#' @param source A source that is not compressed.
#' @param format String.
#' @param options Result of `edge_options()`.
#' @return A tally of edges.
#' @noRd
read_tally <- function(source, format, options) {
  if (identical(matrix_market_banner(source$head)[1L], "array")) format <- "array"
  if (format %in% c("edges", "mtx", "edges or mtx")) {
    options$decimal <- options$decimal %||% source$grid$decimal
    if (!is.null(source$grid)) options$sep <- "\t"
    return(tally_edges(list(source), source$name, options, FALSE))
  }
  tally <- switch(format,
    pajek = read_pajek(source, options),
    graphml = read_graphml(source, options),
    gml = read_gml(source, options),
    matrix = read_matrix_table(source, options),
    array = read_matrix_array(source, options),
    neighbours = read_neighbours(source, options)
  )
  if (ignores_weights(options$weights)) tally$weight <- NULL
  settle_direction(tally, options$directed)
}

#' @param source A source.
#' @param options Result of `edge_options()`.
#' @return A string: a format of [read_network()], or `"edges or mtx"`.
#' @noRd
detect_network_format <- function(source, options) {
  lines <- utils::head(grep("^\\s*([#%]|$)", source$head, value = TRUE, invert = TRUE), 30L)
  starts <- function(pattern, x = lines) any(grepl(pattern, x, ignore.case = TRUE, perl = TRUE))
  if (starts("^\\s*<([?!]|graphml|html|gexf)", lines[1L])) return("graphml")
  if (starts("^\\s*[*](vertices\\s+\\d|network\\b|partition\\b)")) return("pajek")
  if (starts("(^|\\s)graph\\s*\\[", paste(lines, collapse = " "))) return("gml")
  if (starts("^\\s*(\\{\\s*(\"|$)|\\[\\s*([[{]|$)|(strict )?(di)?graph\\b.*\\{)", lines[1L])) {
    abort_file(source, "JSON and DOT files cannot be read. Save the network as GraphML or CSV.")
  }
  # An LGL file would pass for edges, with a comment where it names each source.
  if (isTRUE(source$extension %in% c("lgl", "leda", "dot", "gv"))) {
    abort_file(
      source, toupper(source$extension), " files cannot be read. Save the network as GraphML or ",
      "CSV, or set `format` if the file's name misleads."
    )
  }
  if (is.null(options$from) && looks_like_matrix(source, options)) "matrix" else "edges or mtx"
}

#' Open text or a workbook. A sheet is written out as text, so that one parser reads all edge lists.
#' @param input An input.
#' @param options Result of `edge_options()`, perhaps with a `sheet`.
#' @param envir Environment: the text lasts until its function exits.
#' @return A source; that of a workbook also has its `grid`.
#' @noRd
table_source <- function(input, options, envir = parent.frame()) {
  if (input$kind == "text" && is.null(options$sheet)) return(as_source(input, options$encoding))
  if (input$kind == "text") abort_file(input, "a text file has no `sheet`.", kind = "argument")
  for (sheet in sheet_names(input, options$sheet)) {
    grid <- sheet_grid(input, sheet)
    cells <- grid_text(grid)
    if (sum(colSums(!is.na(cells)) > 0L) > 1L) break
  }
  if (!length(cells)) abort_file(grid, "the sheet is empty.")
  words <- which(!is.na(grid$text))
  cells[words] <- paste0("\"", gsub("\"", "\"\"", gsub("[\r\n]+", " ", cells[words])), "\"")
  cells[is.na(cells)] <- ""
  text <- list(path = scratch_file(envir), name = input$name, sheet = sheet, kind = "text")
  writeLines(do.call(paste, c(asplit(cells, 2L), sep = "\t")), text$path, useBytes = TRUE)
  if (any(grid$value %% 1 != 0, na.rm = TRUE)) grid$decimal <- "."
  c(as_source(c(text, extension = "tsv"), "UTF-8"), list(grid = grid))
}

#' @param tally A tally whose `mutual` flags, for each edge or for all, those that run both ways.
#' @param directed Flag or `NULL`: the user's choice.
#' @return The tally, with `directed`. In a mixed network, a mutual edge becomes two arcs.
#' @noRd
settle_direction <- function(tally, directed) {
  mutual <- tally$mutual %||% FALSE
  tally$directed <- directed %||% (!length(mutual) || !all(mutual))
  if (!is.null(directed) || all(mutual) || !any(mutual)) return(tally)
  tally[c("from", "to")] <- list(c(tally$from, tally$to[mutual]), c(tally$to, tally$from[mutual]))
  tally$weight <- c(tally$weight, tally$weight[mutual])
  tally
}

#' @param input An input of R data.
#' @param name String or `NULL`.
#' @return The one network-like object in it, or in a list in it, that has this name.
#' @noRd
saved_network <- function(input, name) {
  objects <- load_objects(input)
  lists <- vapply(objects, function(x) is.list(x) && !is.object(x), NA)
  objects <- c(objects[!lists], do.call(c, unname(objects[lists])))
  classes <- c(
    "igraph", "network", "matrix", "Matrix", "data.frame", "Community", "rankinf_network"
  )
  fits <- vapply(objects, inherits, NA, classes)
  names <- names(objects) %||% character(length(objects))
  objects[fits][[choose_network(input, names[fits], name)]]
}

#' @param input Any list with a `name`.
#' @param names Character vector: the networks in it.
#' @param name String or `NULL`: the user's choice.
#' @return An integer: its position.
#' @noRd
choose_network <- function(input, names, name) {
  if (!length(names)) abort_file(input, "it holds no network.")
  if (is.null(name) && length(names) == 1L) return(1L)
  names <- make.unique(names)
  if (isTRUE(name %in% names)) return(match(name, names))
  abort_file(
    input, "set `name` to one of its networks: ", name_some(names, 30L), ".",
    kind = if (is.null(name)) "ambiguous" else "argument"
  )
}

#' Names for nodes that have both an id and perhaps a label
#' @param ids,labels Character vectors; a label may be `NA` or empty.
#' @param input Any list with a `name`.
#' @return Character vector without repeats.
#' @noRd
names_from_labels <- function(ids, labels, input) {
  labels <- trim_space(labels)
  labels <- ifelse(is.na(labels) | !nzchar(labels), ids, labels)
  shared <- labels %in% labels[duplicated(labels)]
  if (any(shared)) {
    inform(
      "names", file_place(input), ": several nodes are labelled ",
      name_some(unique(labels[shared])),
      ", so their ids were added to their names."
    )
    labels[shared] <- paste0(labels[shared], " (", ids[shared], ")")
  }
  make.unique(as.character(labels))
}

#' @param text Character vector: weights as written.
#' @param input Any list with a `name`.
#' @param at Function from a position in `text` to its place in the file.
#' @param decimal `"."`, `","` or `NULL`.
#' @return Numeric vector. A missing or negative weight is an error.
#' @noRd
parse_weights <- function(text, input, at, decimal = NULL) {
  values <- parse_numbers(text, input, at, decimal, " ")
  bad <- which(is.na(values) | values < 0)[1L]
  if (!is.na(bad)) {
    abort_file(
      input, "the weight is ", if (is.na(values[bad])) "missing" else "negative", ".",
      at = at(bad), kind = "value"
    )
  }
  values
}
