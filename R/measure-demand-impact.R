#' What a change in demand does to each sector, and footprints
#'
#' The output, value added, jobs or emissions that some final demand brings about in each sector:
#' `(v / output) * (L %*% demand)`, where `v` holds the amounts by sector and `L` is the
#' [leontief_inverse()]. The sum of the scores is the effect on the whole economy.
#'
#' Prices and recipes are taken as fixed, and every sector as able to make what is asked of it. The
#' flows should be domestic: if they include imported inputs, so does the impact. Demand for a
#' sector without output draws no inputs, and earns a warning.
#'
#' A fall in demand gives negative scores. To rank the largest losses first, use
#' `top_nodes(result, decreasing = FALSE)`.
#'
#' @section Footprints:
#' With the label of a final use as `demand`, the sum of the scores is the footprint of that use,
#' such as the emissions that serve exports. The footprints of all final uses add up to the total of
#' the account, provided that each sector's sales and final uses add up to its output. If they
#' exceed it by over 1% in all, a warning says so. Leave out `households` for a footprint, as their
#' spending is one of the final uses.
#'
#' @section Intervals:
#' Bounds are for each sector by itself. The ends of likely intervals do not add up to an interval
#' for the total; for demand on one sector, [multipliers()] gives that.
#'
#' @inheritSection multipliers Households
#' @param demand The change in final demand, in the unit of the table:
#'   * a numeric vector of any sign, matched by name. Sectors that it leaves out get 0;
#'   * a data frame of two columns: the sector and the amount;
#'   * the labels of one or more columns of the table's `final_demand`, which are added up; or
#'     `"exports"` or `"inventories"`;
#'   * for a panel, any of these for all tables, or a list of them named like the tables.
#' @param of What to count: one account as in [multipliers()], or several. Several are a character
#'   vector of labels, a named list of accounts, or a numeric matrix or data frame with a row for
#'   each sector and a named column for each account.
#' @inheritParams multipliers
#' @return A [rankinf_result] like that of [upstreamness()]. `score` is the sum of three columns:
#'   * `direct`, from making what is demanded;
#'   * `indirect`, from making its inputs, their inputs, and so on;
#'   * `induced`, from the spending of the wages. It is 0 without `households`.
#'
#'   With several accounts, each has its own run of rows, and the factor `account` says which.
#'   Their units differ, so printing and [top_nodes()] rank each by itself.
#' @inherit multipliers references
#' @family measures of an economy
#' @examples
#' usa <- wiod_usa[["USA_2014"]]
#' cars <- demand_impact(usa, c(C29 = 100))
#' cars
#' sum(cars$score)
#'
#' # The value added and the jobs that serve exports
#' footprints <- demand_impact(usa, "exports", of = c("value_added", "Persons engaged"))
#' aggregate(score ~ account, footprints, sum)
#' top_nodes(footprints, 2)
#'
#' # From totals and an older table
#' nowcast <- as_totals(usa, prior = wiod_usa[["USA_2009"]])
#' demand_impact(nowcast, c(C29 = 100), interval = "likely")
#' @export
demand_impact <- function(x, demand, of = "output", households = NULL, method = "auto", ...,
                          rank = NULL, interval = "none", level = 0.9, tol = 1e-10) {
  check_economy(x, ...)
  if (missing(demand)) {
    abort("argument", "`demand` is needed: amounts by sector, or the label of a final use.")
  }
  accounts <- several_accounts(x, of)
  for (account in accounts %||% list(of)) check_amounts_fit(x, account)
  households <- check_households(x, households)
  system_of <- function(known, flows) {
    with_households(demand_system(known, flows, demand, names(accounts) %||% of), households)
  }
  solver <- function(system, settings) {
    impacts <- solve_demand(system, settings, accounts %||% list(of))
    c(impacts, list(cases = names(accounts), case_column = "account"))
  }
  settings <- method_settings(method, rank, interval, level, tol)
  result <- run_measure(
    x, list(...), system_of, settings, certifying(solver),
    by_draws = if (is.null(households)) draws_are_quick else interval == "likely"
  )
  warn_spent_twice(result)
  report_households(result, households)
}

#' Tell several accounts in `of` from one account that is given for each table
#' @inheritParams demand_impact
#' @return Named list with each account as [multipliers()] would take it; `NULL` if `of` is one.
#' @noRd
several_accounts <- function(x, of) {
  if (length(dim(of)) == 2L && min(dim(of)) > 1L) {
    of <- account_vectors(of, "of")
  } else if (is_plain_list(of)) {
    if (names_tables(of, x)) return(NULL)
  } else if (!is.character(of) || length(of) < 2L) {
    return(NULL)
  }
  named_accounts(of)
}

