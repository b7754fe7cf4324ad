#' Merge sectors or countries
#'
#' Flows, output and the other accounts of the merged nodes are added up. Scores of a merged table
#' differ from averages of the original scores: for those, see [country_means()].
#'
#' A mapping is one of:
#' * a named vector, `c(old = "new")`;
#' * a data frame of two columns, old and new;
#' * a named list, `list(new = c("old1", "old2"))`;
#' * one string, which merges everything under that name.
#'
#' What a mapping leaves out stays as it is. Nodes come in order of first appearance.
#'
#' @param x An [io_table()] or an [io_panel].
#' @param sectors Mapping of sector codes. One string gives a node for each country.
#' @param countries Mapping of the countries of a world table.
#' @return An object of the same class as `x`.
#' @examples
#' world <- read_wiod(system.file("extdata", "WIOT2000_synthetic.csv", package = "rankinf"))
#' upstreamness(aggregate_table(world, sectors = list(goods = c("A01", "B"))))
#' upstreamness(aggregate_table(world, sectors = "all"))
#' @export
aggregate_table <- function(x, sectors = NULL, countries = NULL) {
  tables <- check_tables(x)
  if (is.null(sectors) && is.null(countries)) {
    abort("argument", "Give a mapping in `sectors`, `countries` or both.")
  }
  if (!is.null(countries) && !all(vapply(tables, is_world, NA))) {
    abort("argument", "`countries` applies to world tables; separate economies cannot be merged.")
  }
  tables <- lapply(tables, function(table) {
    if (is.null(table$sector) && !is.null(countries) && is.null(sectors)) {
      abort("names", "Countries are merged sector by sector, so give io_table() the `sector`.")
    }
    table$nodes <- node_labels(table)
    table
  })
  sectors <- check_mapping(sectors, unlist(lapply(tables, table_sectors)), "sectors")
  countries <- check_mapping(countries, unlist(lapply(tables, `[[`, "country")), "countries")
  merged <- lapply(tables, merge_nodes, sectors, countries)
  if (inherits(x, "io_table")) merged[[1L]] else io_panel(merged)
}

#' @param mapping The user's argument.
#' @param known Character vector: the labels that it may map.
#' @param arg String: its name.
#' @return A function from old labels to new ones.
#' @noRd
check_mapping <- function(mapping, known, arg) {
  if (is.null(mapping)) return(identity)
  pairs <- unique(mapping_pairs(mapping, unique(known)))
  if (!NROW(pairs) || anyNA(pairs) || !all(nzchar(pairs))) {
    abort(
      "argument", "`", arg, "` must be a named vector, a named list, a data frame of two columns ",
      "or one string, with no name missing, not ", describe(mapping), "."
    )
  }
  twice <- unique(pairs[duplicated(pairs[, 1L]), 1L])
  if (length(twice)) abort("names", "`", arg, "` puts ", name_some(twice), " in several groups.")
  check_known(pairs[, 1L], known, arg)
  function(old) ifelse(old %in% pairs[, 1L], pairs[match(old, pairs[, 1L]), 2L], old)
}

#' @inheritParams check_mapping
#' @return Character matrix of two columns, old and new, or `NULL` if this is no mapping.
#' @noRd
mapping_pairs <- function(mapping, known) {
  pair <- function(old, new) cbind(as.character(old), as.character(new))
  if (is.data.frame(mapping)) return(if (length(mapping) == 2L) pair(mapping[[1L]], mapping[[2L]]))
  if (is.null(names(mapping))) {
    return(if (is.character(mapping) && length(mapping) == 1L) pair(known, mapping))
  }
  if (is.atomic(mapping)) return(pair(names(mapping), mapping))
  if (is.list(mapping)) {
    pair(unlist(lapply(mapping, as.character)), rep(names(mapping), lengths(mapping)))
  }
}

#' @param x An io_table.
#' @param sectors,countries Functions from old labels to new ones.
#' @return An io_table.
#' @noRd
merge_nodes <- function(x, sectors, countries) {
  sector <- sectors(table_sectors(x))
  country <- countries(rep_len(x$country %||% NA, length(sector)))
  groups <- table_groups(country, sector)
  node <- rep(seq_along(groups), lengths(groups))[order(unlist(groups))]
  first <- vapply(groups, `[`, 0L, 1L)
  down <- function(values) if (!is.null(values)) sum_rows(as.matrix(values), node, length(groups))
  both <- function(values) if (!is.null(values)) t(down(t(down(values))))
  named <- function(values) if (!is.null(values)) `colnames<-`(down(values), colnames(values))
  # A description survives only where the sector is what it was.
  changed <- sector %in% sector[sector != table_sectors(x)]
  table <- io_table(
    both(x$flows), c(down(x$output)),
    inventories = c(down(x$inventories)), exports = c(down(x$exports)),
    imports = c(down(x$imports)), imported_flows = both(x$imported_flows),
    country = if (length(unique(country)) > 1L) country[first] else if_known(country[1L]),
    year = x$year, sector = sector[first],
    description = if (!is.null(x$description)) ifelse(changed, sector, x$description)[first],
    final_demand = named(x[["final_demand"]]), value_added = c(down(x[["value_added"]])),
    other_rows = named(x[["other_rows"]]), industry_output = c(down(x[["industry_output"]]))
  )
  table <- with_doubts(table, x)
  if (!is_world(table)) return(table)
  if (!is.null(x[["final_buyer"]])) table$final_buyer <- countries(x$final_buyer)
  for (field in intersect(c("final_use", "final_inventories"), names(x))) {
    table[[field]] <- t(rowsum(t(down(x[[field]])), countries(colnames(x[[field]])), FALSE))
  }
  table
}
