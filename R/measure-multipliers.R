#' Multipliers of output, value added, jobs or emissions
#'
#' How much of something the whole economy adds for one unit of final demand for a sector's product:
#' `(v / output) %*% L`, where `v` holds the amounts by sector and `L` is the [leontief_inverse()].
#' Some offices call these the Type I effects, and keep the word multiplier for `score / direct`.
#'
#' A sector without output is `flagged`. Its output multiplier is 1, and any other is 0.
#'
#' @param of What to count:
#'   * `"output"` or `"value_added"`;
#'   * the label of one of the table's `other_rows`, such as `"Compensation of employees"`;
#'   * a numeric vector with the amount of each sector, such as jobs or emissions, matched by name;
#'   * for a panel, a list of such vectors, named like its tables.
#' @inheritParams upstreamness
#' @return A [rankinf_result] like that of [upstreamness()], with a column `direct`: `v / output`.
#' @references Miller and Blair (2009). Input-Output Analysis, second edition, chapter 6. Cambridge
#'   University Press.
#' @family measures of an economy
#' @examples
#' usa <- wiod_usa[["USA_2014"]]
#' multipliers(usa)
#' multipliers(usa, of = "value_added")
#'
#' # Thousands of jobs for a million dollars, from totals and an older table
#' nowcast <- as_totals(usa, prior = wiod_usa[["USA_2009"]])
#' multipliers(nowcast, of = "Persons engaged", interval = "likely")
#' @export
multipliers <- function(x, of = "output", method = "auto", ...,
                        rank = NULL, interval = "none", level = 0.9, tol = 1e-10) {
  check_amounts_fit(x, of)
  run_measure(
    check_economy(x, ...), list(...), function(known, flows) multipliers_system(known, flows, of),
    method_settings(method, rank, interval, level, tol),
    function(system, settings) {
      c(solve_influence(system, settings), list(columns = list(direct = full_rhs(system))))
    },
    stackable = identical(of, "output")
  )
}

#' @inherit node_influence_system
#' @inheritParams multipliers
#' @param measure String: the measure that asks for it.
#' @noRd
multipliers_system <- function(known, flows, of = "output", measure = "multipliers") {
  output <- buyer_output(known)
  direct <- if (identical(of, "output")) 1 else sector_amounts(known, of) * reciprocal(output)
  per_output_system(
    measure, known, op_scale(op_transpose(flows), left = reciprocal(output)),
    list(of = if (is.character(of)) of else "the amounts given"), direct,
    flagged = output <= 0, cautions = purchases_caution(flows$sums$cols, output)
  )
}

#' Refuse one vector of amounts for many tables, as it can be right for only one of them
#' @inheritParams multipliers
#' @return Nothing.
#' @noRd
check_amounts_fit <- function(x, of) {
  if (is_panel(x) && length(x) > 1L && !is.character(of) && !identical(class(of), "list")) {
    abort(
      "argument", "For a panel, `of` needs amounts for each table. Give a list of vectors named ",
      "like the tables (", name_some(names(x), 2L), ")."
    )
  }
}

#' @param known An economy.
#' @inheritParams multipliers
#' @return Double vector: the amount of each sector.
#' @noRd
sector_amounts <- function(known, of) {
  if (identical(class(of), "list")) {
    of <- of[[table_name(known)]] %||% abort(
      "names", "`of` is a list, but has no amounts for the table ", name_some(table_name(known)),
      ". Name each vector like its table."
    )
  }
  if (!is.character(of)) return(by_node(of, known, "of", negative = TRUE))
  amounts <- kept_account(known, check_string(of, "of"))
  if (anyNA(amounts)) {
    abort(
      "value", "The row ", name_some(of), " has no number for ",
      name_some(node_labels(known)[is.na(amounts)]), in_table(known),
      ". Fill the gaps, and give the amounts as `of`."
    )
  }
  by_node(amounts, known, "of", negative = TRUE)
}

#' @param known An economy.
#' @param label String.
#' @return Double vector: its value added, or the one of its other rows that has this label.
#' @noRd
kept_account <- function(known, label) {
  accounts <- cbind(value_added = known[["value_added"]], known[["other_rows"]])
  labels <- as.character(colnames(accounts))
  found <- which(labels == label)
  if (!length(found)) found <- which(label_key(labels) == label_key(label))
  if (length(found)) return(accounts[, found[1L]])
  abort(
    "unknown", "There is no account ", name_some(label), in_table(known), ". `of` may be ",
    name_some(c("output", labels), 20L), ", or a vector with the amount of each sector."
  )
}
