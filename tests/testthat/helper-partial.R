# Real networks as sparse matrices, read without the package's readers.
real_flows <- function(name) {
  path <- real_data("networks", name)
  if (name == "USairports.rda") {
    graph <- igraph::upgrade_graph(load_real("networks", name)$USairports)
    return(igraph::as_adjacency_matrix(graph, names = FALSE))
  }
  if (name %in% c("karate.mtx", "polblogs.mtx")) return(as_flow_matrix(Matrix::readMM(path), "x"))
  stanford <- name == "wb-cs-stanford.mtx"
  comment <- if (name == "inf-openflights.edges") "%" else "#"
  edges <- utils::read.table(path, comment.char = comment, skip = as.integer(stanford))
  ids <- if (stanford) seq_len(9914) else sort(unique(c(edges[[1]], edges[[2]])))
  flows <- Matrix::sparseMatrix(
    match(edges[[1]], ids), match(edges[[2]], ids),
    x = if (ncol(edges) > 2) edges[[3]] else 1, dims = rep(length(ids), 2)
  )
  if (name == "facebook_combined.txt.gz") flows + Matrix::t(flows) else flows
}

real_flow_files <- c(
  "facebook_combined.txt.gz", "ca-GrQc.txt", "inf-openflights.edges", "openflights.txt",
  "wb-cs-stanford.mtx", "email-Eu-core.txt", "soc-Slashdot0902.txt.gz", "karate.mtx",
  "polblogs.mtx", "USairports.rda"
)

mean_relative_error <- function(exact, estimate) mean(abs(exact$score / estimate$score - 1))

# Skewed flows with zeros, scaled to a largest row sum.
skewed_flows <- function(n, largest = 0.8, density = 0.7) {
  flows <- matrix(stats::rexp(n^2)^3 * (stats::runif(n^2) < density), n)
  flows * largest / max(rowSums(flows), 1e-3)
}

real_panel <- local({
  read <- list()
  function(country) {
    path <- real_data("wiod2016", paste0(country, "_NIOT_nov16.xlsx"))
    read[[country]] <<- read[[country]] %||% read_wiod(path)
    read[[country]]
  }
})

real_table <- function(country) real_panel(country)[[paste0(country, "_2014")]]

real_countries <- c("AUS", "CHN", "CYP", "DEU", "JPN", "LUX", "RUS", "USA")

real_world_table <- function() {
  world <- load_real("wiod2013", "wiod11.rda")
  country <- rep(as.character(world$countries), each = 35)
  io_table(unname(world$inter11), as.vector(world$output11), country = country)
}

# Real tables have sectors that sell from stock.
without_row_warning <- function(code) suppressWarnings(code, classes = "rankinf_warning_row_sum")

edge_frame <- function(from, to, weight) data.frame(from = from, to = to, weight = weight)

expect_within_bounds <- function(truth, result, label = "scores") {
  slack <- 1e-9 * ifelse(is.finite(truth), abs(truth), 0) + 1e-13
  broken <- !(result$lower <= truth + slack & truth - slack <= result$upper)
  expect(!anyNA(broken) && !any(broken), paste(label, "break their bounds at", which(broken)[1]))
}

# The 40 countries' own blocks of the world table.
real_domestic_tables <- function(world = real_world_table()) {
  lapply(stats::setNames(nm = utils::head(unique(world$country), 40)), function(country) {
    own <- world$country == country
    io_table(world$flows[own, own], world$output[own], country = country)
  })
}

refused_as_null <- function(code) {
  tryCatch(
    suppressWarnings(code),
    rankinf_error_approximation = function(e) NULL, rankinf_error_diverges = function(e) NULL
  )
}
