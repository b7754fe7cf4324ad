#' A function of a matrix, held without its entries
#'
#' What [resolvent()], [leontief_inverse()], [matrix_function()] and [fitted_flows()] return. It
#' has `dim()`, `dimnames()`, `[`, `%*%` from either side, `t()`, `diag()`, `rowSums()`,
#' `colSums()` and `as.matrix()`. For other arithmetic, use `as.matrix(x)`.
#'
#' Under the rank-1 methods it stores two vectors. An exact inverse stores the network, and solves
#' for the columns that are asked for; if they are many, it inverts the whole matrix, which is
#' quicker for up to 10,000 nodes. Either way, each entry is certified to `tol` times the largest
#' in its column. [fitted_flows()] stores the totals and fits them at each use, so take all the
#' entries that you need in one call. Only an exact matrix function stores its entries.
#'
#' Sums and products take one solution each. The diagonal of an exact inverse takes one for each
#' node that lies on a cycle.
#'
#' @slot parts A list, for internal use.
#' @param x,y A `rankinf_matrix`, or in `%*%` one of them a numeric vector or matrix.
#' @param object A `rankinf_matrix`.
#' @param i,j Rows and columns, by position, name or flag. A two-column matrix `i` picks cells.
#' @param drop Flag: whether one row or column becomes a vector.
#' @param names Flag: whether the diagonal has the names of the nodes.
#' @param na.rm,dims,nrow,ncol,... Not used.
#' @return `t()` returns a `rankinf_matrix`. The others return base R matrices or vectors.
#' @examples
#' g <- resolvent(matrix(c(0.1, 0.3, 0.4, 0.2), 2))
#' dim(g)
#' g[1, 2]
#' g %*% c(1, 1)
#' colSums(g)
#' diag(g)
#' @name rankinf_matrix
#' @aliases rankinf_matrix-class [,rankinf_matrix-method [,rankinf_matrix,ANY,ANY,ANY-method
#' @importFrom methods new setClass setMethod show
#' @exportClass rankinf_matrix
NULL

# An S4 class, because `%*%` has no S3 dispatch before R 4.3. Its one slot is plain data.
setClass("rankinf_matrix", slots = c(parts = "list"))

#' @param form A list whose class has a method for `form_multiplier()`: how the matrix is held.
#' @param known A `rankinf_known`.
#' @param title String, for printing.
#' @param settings List with the strings `method` and `basis`, for printing.
#' @return A `rankinf_matrix`.
#' @noRd
new_matrix <- function(form, known, title, settings) {
  settings <- estimate_heading(settings, known)
  parts <- list(
    format_version = current_format, n = known$n, nodes = known$nodes, title = title,
    method = settings$method, basis = settings$basis, form = form
  )
  new("rankinf_matrix", parts = with_doubts(parts, list(doubts = known[["doubts"]])))
}

#' @param x A `rankinf_matrix`.
#' @return Its parts, a list.
#' @noRd
matrix_parts <- function(x) upgrade_matrix(upgrade(x@parts))

#' @rdname rankinf_matrix
#' @export
setMethod("dim", "rankinf_matrix", function(x) rep(matrix_parts(x)$n, 2L))

#' @rdname rankinf_matrix
#' @export
setMethod("dimnames", "rankinf_matrix", function(x) {
  nodes <- matrix_parts(x)$nodes
  if (!is.null(nodes)) list(nodes, nodes)
})

#' @rdname rankinf_matrix
#' @export
setMethod("[", "rankinf_matrix", function(x, i, j, ..., drop = TRUE) {
  parts <- matrix_parts(x)
  if (nargs() - as.integer(!missing(drop)) == 2L && !missing(i)) return(matrix_cells(parts, i))
  rows <- if (missing(i)) seq_len(parts$n) else matrix_index(parts, i)
  cols <- if (missing(j)) seq_len(parts$n) else matrix_index(parts, j)
  if (as.double(length(rows)) * length(cols) > .Machine$integer.max) {
    abort(
      "limit", "That is ", format_count(length(rows)), " by ", format_count(length(cols)),
      " entries, too many to hold. Take fewer, or use %*%."
    )
  }
  block <- form_block(parts$form, parts$n, rows, cols)
  if (!is.null(parts$nodes)) dimnames(block) <- list(parts$nodes[rows], parts$nodes[cols])
  if (drop) block[, ] else block
})

#' @param parts What `matrix_parts()` returns.
#' @param index Positions, names or flags.
#' @return Integer vector of positions.
#' @noRd
matrix_index <- function(parts, index) {
  index <- plain_column(index)
  by_name <- is.character(index)
  positions <- if (by_name) match(index, node_labels(parts)) else seq_len(parts$n)[index]
  if (anyNA(positions)) {
    abort("names", "The index is outside the matrix, which has ", count_of(parts$n, "node"), ".")
  }
  positions
}