#' Whether a list is named by the tables of the input, and not by accounts
#' @inheritParams demand_impact
#' @return `TRUE` if the list `of` has an entry for some table of `x`, and so is one account.
#' @noRd
names_tables <- function(of, x) {
  tables <- map_inputs(x, function(one) if (inherits(one, "rankinf_known")) table_name(one))
  any(names(of) %in% setdiff(unlist(tables), ""))
}

#' @param of List or character vector of accounts.
#' @return It as a list in which each has a name. A label needs no other name than itself.
#' @noRd
named_accounts <- function(of) {
  if (!length(of)) abort("argument", "`of` is empty. Name at least one account.")
  names <- names(of) %||% character(length(of))
  labelled <- !nzchar(names) & vapply(of, is.character, NA) & lengths(of) == 1L
  names[labelled] <- unlist(of[labelled])
  if (anyNA(names) || !all(nzchar(names)) || anyDuplicated(names)) {
    abort("names", "Each account in `of` needs a name of its own, as in list(jobs = , CO2 = ).")
  }
  stats::setNames(as.list(of), names)
}

#' @inherit node_influence_system
#' @inheritParams demand_impact
#' @return The system whose solution is the output that `demand` calls for.
#' @noRd
demand_system <- function(known, flows, demand, of) {
  output <- buyer_output(known)
  amounts <- sector_amounts(known, demand, "demand", absent = 0, final_uses(known))
  per_output_system(
    "demand_impact", known, op_scale(flows, right = reciprocal(output)),
    list(demand = amounts_label(known, demand, "demand"), of = amounts_label(known, of, "of")),
    amounts, flagged = output <= 0,
    cautions = c(
      purchases_caution(flows$sums$cols, output),
      empty_shock_caution(amounts, output, "demand", "It draws no inputs from the others."),
      uses_caution(known, if (is.character(for_table(known, demand, "demand"))) flows$sums$rows)
    )
  )
}

# Sales and final uses that exceed output by more than this share are no matter of rounding.
largest_excess_use <- 0.01

#' Prepare the warning for sales and final uses that exceed output
#'
#' Uses that exceed output include imports, and a footprint would count those as made at home.
#' @param known An economy.
#' @param sales Double vector: the intermediate sales of each sector; `NULL` for no check.
#' @return `cautions`, as in `new_system()`.
#' @noRd
uses_caution <- function(known, sales) {
  uses <- known[["final_demand"]]
  used <- if (!is.null(uses)) sales + base::rowSums(uses, na.rm = TRUE)
  limit <- (1 + largest_excess_use) * known$output
  text <- function(nodes) {
    paste0(
      "Sales and final uses add up to more than output for ", name_some(nodes), ", so they ",
      "probably include imports. The impact counts those as made at home. For a domestic ",
      "footprint, use a table of domestic flows."
    )
  }
  nodes <- if (isTRUE(sum(used) > sum(limit))) which(used > limit)
  list(uses = list(nodes = nodes, text = text))
}

#' @inherit solve_influence
#' @param accounts List of what to count, each as `of` in [multipliers()].
#' @return Like `solve_influence()`, with the accounts end to end, and the parts as `columns`.
#' @noRd
solve_demand <- function(system, settings, accounts) {
  known <- system$known
  per_unit <- lapply(accounts, function(of) rep_len(per_unit_of_output(known, of), known$n))
  per_unit <- unlist(per_unit, use.names = FALSE)
  output <- solve_with_households(system, settings, enters = "spending", leaves = "wages")
  parts <- list(
    direct = system$rhs, indirect = output$score - output$induced - system$rhs,
    induced = output$induced
  )
  impact <- quantity_times(output, known_quantity(per_unit))
  if (!all(is.finite(impact$score))) abort_overflow(system)
  c(impact, list(details = output$details, columns = lapply(parts, `*`, per_unit)))
}

#' @param result A result of [demand_impact()].
#' @return Nothing; warns if its demand is the account that households spend again.
#' @noRd
warn_spent_twice <- function(result) {
  labels <- lapply(result_about(result)$parameters[c("demand", "spending")], as.character)
  twice <- setdiff(labels[[2L]][label_key(labels[[2L]]) %in% label_key(labels[[1L]])], unlabelled)
  if (length(twice)) {
    warn(
      "households", name_some(twice), " is both the demand and what households spend their wages ",
      "on, so it counts twice. For its footprint, leave out `households`."
    )
  }
}
