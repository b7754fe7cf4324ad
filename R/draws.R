#' Draw plausible flows from totals
#'
#' Each draw is a whole table, web or network that meets all that is known: the totals, the known
#' flows, `links`, `group_flows` and `loops`. The draws scatter around the [fitted_flows()], about
#' as widely as true flows do. Give the list to any measure and its result to [rank_chances()], or
#' apply a function of your own with [lapply()].
#'
#' Each open cell of the fit is multiplied by a gamma variable with mean 1 and variance
#' `drift^2 / sqrt(share)`, and the whole is scaled back to the totals. `share` is the cell's flow
#' over the geometric mean of its two totals, so small flows vary more than large ones. `drift` says
#' how far the totals have moved from the prior; see [rankinf-intervals]. The table of last year
#' gives draws that are much alike, and no prior gives draws that differ widely.
#'
#' A total that was withheld varies too, and in an economy with a prior it stays within output. A
#' total that `balance = "adjust"` changed varies by about that change. Known flows, and the cells
#' that a prior makes negative, are the same in every draw.
#'
#' @section Limits:
#' * Without `links` or a `prior`, every pair of nodes has a flow. Economies are like that, but most
#'   graphs and webs are not, so their draws come with a warning. Even in an economy, such draws
#'   make a sector's sales to itself far too small, which `interval = "likely"` allows for.
#' * Withheld totals vary each by itself. If most are withheld, a shift in the whole economy is not
#'   drawn, and sums over all sectors vary too little.
#' * Draws are directed, and their flows are not whole numbers.
#' * A draw holds a number for each link, or without `links` for each pair of nodes. But a graph of
#'   over 400 nodes with a sparse prior and no `groups` stays sparse: each draw has the edges of the
#'   prior and a few new ones for each node.
#' * `nsim + 4` draws may hold `getOption("rankinf.max_cells")` numbers, by default 200 million or
#'   1.6 GB. A larger request is refused before any work is done.
#'
#' @param object [totals()], as from [as_totals()].
#' @param nsim Whole number: how many draws to make.
#' @param seed `NULL` to use R's random numbers as they stand, or a whole number for [set.seed()];
#'   the former state is then put back afterwards. A seed gives the same draws on any number of
#'   threads, and the first draws do not depend on `nsim`.
#' @param ... Must be empty.
#' @return A list with the names `draw_1`, `draw_2` and so on. It holds an [io_table()] for each
#'   draw of an economy, a [food_web()] for a web, and otherwise a network as from [as_network()].
#'   Each prints that it is a draw, and so does every result that is made of it. As for other
#'   methods of [stats::simulate()], the attribute `seed` says how to repeat the draws.
#' @family partial information
#' @examples
#' known <- as_totals(wiod_usa[["USA_2014"]], prior = wiod_usa[["USA_2009"]])
#' draws <- simulate(known, nsim = 100, seed = 1)
#' draws[[1]]
#' rank_chances(upstreamness(draws), n = 5)
#'
#' # A question of your own: how much metal goes into cars?
#' quantile(sapply(draws, function(table) as.matrix(table)["C24", "C29"]), c(0.05, 0.5, 0.95))
#' @importFrom stats simulate
#' @export
simulate.rankinf_totals <- function(object, nsim = 100, seed = NULL, ...) {
  check_dots_empty(...)
  x <- upgrade(object)
  nsim <- check_count(nsim, "nsim")
  if (!is.null(seed)) check_count(seed, "seed", min = -.Machine$integer.max)
  if (x$n == 0L) abort("value", "These totals have no nodes, so there are no flows to draw.")
  plan <- draw_plan(x, nsim, history_scale(x))
  if (draws_are_too_dense(x)) {
    warn(
      "dense", "These draws have a flow between every pair of nodes, as few graphs or webs do, so ",
      "their scores vary too little. Give totals() the `links` or a `prior`."
    )
  }
  start <- random_start(seed)
  draws <- lapply(drawn_flows(plan, seq_len(nsim), start$number), draw_wrapper(x))
  structure(draws, names = paste0("draw_", seq_len(nsim)), seed = start$state)
}

#' @export
simulate.rankinf_known <- function(object, nsim = 100, seed = NULL, ...) check_totals(object)

#' @export
simulate.io_panel <- simulate.rankinf_known

#' Take from R's generator the one number on which all draws depend
#' @inheritParams simulate.rankinf_totals
#' @return List of that integer, `number`, and of the `state` from which it came, in the form that
#'   `stats::simulate()` documents.
#' @noRd
random_start <- function(seed) {
  if (!exists(".Random.seed", globalenv(), inherits = FALSE)) stats::runif(1L)
  state <- before <- get(".Random.seed", globalenv())
  if (!is.null(seed)) {
    on.exit(list2env(list(.Random.seed = before), globalenv()))
    set.seed(seed)
    state <- structure(seed, kind = as.list(RNGkind()))
  }
  list(number = sample.int(.Machine$integer.max, 1L), state = state)
}

#' @param x A `rankinf_totals`.
#' @return `TRUE` if it is no economy, and nothing says where in most cells its flows lie.
#' @noRd
draws_are_too_dense <- function(x) {
  few_known <- 2 * NROW(x[["known"]]) < as.double(x$n)^2
  !is_economy(x) && !has_pattern(x) && few_known
}

# The fields of totals that are about flows. All others are about nodes, and pass to a draw.
flow_facts <- c(
  "format_version", "n", "nodes", "rows", "cols", "known", "loops", "groups", "group_flows",
  "links", "prior", "history", "adjustment", "signed", "estimate"
)

#' @param x A `rankinf_totals`.
#' @return Function from drawn flows, as they are stored, to the table, web or network with them.
#' @noRd
draw_wrapper <- function(x) {
  estimate <- paste(draw_phrase, estimate_phrase(x))
  model <- NULL
  if (is_economy(x)) {
    # Final demand is what sales leave of output, unless the totals hold the true final uses.
    doubted <- any(missing_sums(x)$rows) || !is.null(x[["adjustment"]])
    sales_vary <- doubted && is.null(x[["final_demand"]])
    return(function(flows) {
      flows <- flows_as_matrix(flows)
      if (is.null(model)) model <<- suppressMessages(table_with_flows(x, flows, estimate))
      if (!is.null(x$nodes)) dimnames(flows) <- dimnames(model$flows)
      table <- unclass(model)
      table$flows <- flows
      if (sales_vary) {
        table$final_demand[] <- x$output - scan_flows(stored_flows(flows), x, TRUE)$rows
      }
      `class<-`(table, class(model))
    })
  }
  facts <- c(unclass(x)[setdiff(names(x), flow_facts)], estimate = estimate)
  function(flows) {
    network <- new_network(flows, x$n, x$nodes, directed = TRUE)
    if (is.null(model)) {
      model <<- replace(network, names(facts), facts)
      if (!is.null(facts[["nonliving"]])) model <<- food_web(model)
    }
    replace(model, names(network), unclass(network))
  }
}
