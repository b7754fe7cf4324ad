# One invented world economy, and that economy in every layout. `final` has five columns for each
# country, the fifth being inventories.
toy_world <- function(year = 2000, countries = c("AAA", "BBB", "ROW"), release = 2016) {
  items <- if (release == 2016) c(1, 4, 27) else c(1, 3, 5)
  sectors <- if (release == 2016) c("A01", "B", "F") else c("AtB", "15t16", "19")
  n <- 3 * length(countries)
  country <- rep(countries, each = 3)
  buyer <- rep(countries, each = 5)
  scatter <- function(cols, step) (outer(1:n * step, (1:cols)^2 * 7, "+") + year) %% 53
  flows <- (scatter(n, 11) + 0.25) * ifelse(outer(country, country, "=="), 21, 3)
  final <- (scatter(length(buyer), 17) + 0.5) * ifelse(outer(country, buyer, "=="), 15, 1)
  stocked <- rep(1:5 == 5, length(countries))
  final[, stocked] <- scatter(length(countries), 5) - 20.5
  list(
    year = year, countries = countries, country = country, sector = rep(sectors, length(countries)),
    item = rep(items, length(countries)), buyer = buyer, stocked = stocked,
    final_item = rep(if (release == 2016) 57:61 else c(37:39, 41:42), length(countries)),
    description = rep(c("Farms, forests", "Mines", "Caf\u00e9s and builders"), length(countries)),
    flows = flows, final = final, output = rowSums(flows) + rowSums(final)
  )
}

# A country's domestic and imported rows: three sectors, five of final demand, exports and output.
toy_national <- function(world, country = "AAA") {
  own <- world$country == country
  home <- cbind(world$flows[, own], world$final[, world$buyer == country])
  list(
    domestic = cbind(home[own, ], world$output[own] - rowSums(home[own, ]), world$output[own]),
    imported = unname(cbind(rowsum(home[!own, ], world$item[!own]), 0, 0))
  )
}

expect_world <- function(table, world, inventories = TRUE) {
  expect_equal(unname(table$flows), world$flows)
  expect_equal(unname(table$output), world$output)
  expect_identical(table$nodes, paste(world$country, world$sector, sep = "_"))
  expect_equal(unname(table$inventories), if (inventories) rowSums(world$final[, world$stocked]))
}

expect_national <- function(table, world, country = "AAA") {
  rows <- toy_national(world, country)
  expect_equal(unname(table$flows), rows$domestic[, 1:3])
  expect_equal(unname(table$imported_flows), rows$imported[, 1:3])
  expect_equal(
    unname(cbind(table$inventories, table$exports, table$output, table$imports)),
    cbind(rows$domestic[, 8:10], rowSums(rows$imported[, 1:7]))
  )
  expect_identical(table$country, country)
  expect_equal(table$year, world$year)
}

frame_cells <- function(data) unname(rbind(names(data), sapply(data, as.character)))

write_cells <- function(cells, name = "table.csv") {
  write_file(csv_lines(if (is.data.frame(cells)) frame_cells(cells) else cells), name)
}

write_rdata <- function(objects, name = "table.RData") {
  path <- write_file(raw(), name)
  save(list = names(objects), file = path, envir = list2env(objects))
  path
}

write_stata <- function(data, name = "table.dta") {
  skip_if_not_installed("haven")
  path <- write_file(raw(), name)
  haven::write_dta(data, path)
  path
}

national_2016_cells <- function(years = 2000:2001, country = "AAA") {
  first <- toy_world()
  final <- c("CONS_h", "CONS_np", "CONS_g", "GFCF", "INVEN", "EXP", "GO")
  body <- lapply(years, function(year) {
    rows <- toy_national(toy_world(year), country)
    cbind(
      year, c(first$sector[1:6], "GO"), c(first$description[1:6], "Output"),
      rep(c("Domestic", "Imports", "TOT"), c(3, 3, 1)),
      rbind(rows$domestic, rows$imported, c(rows$domestic[, 10], rep(0, 7)))
    )
  })
  unname(rbind(
    c("Year", "Code", "Description", "Origin", first$sector[1:3], final),
    c(rep("", 4), first$description[1:3], rep("Final use", 6), "Total output"),
    do.call(rbind, body)
  ))
}

numbered_cells <- function(title, head, stub, values) {
  corner <- matrix("", 6, 4)
  corner[1, 1] <- title
  unname(rbind(cbind(corner, rbind("", "", head)), cbind(stub, values)))
}

national_2013_cells <- function(year = 1995, country = "AAA") {
  world <- toy_world(year, release = 2013)
  rows <- toy_national(world, country)
  numbered_cells(
    paste("Invented Input-Output Table for", year),
    rbind(
      c(world$sector[1:3], rep("", 7)), c(world$description[1:3], rep("Use", 6), "Total output"),
      country, c(paste0("c", c(world$item[1:3], 37:39, 41:42, 44)), "")
    ),
    rbind(
      cbind(
        world$sector, world$description, rep(c(country, "Imports"), each = 3, length.out = 9),
        paste0("c", world$item)
      )[1:6, ],
      c("", "Output at basic prices", "", "r69")
    ),
    rbind(rows$domestic, rows$imported, c(rows$domestic[, 10], rep(0, 7)))
  )
}

