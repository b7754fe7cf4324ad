# A model is the set of matrices that a method cannot tell apart:
# A = fixed + diag(left) M diag(right), where M is not negative, is zero in the closed cells, and
# has the row sums `amount` and the column sums `capacity`.

#' @param amount Double vector.
#' @param capacity Double vector, or `NULL` if it is not known.
#' @param left,right One double, or one for each node.
#' @param fixed A `rankinf_operator`, or `NULL`.
#' @param cells List of `from` and `to`: the closed cells.
#' @param sums List of two double vectors: the totals of which `amount` and `capacity` are what is
#'   left, and whose rounding they carry.
#' @return A model: a list of these, with `closed` as compressed rows.
#' @noRd
new_model <- function(amount, capacity, left = 1, right = 1, fixed = NULL,
                      cells = list(from = integer(), to = integer()),
                      sums = list(amount, capacity)) {
  list(
    amount = amount, doubt = 1e-14 * sums[[1L]] * (amount > 0),
    capacity = if (!is.null(capacity)) capacity + 1e-13 * sums[[2L]] * (capacity > 0),
    left = left, right = right, fixed = fixed,
    closed = cells_by_row(cells$from, cells$to, length(amount))
  )
}

#' @param op A `rankinf_operator` without negative entries.
#' @return The model of its row and column sums.
#' @noRd
sums_model <- function(op) new_model(op_row_sums(op), op_col_sums(op))

#' @param system A system that holds `known`.
#' @param method String: a method that works from totals.
#' @return The model of what that method is given.
#' @noRd
system_model <- function(system, method) {
  op <- system$operator
  model <- if (inherits(system$known, "rankinf_totals")) totals_model(op) else sums_model(op)
  if (method == "rank1_rows" && length(model$right) == 1L) model["capacity"] <- list(NULL)
  model
}

#' @param op The operator that a measure made of totals.
#' @return The model of all flows with those totals.
#' @noRd
totals_model <- function(op) {
  if (inherits(op, "sum_operator")) {
    model <- totals_model(op$parts[[1L]])
    model$fixed <- Reduce(op_add, c(op$parts[2L], if (!is.null(model$fixed)) list(model$fixed)))
    return(model)
  }
  turn <- if (op$transposed) rev else identity
  sides <- turn(c("rows", "cols"))
  sums <- lapply(sides, function(side) op$sums[[side]])
  if (is.null(sums[[1L]])) {
    abort(
      "unknown", "Totals do not say what is left of each diet without cannibalism, so there is no ",
      "interval. Give the diagonal to totals() as `known`, or `loops = FALSE`."
    )
  }
  if (!inherits(op, "fitted_operator")) return(new_model(sums[[1L]], sums[[2L]], op$left, op$right))
  ends <- turn(list(op$cells$from, op$cells$to))
  new_model(
    op$open[[sides[1L]]], op$open[[sides[2L]]], op$left, op$right, observed_part(op),
    list(from = ends[[1L]], to = ends[[2L]]), sums
  )
}

#' @param model A model.
#' @param v Double vector, finite.
#' @return Double vector: the largest that each entry of `A v` can be, or a little more.
#' @noRd
largest_product <- function(model, v) {
  capacity <- model$capacity %||% rep(2 * max(model$amount), length(v))
  open <- cpp_knapsacks(model$closed, model$amount, model$doubt, capacity, model$right * v)
  model$left * open + if (is.null(model$fixed)) 0 else op_multiply(model$fixed, v)
}
