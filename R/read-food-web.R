#' Read a food web from a file
#'
#' Reads the usual formats of ecological network analysis. The format is told from the content, and
#' the file may be compressed or resaved in any way that [rankinf-files] describes.
#'
#' @section Formats:
#' | `format` | Content |
#' |---|---|
#' | `"scor"` | SCOR. The compartments after the living ones are non-living; inputs are imports. |
#' | `"pajek"` | `.paj` or `.net`. An `ECO` partition marks the non-living and outside vertices. |
#' | `"matrix"` | An Ecopath diet matrix or a Web of Life matrix, in CSV or Excel. |
#' | `"edges"` | A list of links, with columns such as `resource` and `consumer`, in any order. |
#' | `"graphml"`, `"gml"` | As in [read_network()], with edges from prey to predator. |
#'
#' An RData or RDS file is searched for an object that [food_web()] takes.
#'
#' A matrix need not be square: rows and columns are matched by name, and an empty cell or `NA` is
#' zero. Nodes named Import or Input are not species, and their flows become the web's imports.
#' Nodes named Output, Export or Respiration are dropped.
#'
#' @section Ecopath models:
#' A diet matrix does not say which groups are detritus or partly producers. `model` names the table
#' of basic parameters that does, as Rpath writes it, with the columns `Group` and `Type`. Type 0 is
#' a consumer, 1 a producer, 2 detritus and 3 a fleet. A type between 0 and 1 is the share of its
#' intake that a group produces itself.
#'
#' @inheritParams read_network
#' @param path Path of a file.
#' @param nonliving Names of the non-living nodes, in place of those that the file marks.
#' @param model Path of an Ecopath table of groups that goes with a diet matrix.
#' @param fleets Whether to add the fleets of `model` as consumers of their landings and discards.
#' @param prey Whether the prey of a matrix are its `"rows"` or its `"columns"`. It must be given if
#'   the labels of the rows are headed "predator" or "consumer".
#' @param weights `NULL` uses the file's flows if it has any, and `NA` makes every link count the
#'   same. Or the name or position of the column of a list of links that holds the flows.
#' @param from,to Names or positions of the columns of a list of links that hold the resource and
#'   the consumer.
#' @param header Whether a list of links starts with column names. `NULL` detects it.
#' @param name Which web to read from an RData, SCOR or Pajek file that holds several.
#' @return A food web, as from [food_web()].
#' @examples
#' pond <- read_food_web(system.file("extdata", "pond.scor", package = "rankinf"))
#' pond
#' trophic_level(pond)
#' @family readers
#' @export
read_food_web <- function(path, nonliving = NULL, model = NULL, fleets = FALSE, prey = "rows",
                          weights = NULL, format = "auto", from = NULL, to = NULL, header = NULL,
                          name = NULL, sheet = NULL, sep = NULL, decimal = NULL, encoding = NULL) {
  options <- edge_options(NULL, weights, from, to, header, sep, decimal, encoding)
  check_choice(format, c("auto", "scor", "pajek", "matrix", "edges", "graphml", "gml"), "format")
  check_choice(prey, c("rows", "columns"), "prey")
  if (check_flag(fleets, "fleets") && is.null(model)) abort("argument", "`fleets` needs a `model`.")
  options$name <- if (!is.null(name)) check_string(name, "name")
  options$sheet <- sheet
  options$check_corner <- missing(prey)
  input <- open_input(path)
  if (input$kind %in% c("rdata", "rds")) {
    if (!is.null(c(model, weights))) {
      abort("argument", "`model` and `weights` do not apply to R data.")
    }
    return(food_web(saved_network(input, name), nonliving = nonliving))
  }
  web <- read_web_tally(table_source(input, options), format, prey, options)
  if (!is.null(model)) web <- apply_ecopath_model(web, read_ecopath_model(model, options), fleets)
  food_web(
    tally_network(web),
    nonliving = nonliving %||% web$nonliving, imports = web$imports, autotrophy = web$autotrophy
  )
}

#' @param source A source.
#' @param format,prey Strings, as in [read_food_web()].
#' @param options Result of `edge_options()`.
#' @return A tally of the species, with `nonliving` and `imports` if the file gives them.
#' @noRd
read_web_tally <- function(source, format, prey, options) {
  if (format == "auto") format <- detect_web_format(source, options)
  if (prey == "columns" && format != "matrix") {
    abort_file(source, "`prey` applies only to a matrix. Give `from` and `to`.", kind = "argument")
  }
  if (format == "scor") return(read_scor(source, options))
  if (format == "edges") options$format <- format
  web <- read_tally(source, format, options)
  if (!web$directed) {
    abort_file(source, "its links have no direction, so prey cannot be told from predators.")
  }
  if (all(c("type", "biomass") %in% label_key(web$nodes %||% ""))) {
    abort_file(source, "this is a table of groups. Give the diet matrix, and this as `model`.")
  }
  check_prey_side(source, web$corner, options)
  if (prey == "columns") web[c("from", "to")] <- web[c("to", "from")]
  drop_outside(web)
}

#' @inheritParams read_web_tally
#' @return A string.
#' @noRd
detect_web_format <- function(source, options) {
  if (looks_like_scor(source)) return("scor")
  format <- detect_network_format(source, options)
  plain <- format == "edges or mtx" && is.null(options$from)
  if (plain && looks_like_matrix(source, options, overlap = FALSE)) "matrix" else format
}

#' Turn the nodes that stand for the outside world into imports, or drop them
#' @param web A tally, perhaps with `eco` as from `pajek_eco()`.
#' @return A tally of the species.
#' @noRd
drop_outside <- function(web) {
  kind <- web$eco %||% compartment_kinds(web$nodes %||% character(web$n))
  species <- kind <= 2L
  if (!is.null(web$eco)) web$nonliving <- kind[species] == 2L
  if (all(species)) return(web)
  place <- replace(cumsum(species), !species, NA)
  weight <- if (length(web$weight)) web$weight else rep(1, length(web$from))
  inward <- kind[web$from] == 3L & species[web$to]
  if (any(inward)) {
    web$imports <- bin_sums(weight[inward], place[web$to[inward]], sum(species))
  }
  inner <- species[web$from] & species[web$to]
  web[c("from", "to", "weight", "n", "nodes")] <- list(
    place[web$from[inner]], place[web$to[inner]], weight[inner], sum(species),
    (web$nodes %||% sprintf("%d", seq_len(web$n)))[species]
  )
  web
}

#' Refuse to assume that prey are rows where the matrix says otherwise
#' @param source A source.
#' @param corner String or `NULL`: the heading of the row labels.
#' @param options Result of `edge_options()`, with the flag `check_corner`.
#' @noRd
check_prey_side <- function(source, corner, options) {
  if (options$check_corner && any(grepl("^(predator|consumer)", label_key(corner %||% "")))) {
    abort_file(
      source, "the rows are headed ", name_some(corner), ". Set `prey = \"columns\"` if they are ",
      "the predators, and `prey = \"rows\"` if not.",
      kind = "ambiguous"
    )
  }
}
