# Entries of (I - A)^-1: a few columns by solving for them, and many by inverting the whole matrix.

# The most nodes for which the whole inverse is formed. It takes three matrices of 800 MB.
whole_inverse_limit <- 10000L

#' The whole inverse, with its certificate
#'
#' The error is `(I - A)^-1` times the residual, which gives two bounds in each column. One is the
#' largest influence under `|A|` times the largest residual. The core's own weighs each residual by
#' the largest entry that it can meet. That is far smaller for the Leontief inverse of a large
#' table, in which a few sectors supply all others and so have a huge influence.
#' @param system A system.
#' @param settings List with `tol`.
#' @return List of `entries`, and `error`: for each column, a bound relative to its diagonal entry.
#'   `NULL` if that is above `tol`, as it can be where flows span many orders of size.
#' @noRd
exact_inverse <- function(system, settings) {
  op <- op_prepare(system$operator)
  influence <- largest_influence(system, op_abs(op))
  # Only a finite influence proves that the inverse is the sum of the series.
  if (!is.finite(influence)) return(NULL)
  fit <- cpp_inverse(op_native(op), has_tuned_blas(), thread_count())
  error <- pmin(influence * fit$residual, fit$error) / abs(base::diag(fit$entries))
  if (isTRUE(max(error) <= settings$tol)) list(entries = fit$entries, error = error)
}

#' Invert the whole matrix if that is quicker than solving for each line
#' @param system A system.
#' @param settings What `method_settings()` returns, with the method resolved.
#' @param lines Number: how many rows or columns of the inverse are wanted.
#' @return What `exact_inverse()` returns, if the method can give it and it is the quicker way.
#' @noRd
whole_inverse <- function(system, settings, lines) {
  op <- system$operator
  invert <- find_method(settings$method)$jobs$whole
  if (is.null(invert) || op$n == 0L || op$n > whole_inverse_limit) return(NULL)
  # In units of one entry of a sparse product: a dense one takes a quarter as long for each cell, a
  # certified solution about 60 products, and the inverse with its check about n^3 / 8.
  product <- if (is.list(op[["flows"]])) length(op$flows$i) + 5 * op$n else op$n^2 / 4
  if (lines * 60 * product > op$n^3 / 8) invert(system, settings)
}

#' @param op A `rankinf_operator`.
#' @return A base matrix: `A` in full, unless it is too large.
#' @noRd
all_entries <- function(op) {
  if (op$n > whole_inverse_limit) {
    abort(
      "limit", "This needs a dense matrix, and ", count_of(op$n, "node"), " are more than ",
      format_count(whole_inverse_limit), ". Merge nodes, or take a part of the network."
    )
  }
  if (op$n == 0L) base::diag(0) else op_dense(op)
}

# Lines are found in batches of at most this many entries (64 MB), since solving for a batch needs
# several matrices of its size.
batch_entries <- 2^23

#' Split rows or columns into batches that fit in memory
#' @param count Integer: how many lines are wanted.
#' @param n Integer: the length of each.
#' @return List of integer vectors that together count to `count`.
#' @noRd
line_batches <- function(count, n) {
  unname(split(seq_len(count), (seq_len(count) - 1L) %/% max(1, batch_entries %/% n)))
}

#' @param n Integer: the number of nodes.
#' @param nodes Integer vector of positions.
#' @return Double matrix: those columns of the identity.
#' @noRd
unit_columns <- function(n, nodes) {
  replace(matrix(0, n, length(nodes)), cbind(nodes, seq_along(nodes)), 1)
}

#' The diagonal of `(I - A)^-1`, which counts the walks from each node back to itself
#' @param system A system whose series is known to converge.
#' @param settings What `method_settings()` returns, with the method resolved.
#' @param nodes Integer vector of positions.
#' @return List of `value`, with an entry for each of `nodes`, and `error`: one relative bound on
#'   the error of the solver.
#' @noRd
inverse_diagonal <- function(system, settings, nodes = seq_len(system$operator$n)) {
  if (!length(nodes)) return(list(value = numeric(), error = 0))
  low_rank <- find_method(settings$method)$jobs$inverse
  if (!is.null(low_rank)) {
    return(list(value = cpp_low_rank_diagonal(low_rank(system, settings))[nodes], error = 0))
  }
  if (settings$method == "exact" && is.list(system$operator[["flows"]])) {
    return(diagonal_on_cycles(system, settings, nodes))
  }
  solved_diagonal(system, settings, nodes)
}

#' The diagonal of the inverse of a sparse matrix, by solving only for nodes on cycles
#'
#' A walk that returns stays within one strong component, so nodes on no cycle need no solution.
#' @inherit inverse_diagonal
#' @noRd
diagonal_on_cycles <- function(system, settings, nodes) {
  op <- op_prepare(system$operator)
  member <- cpp_components(op_native(op), thread_count())$member
  value <- 1 / (1 - op_diagonal(op)[nodes])
  cyclic <- which(tabulate(member)[member] > 1L & member %in% member[nodes])
  if (!length(cyclic)) return(list(value = value, error = sum_rounding * max(abs(value))))
  known <- new_known(list(n = length(cyclic), nodes = node_labels(system$known)[cyclic]), NULL)
  part <- op_part(op, cyclic)
  place <- match(nodes, cyclic)
  found <- solved_diagonal(new_system(system$measure, known, part), settings, place[!is.na(place)])
  list(value = replace(value, !is.na(place), found$value), error = found$error)
}

#' The diagonal of the inverse, from the whole of it or from one solution for each node
#' @inherit inverse_diagonal
#' @noRd
solved_diagonal <- function(system, settings, nodes) {
  whole <- whole_inverse(system, settings, length(nodes))
  if (!is.null(whole)) {
    return(list(value = base::diag(whole$entries)[nodes], error = max(whole$error[nodes])))
  }
  op <- op_prepare(system$operator)
  found <- lapply(line_batches(length(nodes), op$n), function(batch) {
    report_progress("nodes", batch[1L] - 1L, length(nodes))
    fit <- solve_indirect(related_system(system, op, unit_columns(op$n, nodes[batch])), settings)
    value <- 1 + fit$indirect[cbind(nodes[batch], seq_along(batch))]
    # The error is certified as a share of the largest entry of each column.
    largest <- 1 + apply(abs(fit$indirect), 2L, max)
    list(value = value, error = max(0, fit$details$certified_error * largest / abs(value)))
  })
  list(value = unlist(cpp_field(found, "value")), error = max(unlist(cpp_field(found, "error"))))
}
