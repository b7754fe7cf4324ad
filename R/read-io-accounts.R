# Patterns of the label keys that name each account, the preferred first.
io_roles <- list(
  output = paste0(
    "^(t007|t008|t018|p1|go|out|(total|gross|domestic)*(commodity|industry)?output",
    "(p1|atbasicprices)?|(total|gross)production|produktionswert|valorbrutodaprodu.*)$"
  ),
  inventories = c(
    "^(p52|f0300*|invnt|inven)$",
    "^(changes?in)?(private)?inventor|^changes?instocks|^stockchange|^varia.*estoque|^vorrats"
  ),
  exports = c(
    "^(p6|f0400*|expo|exp|totalexports?|exportstotal)$", "^export(?!.*(less|minus))|^ausfuhr"
  ),
  imports = c(
    "^(p7|f0500*|impo|(less)?totalimports?|importstotal)$",
    "^(less)?import(?!.*(dut|tax|tarif))|^einfuhr"
  ),
  use = "^(tu|t019)$"
)

#' @param grid A grid.
#' @param block A block.
#' @param want A request.
#' @return A list of io_tables: one, or the domestic tables that are asked of a world table.
#' @noRd
io_from_block <- function(grid, block, want) {
  margins <- io_margins(grid, block)
  grid$decimal <- grid[["decimal"]] %||% block_decimal(grid, block, margins)
  flows <- sector_rows(grid, block$rows, block$cols)
  roles <- c("output", "inventories", "exports", "imports")
  nodes <- split_nodes(block)
  if (!is.null(nodes$country)) roles <- "output"
  accounts <- lapply(stats::setNames(nm = roles), function(role) {
    find_account(grid, block, margins, role, want[[role]])
  })
  check_complete(grid, block, unlist(lapply(accounts, `[[`, "cols")))
  accounts$output <- accounts$output %||% final_total(grid, block, margins, flows)
  check_output(grid, block, flows, accounts$output)
  check_subtotal(grid, block, margins, flows, accounts$output$cols)
  common <- list(
    flows = flows, output = accounts$output$values, sector = nodes$sector,
    description = io_descriptions(grid, block), year = given_label(want, "year")
  )
  if (!is.null(nodes$country)) return(io_world(grid, block, margins, accounts, nodes, common, want))
  accounts <- settle_imports(grid, block, margins, accounts, want)
  report_block(grid, block, margins, accounts)
  list(do.call(io_table, c(common, lapply(accounts[-1L], `[[`, "values"), list(
    imported_flows = if (!is.null(block$imported)) sector_rows(grid, block$imported, block$cols),
    country = given_label(want, "country")
  ))))
}

#' @inheritParams io_from_block
#' @return List of `rows` and `cols`, those outside the flows that hold numbers. Each is a list of
#'   `index`, `text` (a matrix with their labels in each column), `keys` and `label`.
#' @noRd
io_margins <- function(grid, block) {
  rows <- block$rows[!is.na(block$rows)]
  margin <- function(index, text) {
    label <- vapply(seq_along(index), function(k) {
      found <- stats::na.omit(text[, k])
      c(rev(found[!looks_numeric(found)]), found, NA_character_)[1L]
    }, "")
    list(index = index, text = text, keys = label_key(sub(":\\s.*", "", text)), label = label)
  }
  below <- setdiff(seq_len(nrow(grid$text))[-seq_len(min(rows))], c(rows, block$imported))
  below <- below[rowSums(grid_is_number(grid, below, block$cols)) > 0]
  beside <- setdiff(seq_len(ncol(grid$text))[-seq_len(min(block$cols))], block$cols)
  beside <- beside[colSums(grid_is_number(grid, rows, beside)) > 0]
  list(
    rows = margin(below, t(grid_text(grid, below, seq_len(min(block$cols) - 1L)))),
    cols = margin(beside, grid_text(grid, seq_len(min(rows) - 1L), beside))
  )
}

