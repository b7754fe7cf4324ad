# How published numbers were rounded, judged from their digits, and what that can explain.

# A few round numbers may be round by chance. It takes this many different ones to conclude that a
# set was rounded to tens or more, or to a number of significant digits.
least_round_numbers <- 8L

#' @param values Double vector; it may hold `NA`.
#' @return Number: the largest power of ten of which all are multiples, or 0 if there is none.
#' @noRd
rounding_unit <- function(values) {
  values <- unique(values[!is.na(values) & values != 0])
  if (!length(values)) return(0)
  # From billions down to six decimals.
  for (decimals in seq(if (length(values) < least_round_numbers) 0L else -9L, 6L)) {
    if (all(values == round(values, decimals))) return(10^-decimals)
  }
  0
}

#' @param values,like Double vectors: numbers, and those whose digits show how they were rounded.
#' @return Double vector: the most by which rounding can have moved each of `values`.
#' @noRd
rounding_error <- function(values, like = values) {
  like <- unique(like[!is.na(like)])
  digits <- if (length(like) >= least_round_numbers) {
    Find(function(count) all(abs(like - signif(like, count)) <= sum_rounding * abs(like)), 2:7)
  }
  last_digit <- if (is.null(digits)) 0 * values else 10^(floor(log10(abs(values))) + 1 - digits)
  pmax(rounding_unit(like), last_digit, na.rm = TRUE) / 2
}

#' @param x A `rankinf_totals`.
#' @param gaps What `split_totals()` returns for it.
#' @return List of `rows`, `cols`, `blocks` and `cells`: `rounding_error()` of those numbers.
#' @noRd
rounding_errors <- function(x, gaps = split_totals(x)) {
  errors <- lapply(c(gaps$total, list(cells = gaps$cells$weight)), rounding_error)
  # Columns that were rescaled by a trifle have lost their round digits, but the rows have not.
  if (!is.null(x$rows) && !is.null(x$cols)) {
    errors$cols <- pmax(errors$cols, rounding_error(x$cols, x$rows))
  }
  if (is.null(x[["groups"]])) errors$blocks <- sum(errors[["rows"]] %||% errors$cols)
  errors
}

#' What every refusal of totals that disagree says
#' @param gap,size Numbers: by how much they disagree, and the total of which that is part.
#' @param reach Number: the largest gap that rounding could cause.
#' @return A string of whole sentences.
#' @noRd
gap_advice <- function(gap, size, reach) {
  paste0(
    "The gap is ", format_number(gap, 3L), ", or ", format_percent(gap / abs(size)), ". ",
    if (gap <= reach) {
      "Rounding to the digits given could explain it; `balance = \"adjust\"` settles such gaps."
    } else {
      paste(
        "Rounding to the digits given could not explain it, so check the numbers;",
        "`balance = \"adjust\"` settles a gap with changes of up to `tolerance`."
      )
    }
  )
}
