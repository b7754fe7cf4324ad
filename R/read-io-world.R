# Tables of several regions.

#' @param block A block.
#' @return List of `sector` and, in a world table, `country`.
#' @noRd
split_nodes <- function(block) {
  labels <- sub("^((TTL|DOM)_[^:]*):\\s.*", "\\1", block$labels)
  labels <- sub("^(TTL|DOM)_", "", labels)
  pattern <- if (isTRUE(block$joined)) "^([^_]+)_(.+)$" else "^([A-Za-z]{2}[A-Za-z0-9]{0,3})_(.+)$"
  sector <- sub(pattern, "\\2", labels)
  world <- all(grepl(pattern, labels)) && anyDuplicated(sector) > 0L
  if (world) list(country = sub(pattern, "\\1", labels), sector = sector) else list(sector = labels)
}

#' @param block A block.
#' @param final Integer vector: the columns of the grid that hold final demand.
#' @param country Character vector: that of each sector.
#' @param fields Named list of arguments for `io_table()`.
#' @param want A request.
#' @return A list of io_tables.
#' @noRd
io_world <- function(block, final, country, fields, want) {
  uses <- fields$final_demand %||% matrix(0, length(country), 0L)
  label <- if (length(final) && !is.null(block$across)) block$across[final] else colnames(uses)
  gap <- if (isTRUE(block$joined)) "_" else "[_. ]"
  buyer <- country[match(label_key(sub(paste0(gap, ".*"), "", label)), label_key(country))]
  kind <- label_key(sub(paste0("^.*?", gap), "", label, perl = TRUE))
  fields$final_demand <- NULL
  table <- do.call(world_table, c(fields, list(
    final = `colnames<-`(uses, if (length(label)) make.unique(paste(label), " ")), buyer = buyer,
    stocked = grepl(paste(io_roles$inventories, collapse = "|"), kind), country = country
  )))
  select_countries(with_parts_merged(table), want)
}

# The OECD's inter-country tables keep the production of these countries in parts, by whether it is
# for export, and leave the countries' own rows and columns empty.
country_parts <- c(
  CN1 = "CHN", CN2 = "CHN", CN3 = "CHN", CN4 = "CHN", MX1 = "MEX", MX2 = "MEX", MX3 = "MEX"
)

#' @param table An io_table.
#' @return `table`, with such parts added to their country.
#' @noRd
with_parts_merged <- function(table) {
  empty <- setdiff(table$country, table$country[table$output != 0])
  parts <- country_parts[names(country_parts) %in% table$country & country_parts %in% empty]
  if (!length(parts)) return(table)
  inform(
    "merged", "The parts ", name_some(names(parts), Inf), " were merged into ",
    name_some(unique(parts)), ", whose own rows are empty."
  )
  merge_nodes(table, identity, check_mapping(parts, table$country, "countries"))
}

#' @param block A block.
#' @return A flag: whether it is of several regions, and the next column is a use by one of them
#'   that is no sector. The table then has no further sector, even if no row follows.
#' @noRd
ends_world <- function(block) {
  following <- block$across[max(block$cols) + 1L]
  if (is.null(following) || is.na(following)) return(FALSE)
  nodes <- split_nodes(replace(block, "labels", list(c(block$labels, following))))
  last <- length(nodes$sector)
  !is.null(nodes$country) && nodes$country[last] %in% nodes$country[-last] &&
    !nodes$sector[last] %in% nodes$sector[-last]
}