#' @inheritParams io_from_block
#' @param margins As from `io_margins()`.
#' @return `"."` or `","`, from all the table's numbers.
#' @noRd
block_decimal <- function(grid, block, margins) {
  rows <- c(block$rows[!is.na(block$rows)], margins$rows$index)
  cols <- c(block$cols, margins$cols$index)
  text <- grid$text[rows, cols]
  typed <- which(!is.na(text))
  detect_decimal(text[typed], grid, function(k) {
    cell <- arrayInd(typed[k], c(length(rows), length(cols)))
    grid_place(grid, rows[cell[1L]], cols[cell[2L]])
  }, grid[["sep"]])
}

#' @param grid A grid.
#' @param rows,cols Integer vectors; a row that is `NA` is all zero.
#' @return Numeric matrix.
#' @noRd
sector_rows <- function(grid, rows, cols) {
  values <- matrix(0, length(rows), length(cols))
  values[!is.na(rows), ] <- grid_numbers(grid, rows[!is.na(rows)], cols)
  values
}

#' @param margin An element of `io_margins()`.
#' @param patterns Character vector, the preferred first.
#' @return Integer vector: the positions in `margin` with a label that fits the first that any fits.
#' @noRd
margin_matches <- function(margin, patterns) {
  for (pattern in patterns) {
    found <- unique(col(margin$text)[grepl(pattern, margin$keys, perl = TRUE)])
    if (length(found)) return(found)
  }
  integer()
}

#' @inheritParams block_decimal
#' @param role String: a name in `io_roles`.
#' @param given The user's label or range, `NA` or `NULL`.
#' @return An account, or `NULL`: a list of `values`, the `rows` or `cols` that gave them, and
#'   `from`, which says so.
#' @noRd
find_account <- function(grid, block, margins, role, given = NULL) {
  if (identical(given, NA)) return(NULL)
  range <- if (!is.null(given)) parse_range(given)
  if (!is.null(range)) return(account_in_range(grid, block, range, role, given))
  patterns <- if (is.null(given)) io_roles[[role]] else paste0("^", label_key(given), "(?<=.)$")
  cols <- margin_matches(margins$cols, patterns)
  # A row of imports is what each sector buys abroad, not the imports of its product.
  rows <- if (role == "output" || !is.null(given)) margin_matches(margins$rows, patterns)
  if (!is.null(given) && !length(c(cols, rows))) {
    abort_file(
      grid, "no row or column of numbers is labelled ", name_some(given), " for `", role,
      "`. There are ", name_some(c(margins$cols$label, margins$rows$label), 20L), ".",
      kind = "names"
    )
  }
  read_account(grid, block, margins, utils::tail(rows, 1L), cols, role)
}

#' @inheritParams find_account
#' @param row,cols Integer vectors, perhaps empty: positions in the margins.
#' @return An account, from the columns if there are any, or `NULL`.
#' @noRd
read_account <- function(grid, block, margins, row, cols, role) {
  account <- NULL
  if (length(row)) {
    index <- margins$rows$index[row]
    account <- list(
      values = c(grid_numbers(grid, index, block$cols)), rows = index,
      from = paste("row", name_some(margins$rows$label[row]))
    )
  }
  if (!length(cols)) return(account)
  # Trade comes in parts, such as goods and services, unless one of them is the total.
  totals <- cols[is_total_label(label_key(margins$cols$label[cols]))]
  if (length(totals)) cols <- totals
  if (length(totals) || role %in% c("output", "use")) cols <- max(cols)
  index <- margins$cols$index[cols]
  values <- rowSums(sector_rows(grid, block$rows, index))
  if (!is.null(account)) values[is.na(block$rows)] <- account$values[is.na(block$rows)]
  list(values = values, cols = index, from = paste("column", name_some(margins$cols$label[cols])))
}

#' @inheritParams find_account
#' @param range As from `parse_range()`.
#' @return An account.
#' @noRd
account_in_range <- function(grid, block, range, role, given) {
  if (!identical(sort(unname(lengths(range))), c(1L, length(block$cols))) ||
    !range_fits(grid, range)) {
    abort_file(
      grid, "`", role, "` must be one row or column of ", count_of(length(block$cols), "cell"),
      " within the table, not ", given, ".",
      kind = "shape"
    )
  }
  values <- c(grid_numbers(grid, range$rows, range$cols))
  if (length(range$rows) == 1L) return(list(values = values, rows = range$rows, from = given))
  # Sectors are in the order of the columns, which the rows need not share.
  list(values = values[rank(block$rows)], cols = range$cols, from = given)
}

