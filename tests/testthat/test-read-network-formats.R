test_that("a format that is not read is named, with a way out", {
  texts <- list(
    JSON = "{\"nodes\": [], \"links\": []}", DOT = c("digraph G {", "a -> b;", "}"),
    GDF = c("nodedef>name VARCHAR", "a"), LEDA = c("LEDA.GRAPH", "string", "int"),
    DIMACS = c("c A path", "p edge 3 2", "e 1 2", "e 2 3")
  )
  for (format in names(texts)) expect_refused(texts[[format]], paste(format, "files.*GraphML"))
  starts <- list(
    Parquet = c(charToRaw("PAR1"), as.raw(c(0x15, 4))),
    `zstd.*readRDS` = as.raw(c(0x28, 0xb5, 0x2f, 0xfd)),
    `SQLite.*RSQLite` = charToRaw("SQLite format 3")
  )
  if (!requireNamespace("nanoparquet", quietly = TRUE)) starts$Parquet <- NULL
  for (advice in names(starts)) {
    path <- write_file(c(starts[[advice]], as.raw(0:63)), "data.rds")
    for (read in list(read_network, read_food_web, read_io_table, read_totals, stream_totals)) {
      expect_error(read(path), advice, class = "rankinf_error_file")
    }
  }
})

# One small file in each format, which every reader that takes the format can read.
sample_files <- function() {
  flows <- matrix(c(0, 0, 0, 2.5, 0, 0, 1, 3, 0), 3, dimnames = rep(list(c("a", "b", "c")), 2))
  graph <- igraph::graph_from_adjacency_matrix(flows, weighted = TRUE)
  by_igraph <- function(format) {
    path <- write_file(raw(), paste0("a.", format))
    # Recent versions of igraph fail on their own default for the ids of GML.
    ids <- if (format == "gml") list(id = seq_len(3))
    do.call(igraph::write_graph, c(list(graph, path, format), ids))
    path
  }
  saved <- function(x) {
    path <- write_file(raw(), "a.rds")
    saveRDS(x, path)
    path
  }
  edges <- write_file(c("from,to,weight", "a,b,2.5", "a,c,1", "b,c,3"))
  table <- write_file(c(",a,b,c", "a,0,2.5,1", "b,0,0,3", "c,0,0,0"))
  banner <- function(kind) paste("%%MatrixMarket matrix", kind, "real general")
  gexf <- paste0(
    "<gexf><graph defaultedgetype='directed'><nodes><node id='a'/><node id='b'/></nodes><edges>",
    "<edge source='a' target='b' weight='2.5'/></edges></graph></gexf>"
  )
  c(
    edges = edges, matrix = table, vapply(c("pajek", "graphml", "gml", "lgl"), by_igraph, ""),
    mtx = write_file(c(banner("coordinate"), "3 3 2", "1 2 2.5", "2 3 3"), "a.mtx"),
    array = write_file(c(banner("array"), "3 3", flows), "a.mtx"),
    gexf = write_file(gexf, "a.gexf"),
    dl = write_file(c("dl n=2", "data:", "0 2.5", "0 0"), "a.dl"),
    sif = write_file(c("a pp b", "b pp c"), "a.sif"),
    metis = write_file(c("3 2 1", "2 4", "1 4 3 5", "2 5"), "a.graph"),
    scor = system.file("extdata", "pond.scor", package = "rankinf"),
    edge_sheet = write_workbook(csv_cells(edges)), matrix_sheet = write_workbook(csv_cells(table)),
    saved_matrix = saved(flows), saved_graph = saved(graph),
    saved_frame = saved(utils::read.csv(edges))
  )
}

# Values that contradict each of the sample files, so that none can leave its reading unchanged.
contrary_arguments <- list(
  weights = "nonsense", from = "nonsense", to = "nonsense", header = FALSE, name = "nonsense",
  sheet = "nonsense", sep = "|", decimal = ",", encoding = "UTF-16BE", format = "neighbours",
  nonliving = "nonsense", outside = "nonsense", model = "nonsense.csv", fleets = TRUE,
  prey = "columns", year = 1066, country = "nonsense", output = "nonsense", rows = "nonsense",
  cols = "nonsense", node = "nonsense"
)

# The arguments of `read` that leave its result as it was without them, and earn no warning.
ignored_arguments <- function(read, path, arguments = contrary_arguments) {
  attempt <- function(...) {
    suppressMessages(suppressWarnings(tryCatch(
      read(path, ...),
      rankinf_error = function(e) NULL, rankinf_warning_argument = function(w) NULL
    )))
  }
  plain <- attempt()
  if (is.null(plain)) return(character())
  # In a workbook or in R data, `decimal` is about numbers stored as text, and these have none.
  if (grepl("[.](xlsx|rds)$", path)) arguments$decimal <- NULL
  if (!is.null(plain$directed)) arguments$directed <- !plain$directed
  Filter(
    function(name) identical(do.call(attempt, arguments[name]), plain),
    intersect(names(arguments), names(formals(read)))
  )
}

test_that("every argument of a reader of networks takes effect or is reported, in every format", {
  skip_if_not_installed("xml2")
  files <- sample_files()
  for (format in names(files)) {
    read <- if (format == "scor") read_food_web else read_network
    expect_s3_class(suppressMessages(read(files[[format]])), "rankinf_network")
    for (reader in c("read_network", "read_food_web", "stream_totals")) {
      ignored <- ignored_arguments(match.fun(reader), files[[format]])
      expect_identical(ignored, character(), label = paste(reader, "of", format))
    }
  }
})

test_that("every argument of a reader of tables takes effect or is reported, in every format", {
  tables <- list(
    read_io_table = c(",a,b,Households,Output", "a,1.5,2,6.5,10", "b,3,4,13,20"),
    read_totals = c("node,rows,cols,output", "a,3.5,4.5,10", "b,7,6,20")
  )
  for (reader in names(tables)) {
    text <- write_file(tables[[reader]])
    saved <- write_file(raw(), "table.rds")
    saveRDS(utils::read.csv(text), saved)
    for (path in c(text, write_workbook(csv_cells(text)), if (reader != "read_totals") saved)) {
      expect_s3_class(suppressMessages(match.fun(reader)(path)), "rankinf_known")
      ignored <- ignored_arguments(match.fun(reader), path)
      expect_identical(ignored, character(), label = paste(reader, "of", basename(path)))
    }
  }
})

test_that("`decimal` reads the numbers that a workbook stores as text", {
  path <- write_workbook(rbind(c("from", "to", "weight"), c("a", "b", "1,250"), c("b", "a", "2")))
  expect_identical(arcs_of(read_network(path, decimal = ",")), c("a>b=1.25", "b>a=2"))
  expect_identical(arcs_of(read_network(path, decimal = ".")), c("a>b=1250", "b>a=2"))
})

test_that("a diet in per cent and a SCOR file with a full stop after its sizes are read", {
  diets <- write_file(c(",fish,seal", "krill,100%,25%", "fish,,75%"))
  web <- suppressMessages(read_food_web(diets))
  expect_equal(levels_of(web), c(krill = 1, fish = 2, seal = 2.75))
  path <- system.file("extdata", "pond.scor", package = "rankinf")
  lines <- readLines(path)
  lines[2] <- paste0(trimws(lines[2], "right"), ".")
  expect_equal(read_food_web(write_file(lines, "pond.dat")), read_food_web(path))
})
