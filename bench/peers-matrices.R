# The jobs of peers.R on whole matrices, and on reading workbooks.

#' @param job Function from a label and an `io_table` to rows.
#' @return The rows for the real world table and for a generated one of the size of the next
#'   release.
on_tables <- function(job) {
  path <- real_path("wiod2013", "wiod11.rda")
  rbind(
    if (!is.null(path)) job("world table, n = 1,435", read_wiod(path)[[1L]]),
    job("dense, n = 2,464", dense_economy(2464))
  )
}

#' @param table An `io_table`.
#' @return Its input coefficients, as a user would build them.
input_shares <- function(table) {
  unname(table$flows) * rep(ifelse(table$output > 0, 1 / table$output, 0), each = table$n)
}

#' @param ours,theirs Entries of what `race()` returns, whose values are matrices.
#' @return Nothing, unless they differ by more than the tolerance times the largest entry.
check_agreement <- function(ours, theirs) {
  stopifnot(max(abs(ours$value - theirs$value)) < tolerance * max(abs(theirs$value)))
}

matrix_jobs <- list(
  inverse = function() {
    on_tables(function(label, table) {
      i_minus_a <- diag(table$n) - input_shares(table)
      times <- race(list(
        ours = function() as.matrix(leontief_inverse(table)),
        # Some generated sectors buy more than they produce.
        removal = function() suppressWarnings(removal_impact(table), classes = "rankinf_warning"),
        peer = function() solve(i_minus_a)
      ), 3L)
      check_agreement(times$ours, times$peer)
      label <- paste0(label, if (!rankinf:::has_tuned_blas()) ", reference BLAS")
      loss <- pmax(table$output, 0) * colSums(times$peer$value) / diag(times$peer$value)
      rbind(
        peer_row(paste("Whole inverse,", label), "solve()", times$ours, times$peer, NULL),
        peer_row(
          paste("Extraction of every sector,", label), "solve()", times$removal, times$peer, loss
        )
      )
    })
  },
  exponential = function() {
    on_tables(function(label, table) {
      a <- input_shares(table)
      times <- race(
        list(ours = function() as.matrix(matrix_function(a, exp)), peer = function() expm::expm(a)),
        2L
      )
      check_agreement(times$ours, times$peer)
      peer_row(paste("Matrix exponential,", label), "expm()", times$ours, times$peer, NULL)
    })
  },
  gap = function() {
    row <- function(label, x, a) {
      times <- race(list(
        ours = function() spectral_gap(x),
        peer = function() RSpectra::eigs(a, 2L, opts = list(tol = 1e-8, retvec = FALSE))$values
      ), 3L)
      moduli <- sort(Mod(times$peer$value))
      # On Amazon two components tie for the lead, and the peer finds only one of them.
      stopifnot(abs(times$ours$value - (1 - moduli[1L] / moduli[2L])) < 1e-5)
      peer_row(paste("Spectral gap,", label), "eigs()", times$ours, times$peer, NULL)
    }
    files <- if (!is.null(real_path())) graph_files[c("Slashdot", "Amazon", "Stanford")]
    rbind(
      on_tables(function(label, table) row(label, table, sales_shares(table))),
      do.call(rbind, unname(Map(function(name, file) {
        network <- suppressMessages(read_network(real_path("networks", file)))
        row(name, network, igraph::as_adjacency_matrix(igraph::as.igraph(network)))
      }, names(files), files)))
    )
  },
  workbooks = function() {
    do.call(rbind, lapply(if (!is.null(real_path())) c("USA", "RUS"), function(country) {
      path <- real_path("wiod2016", paste0(country, "_NIOT_nov16.xlsx"))
      times <- race(list(
        ours = function() read_wiod(path),
        peer = function() readxl::read_excel(path, "National IO-tables")
      ), 3L)
      peer_row(
        paste("`read_wiod()`,", basename(path)), "read_excel()", times$ours, times$peer, NULL
      )
    }))
  }
)