#' Output, where nothing is called so: the last total, unless it is only the sum of the flows
#' @inheritParams block_decimal
#' @param flows Numeric matrix.
#' @return An account.
#' @noRd
final_total <- function(grid, block, margins, flows) {
  last <- lapply(margins, function(margin) {
    key <- label_key(margin$label)
    utils::tail(which(is_total_label(key) & !grepl("final|^tfu$|interm|port|added", key)), 1L)
  })
  by_column <- read_account(grid, block, margins, NULL, last$cols, "output")
  if (!is.null(by_column) && !adds_up(flows, by_column$values)) return(by_column)
  by_row <- read_account(grid, block, margins, last$rows, NULL, "output")
  if (!is.null(by_row) && !adds_up(t(flows), by_row$values)) return(by_row)
  abort_file(
    grid, "no row or column is labelled as output; the file may be truncated. Give its label or ",
    "range in `output`. Beside and below the flows are: ",
    name_some(c(margins$cols$label, margins$rows$label), 20L), "."
  )
}

#' @param flows Numeric matrix.
#' @param sums Numeric vector.
#' @return A flag: whether they are its row sums, but for rounding.
#' @noRd
adds_up <- function(flows, sums) {
  sum(abs(rowSums(flows) - sums)) <= 0.005 * sum(abs(sums)) + all(flows == round(flows)) *
    min(length(flows) / 4, 0.05 * sum(abs(sums)))
}

#' Output may be left empty only for a sector without flows
#' @inheritParams final_total
#' @param output An account.
#' @noRd
check_output <- function(grid, block, flows, output) {
  if (!is.null(parse_range(output$from))) return(invisible())
  if (is.null(output$cols)) {
    check_filled(grid, output$rows, block$cols[colSums(flows != 0) > 0])
  } else {
    check_filled(grid, block$rows[rowSums(flows != 0) > 0], output$cols)
  }
}

#' Warn if a total right after the flows is not their sum
#' @inheritParams final_total
#' @param output Integer: the column of output, or `NULL`.
#' @noRd
check_subtotal <- function(grid, block, margins, flows, output) {
  k <- which(margins$cols$index == max(block$cols) + 1L)
  key <- label_key(margins$cols$label[k])
  subtotal <- grepl("^(t001|(cpa)?total|(sub)?totalinterm.*|subtotal)$", key) &
    !margins$cols$index[k] %in% output
  if (!any(subtotal)) return(invisible())
  stated <- c(sector_rows(grid, block$rows, margins$cols$index[k]))
  if (!adds_up(flows, stated)) {
    warn(
      "totals", file_place(grid), ": the flows add up to ", format_number(sum(flows)),
      ", but the column ", name_some(margins$cols$label[k]), " to ", format_number(sum(stated)),
      ". Sectors may be missing, withheld or counted twice."
    )
  }
}

#' @inheritParams io_from_block
#' @inheritParams block_decimal
#' @param accounts Named list of accounts.
#' @return `accounts`, with imports positive, or derived where there is no column for them.
#' @noRd
settle_imports <- function(grid, block, margins, accounts, want) {
  if (!is.null(accounts$imports)) {
    if (sum(accounts$imports$values) < 0) accounts$imports$values <- -accounts$imports$values
  } else if (is.null(want$imports)) {
    accounts$imports <- if (is.null(block$imported)) {
      imports_from_use(find_account(grid, block, margins, "use"), accounts$output, block)
    } else {
      imports_from_rows(grid, block, margins, accounts)
    }
  }
  accounts
}

#' @param use,output Accounts; `use` may be `NULL`.
#' @param block A block.
#' @return An account of what is used beyond output, or `NULL` if the table is of domestic use.
#' @noRd
imports_from_use <- function(use, output, block) {
  gap <- (use$values - output$values) * !is.na(block$rows)
  if (sum(gap) > 0.001 * sum(output$values)) {
    list(values = gap, cols = use$cols, from = paste(use$from, "less output"))
  }
}