world_sheet_cells <- function(world, row_prefix = "c") {
  blank <- rep("", length(world$buyer))
  numbered_cells(
    paste("Invented Input-Output Table for", world$year),
    rbind(
      c(world$sector, blank, ""), c(world$description, blank, "Total output"),
      c(world$country, world$buyer, "TOT"), paste0("c", c(world$item, world$final_item, 62))
    ),
    rbind(
      cbind(world$sector, world$description, world$country, paste0(row_prefix, world$item)),
      c("", "Total intermediate consumption", "TOT", "r60")
    ),
    rbind(cbind(world$flows, world$final, world$output), c(colSums(world$flows), blank, ""))
  )
}

world_frame <- function(world = toy_world(), prefix = "") {
  values <- cbind(world$flows, world$final, world$output)
  colnames(values) <- paste0(prefix, c(
    paste0(c(world$country, world$buyer), c(world$item, world$final_item)), "TOT"
  ))
  data.frame(
    IndustryCode = c(world$sector, "II_fob"), IndustryDescription = c(world$description, "Total"),
    Country = c(world$country, "TOT"), RNr = c(world$item, 65), Year = world$year,
    rbind(values, colSums(values))
  )
}

long_frame <- function(world) {
  values <- rbind(cbind(world$flows, world$final), 1)
  data.frame(
    year = world$year, row_country = c(world$country, "VA")[row(values)],
    col_country = c(world$country, world$buyer)[col(values)],
    row_item = c(world$item, 64)[row(values)],
    col_item = c(world$item, world$final_item)[col(values)], value = c(values)
  )
}

# As a statistical office might lay out a table: flows in C4:E6, output in C9:E9.
office_cells <- function() {
  world <- toy_world()
  rows <- toy_national(world)$domestic
  flows <- rows[, 1:3]
  blank <- rep("", 4)
  unname(rbind(
    c("Invented input-output table", rep("", 8)),
    c("", "", world$description[1:3], blank),
    c("Code", "Sector", world$sector[1:3], "Total", "Households", "Inventories", "Exports"),
    cbind(
      world$sector[1:3], world$description[1:3], flows, rowSums(flows), rowSums(rows[, 4:7]),
      rows[, 8:9]
    ),
    c("", "Total", colSums(flows), sum(flows), blank[-1]),
    c("", "Value added", rows[, 10] - colSums(flows), blank),
    c("", "Output", rows[, 10], blank)
  ))
}

totals_cells <- function() {
  rows <- toy_national(toy_world())$domestic
  rbind(
    c("sector", "rows", "cols", "output"),
    cbind(toy_world()$description[1:3], rowSums(rows[, 1:3]), colSums(rows[, 1:3]), rows[, 10])
  )
}

sample_file <- function(name) system.file("extdata", name, package = "rankinf", mustWork = TRUE)

quietly <- function(code) suppressWarnings(suppressMessages(code), classes = "rankinf_warning")

# Upstreamness or downstreamness by dense algebra; a sector without output has a zero row.
solved_streamness <- function(flows, output) {
  solve(diag(length(output)) - flows * ifelse(output > 0, 1 / output, 0), rep(1, length(output)))
}

# Made-up words for labels: the same word for the same label, and numbers as they are.
made_up <- function(labels) {
  words <- !is.na(labels) & !looks_numeric(labels) & !is_blank(labels)
  place <- match(labels[words], unique(labels[words]))
  letters_of <- function(k) chartr("0123456789", "bdgjkqwxyz", sprintf("%05d", k * 7919 %% 99991))
  replace(labels, words, paste0("zu", letters_of(place)))
}

# A sheet or text file, as a CSV file with made-up labels.
made_up_sheet <- function(path, sheet = NULL) {
  grid <- read_grid(open_input(path), sheet)
  grid$text[] <- made_up(c(grid$text))
  write_file(csv_lines(grid_text(grid)))
}

# The same for a data frame or matrix. A long table keeps the columns that say what its rows are.
made_up_frame <- function(data) {
  if (is.data.frame(data)) data <- unnest_tables(data)
  if (is_long_header(label_key(names(data) %||% ""))) {
    codes <- which(label_key(names(data)) %in% unlist(long_headers[c("row", "col")]))
    data <- as.data.frame(data)
    data[codes] <- matrix(made_up(unlist(lapply(data[codes], as.character))), nrow(data))
    return(data)
  }
  grid <- frame_grid(as.data.frame(data), "data")
  grid$text[] <- made_up(c(grid$text))
  write_file(csv_lines(grid_text(grid)))
}
