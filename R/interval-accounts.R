# The doubt of totals that were filled within the accounts. ?rankinf-intervals gives the model.

# How far a 90% interval reaches, in the units of `accounts_doubt()`: for sales, for purchases, and
# for purchases where value added is known. The script experiments/any-prior.R prints them.
accounts_reach <- c(sales = 0.62, purchases = 0.42, purchases_net = 0.28)

# The error of a share grows with this power of the drift of output. It was chosen on tables from
# one to ten years apart, and of other economies.
drift_power <- 2 / 3

# A share of output near 1 is no more certain than one that is this far from it, as sectors also
# sell from stock.
least_share_gap <- 0.1

#' How far off the filled totals of one side may be
#'
#' What is uncertain is the share of its output that a sector sells or buys. A share near 0 or 1
#' moves less than one near a half, and all move more if output has shifted much since the prior.
#' @param x A `rankinf_totals` for which `fills_accounts()` holds.
#' @param side String: `"rows"` or `"cols"`.
#' @param sums Double vector: the totals of that side, as filled.
#' @return Double vector: the reach of a 90% interval, relative to each total.
#' @noRd
accounts_doubt <- function(x, side, sums) {
  share <- abs(sums) * reciprocal(side_outputs(x)[[side]])
  net <- !is.null(x[["value_added"]])
  kind <- if (side == "rows") "sales" else if (net) "purchases_net" else "purchases"
  spread <- sqrt((abs(1 - share) + least_share_gap) * reciprocal(share))
  accounts_reach[[kind]] * output_drift(x)^drift_power * spread
}

# The share of a sector's own growth, beside that of a typical sector, that counts in its drift.
own_growth_weight <- 0.5

# Shares change even where all outputs grow alike, as they do in accounts that were extrapolated. So
# every prior has this drift on top of what output shows.
unseen_drift <- 0.08

#' @inheritParams accounts_doubt
#' @return Double vector: by how much, in logarithms, output has shifted since the priors.
#' @noRd
output_drift <- function(x) {
  growth <- vapply(account_priors(x), function(prior) {
    logs <- log(side_outputs(x)$rows / side_outputs(prior)$rows)
    logs[!is.finite(logs)] <- NA
    logs - stats::median(logs, na.rm = TRUE)
  }, numeric(x$n))
  growth <- rowMeans(matrix(growth, x$n), na.rm = TRUE)
  typical <- stats::mad(growth, na.rm = TRUE)
  drift <- sqrt(typical^2 + (own_growth_weight * growth)^2 + unseen_drift^2)
  pmin(drift, largest_drift, na.rm = TRUE)
}
