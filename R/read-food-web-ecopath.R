# The table of groups that goes with an Ecopath diet matrix.

#' @param path String.
#' @param options Result of `edge_options()`.
#' @return List of `grid`, `rows` (those of the groups), `headings`, `groups`, `type` and `decimal`.
#' @noRd
read_ecopath_model <- function(path, options) {
  input <- open_input(check_string(path, "model"))
  grid <- read_grid(input, encoding = options$encoding)
  text <- grid_text(grid)
  keys <- label_key(text)
  is_group <- matrix(keys %in% c("group", "groupname", "name"), nrow(keys))
  header <- which(rowSums(is_group) > 0L & rowSums(keys == "type") > 0L)[1L]
  if (is.na(header)) abort_file(grid, "an Ecopath model needs the columns Group and Type.")
  groups <- text[, which.max(is_group[header, ])]
  column <- match("type", keys[header, ])
  rows <- which(seq_along(groups) > header & !label_key(groups) %in% c("", "total", "sum"))
  check_distinct(grid, groups[rows][duplicated(groups[rows])])
  # Types are below 4, so no mark in them sets off thousands.
  decimal <- if (any(grepl(",", text[rows, column], fixed = TRUE))) "," else "."
  type <- as.vector(grid_numbers(grid, rows, column, decimal, blank = NULL))
  bad <- which(type < 0 | (type > 1 & !type %in% 2:3))[1L]
  if (!is.na(bad)) {
    abort_file(grid, "a type is 2, 3, or from 0 to 1.", at = grid_place(grid, rows[bad], column))
  }
  list(
    grid = grid, rows = rows, headings = text[header, ], groups = groups[rows], type = type,
    decimal = options$decimal
  )
}

#' @param web A tally of diets.
#' @param model Result of `read_ecopath_model()`.
#' @param fleets Flag.
#' @return The tally, with `nonliving` and `autotrophy`, and with the fleets if wanted.
#' @noRd
apply_ecopath_model <- function(web, model, fleets) {
  groups <- which(model$type != 3)
  found <- groups[match_labels(web$nodes %||% sprintf("%d", seq_len(web$n)), model$groups[groups])]
  unmatched <- c(web$nodes[is.na(found)], model$groups[setdiff(groups, found)])
  if (anyNA(found) || length(unmatched)) {
    abort_file(
      model$grid, "the model and the diet matrix do not have the same groups: see ",
      name_some(unmatched), ".",
      kind = "names"
    )
  }
  type <- model$type[found]
  web$nonliving <- type == 2
  web$autotrophy <- ifelse(type < 1, type, 0)
  if (!length(web$weight)) web$weight <- rep(1, length(web$from))
  eaten <- bin_sums(web$weight, web$to, web$n) + (web$imports %||% 0)
  if (any(type == 0 & eaten == 0)) {
    warn(
      "value", "The consumers ", name_some(web$nodes[type == 0 & eaten == 0]), " have no diet, so ",
      "they count as basal."
    )
  }
  if (fleets) add_fleets(web, model, model$rows[found]) else web
}

#' @inheritParams apply_ecopath_model
#' @param rows Integer vector: the model's row for each node of the web.
#' @return The tally, with a node for each fleet, which eats what it lands and discards.
#' @noRd
add_fleets <- function(web, model, rows) {
  for (fleet in model$groups[model$type == 3]) {
    cols <- match(label_key(paste(fleet, c("", "disc"))), label_key(model$headings))
    if (is.na(cols[1L])) {
      abort_file(
        model$grid, "no column holds the landings of ", name_some(fleet), ".", kind = "names"
      )
    }
    catch <- rowSums(grid_flows(model$grid, rows, cols[!is.na(cols)], model$decimal))
    web$n <- web$n + 1L
    added <- list(
      from = which(catch > 0), to = rep(web$n, sum(catch > 0)), weight = catch[catch > 0],
      nodes = fleet, nonliving = FALSE, autotrophy = 0, imports = if (!is.null(web$imports)) 0
    )
    for (field in names(added)) web[[field]] <- c(web[[field]], added[[field]])
  }
  web
}