#' @inheritParams settle_imports
#' @return An account of imports net of re-exports and inventories, or `NULL`.
#' @noRd
imports_from_rows <- function(grid, block, margins, accounts) {
  use <- margins$cols$index[margin_matches(margins$cols, io_roles$use)]
  if (length(use) != 1L) return(NULL)
  less <- c(accounts$exports$cols, accounts$inventories$cols)
  values <- sector_rows(grid, block$imported, c(use, less))
  list(values = 2 * values[, 1L] - rowSums(values), cols = use, from = "the rows of imports")
}

#' @param block A block.
#' @return List of `sector` and, in a world table, `country`.
#' @noRd
split_nodes <- function(block) {
  labels <- sub("^((TTL|DOM)_[^:]*):\\s.*", "\\1", block$labels)
  labels <- sub("^(TTL|DOM)_", "", labels)
  pattern <- if (isTRUE(block$joined)) "^([^_]+)_(.+)$" else "^([A-Za-z]{2}[A-Za-z0-9]{0,3})_(.+)$"
  sector <- sub(pattern, "\\2", labels)
  world <- all(grepl(pattern, labels)) && anyDuplicated(sector) > 0L
  if (world) list(country = sub(pattern, "\\1", labels), sector = sector) else list(sector = labels)
}

#' @inheritParams io_from_block
#' @return Character vector: the longest other words to the left of the flows, or `NULL`.
#' @noRd
io_descriptions <- function(grid, block) {
  text <- grid$text[block$rows, seq_len(min(block$cols) - 1L), drop = FALSE]
  text <- cbind(text, ifelse(grepl(":\\s", block$labels), sub("^[^:]*:\\s+", "", block$labels), NA))
  width <- apply(text, 2L, function(words) {
    other <- !is.na(words) & !looks_numeric(words) & words != block$labels
    if (mean(other) > 0.5 && !isTRUE(block$joined)) mean(nchar(words[other])) else 0
  })
  if (max(width) > 0) ifelse(is.na(block$rows), block$labels, text[, which.max(width)])
}

#' @inheritParams settle_imports
#' @param nodes As from `split_nodes()`.
#' @param common Named list of arguments for `io_table()`.
#' @return A list of io_tables.
#' @noRd
io_world <- function(grid, block, margins, accounts, nodes, common, want) {
  label <- block$across[margins$cols$index] %||% margins$cols$label
  gap <- if (isTRUE(block$joined)) "_" else "[_. ]"
  buyer <- label_key(sub(paste0(gap, ".*"), "", label))
  buyer <- nodes$country[match(buyer, label_key(nodes$country))]
  kind <- label_key(sub(paste0("^.*?", gap), "", label, perl = TRUE))
  final <- which(buyer %in% nodes$country & !is_total_label(kind))
  final <- final[!margins$cols$index[final] %in% accounts$output$cols]
  stocked <- grepl(paste(c(io_roles$inventories, "^p5m$"), collapse = "|"), kind[final])
  accounts$`final demand` <- if (length(final)) {
    list(cols = margins$cols$index[final], from = count_of(length(final), "column"))
  }
  report_block(grid, block, margins, accounts)
  table <- do.call(world_table, c(common, list(
    final = sector_rows(grid, block$rows, margins$cols$index[final]), buyer = buyer[final],
    stocked = stocked, country = nodes$country
  )))
  select_countries(table, want)
}

#' @inheritParams settle_imports
#' @noRd
report_block <- function(grid, block, margins, accounts) {
  accounts <- without_nulls(accounts)
  unused <- function(side) {
    margins[[side]]$label[!margins[[side]]$index %in% unlist(lapply(accounts, `[[`, side))]
  }
  sources <- paste(names(accounts), "from", vapply(accounts, `[[`, "", "from"), collapse = "; ")
  unknown <- sum(grid$text[block$rows, block$cols] %in% c("NA", ":", ".."))
  report_dropped(grid, c(
    paste0("Read ", count_of(length(block$cols), "sector"), "; ", sources), block$notes,
    if (unknown) paste("Took as zero", count_of(unknown, "flow"), "marked as not available")
  ), unused("rows"), unused("cols"))
}