#' @param parts What `matrix_parts()` returns.
#' @param cells Should be a two-column matrix of rows and columns.
#' @return Double vector.
#' @noRd
matrix_cells <- function(parts, cells) {
  if (!is.matrix(cells) || ncol(cells) != 2L || (is.numeric(cells) && !isTRUE(all(cells >= 1)))) {
    abort("argument", "Index as x[i, j], or with a two-column matrix of positions or names.")
  }
  rows <- matrix_index(parts, cells[, 1L])
  cols <- matrix_index(parts, cells[, 2L])
  values <- numeric(length(rows))
  # The cells of several columns are cut from one block, as each block may have to solve or fit.
  batch <- (match(cols, unique(cols)) - 1L) %/% max(1, batch_entries %/% length(unique(rows)))
  for (same in split(seq_along(cols), batch)) {
    wanted <- list(rows = unique(rows[same]), cols = unique(cols[same]))
    block <- form_block(parts$form, parts$n, wanted$rows, wanted$cols)
    values[same] <- block[cbind(match(rows[same], wanted$rows), match(cols[same], wanted$cols))]
  }
  values
}

#' @rdname rankinf_matrix
#' @export
setMethod("%*%", c("rankinf_matrix", "ANY"), function(x, y) matrix_product(x, y, FALSE))

#' @rdname rankinf_matrix
#' @export
setMethod("%*%", c("ANY", "rankinf_matrix"), function(x, y) {
  t(matrix_product(y, if (is.null(dim(x))) x else t(Matrix::as.matrix(plain_column(x))), TRUE))
})

#' @rdname rankinf_matrix
#' @export
setMethod("%*%", c("rankinf_matrix", "rankinf_matrix"), function(x, y) x %*% as.matrix(y))

#' @param x A `rankinf_matrix`.
#' @param y Numeric vector or matrix.
#' @param transposed Flag: whether to multiply by the transpose of `x`.
#' @return A base matrix.
#' @noRd
matrix_product <- function(x, y, transposed) {
  parts <- matrix_parts(x)
  if (is.numeric(y)) y <- as_numbers(y, "The other side of %*%")
  if (is.numeric(y) || isS4(y)) y <- Matrix::as.matrix(y)
  if (!is.numeric(y) || !all(is.finite(y))) {
    abort("value", "The other side of %*% must be finite numbers.")
  }
  if (nrow(y) != parts$n) {
    abort("shape", "The other side of %*% has size ", nrow(y), ", not ", parts$n, ".")
  }
  product <- unname(y) + 0
  if (length(y)) product <- form_multiplier(parts$form, transposed)(product)
  names <- list(parts$nodes, colnames(y))
  dimnames(product) <- if (length(unlist(names))) names
  product
}

#' @rdname rankinf_matrix
#' @export
t.rankinf_matrix <- function(x) {
  parts <- matrix_parts(x)
  parts$form <- transposed_form(parts$form)
  new("rankinf_matrix", parts = parts)
}

# Base R's diag(), rowSums() and colSums() do not dispatch. These methods join the generics that the
# package methods derives from them, which are those that Matrix uses, and leave other calls alone.
# But a generic drops the class of an error in its argument, so our own code calls `base::` by name.

#' @rdname rankinf_matrix
#' @export
setMethod("diag", "rankinf_matrix", function(x, nrow, ncol, names = TRUE) {
  parts <- matrix_parts(x)
  stats::setNames(if (parts$n) form_diagonal(parts$form) else numeric(), if (names) parts$nodes)
})

# nolint start: object_name_linter. The generics name this argument.

#' @rdname rankinf_matrix
#' @export
setMethod("rowSums", "rankinf_matrix", function(x, na.rm = FALSE, dims = 1, ...) {
  matrix_product(x, rep(1, nrow(x)), FALSE)[, 1L]
})

#' @rdname rankinf_matrix
#' @export
setMethod("colSums", "rankinf_matrix", function(x, na.rm = FALSE, dims = 1, ...) {
  matrix_product(x, rep(1, nrow(x)), TRUE)[, 1L]
})

# nolint end

#' @rdname rankinf_matrix
#' @export
as.matrix.rankinf_matrix <- function(x, ...) x[, , drop = FALSE]

#' @rdname rankinf_matrix
#' @export
setMethod("show", "rankinf_matrix", function(object) {
  parts <- matrix_parts(object)
  cat(
    parts$title, if (inherits(parts$form, "transposed_form")) ", transposed", ": ",
    format_count(parts$n), " by ", format_count(parts$n), "\nMethod: ",
    parts$method, "\n", sprintf("%s\n", format_basis(parts$basis)), format_nodes(parts),
    sep = ""
  )
})
