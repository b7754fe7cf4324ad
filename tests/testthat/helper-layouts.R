# A balanced economy of n sectors: its flows, final uses, primary inputs and output.
random_economy <- function(n) {
  size <- 10^stats::runif(n, 2.5, 4.5)
  flows <- outer(size, size) / sum(size) * stats::runif(n^2, 0.2, 1) * (stats::runif(n^2) < 0.9)
  output <- pmax(rowSums(flows), colSums(flows)) * stats::runif(n, 1.7, 3)
  split <- function(total, k) total * prop.table(matrix(stats::runif(n * k, 0.1, 1), n), 1)
  list(
    flows = flows, output = output, final = split(output - rowSums(flows), sample(2:5, 1)),
    primary = split(output - colSums(flows), sample(2:4, 1))
  )
}

table_case <- function(name) test_path("cases", name)

one_in <- function(n) sample.int(n, 1) == 1

# Names for n sectors that a reader could mistake for something else.
awkward_names <- function(n) {
  words <- c(
    "Imports", "Exports", "Output", "Taxes", "Value added", "Households", "Government", "Total",
    "Final demand", "Wages", "Capital", "Other", "Sum", "GO", "VA", "TU", "Inventories", "Use"
  )
  switch(sample.int(7, 1),
    paste0(sample(c("P", "T00", "F0", "V00", "D", "X"), 1), seq_len(n)),
    sample(c(paste0("P", 1:7), "P52", "B1G", "D1", "T001", "T007", "F010", "EXPO", "IMPO"), n),
    sample(c(sample(words, min(n, 4)), paste("Industry", seq_len(n))), n),
    sample(words, n),
    as.character(seq_len(n)),
    as.character(sort(sample(100:2100, n))),
    as.character(sample(99, n))
  )
}

# The labels of the sectors, `down` the rows and `across` the columns, with a column for each level.
awkward_labels <- function(n) {
  down <- across <- cbind(awkward_names(n))
  switch(sample.int(7, 1),
    across[] <- paste0(sample(c("X", "col", "i"), 1), seq_len(n)),
    across[sample(n, 1)] <- "Spelt otherwise",
    across[n] <- "Spelt otherwise",
    across[sample(n, 1)] <- "",
    {
      outer <- sort(sample(LETTERS[1:n], n, replace = TRUE))
      inner <- c("own", "foreign", letters)[sequence(rle(outer)$lengths)]
      inner[!outer %in% outer[duplicated(outer)]] <- ""
      down <- across <- cbind(replace(outer, duplicated(outer) & one_in(2), ""), inner)
    }
  )
  list(down = down, across = across)
}

# The lines of one side: a matrix that picks or adds up sectors and parts, and the other labels.
awkward_side <- function(n, names, total) {
  picks <- diag(n + length(names))
  lines <- picks[, seq_len(n)]
  labels <- character()
  add <- function(which, label) {
    lines <<- cbind(lines, rowSums(picks[, which, drop = FALSE]))
    labels <<- c(labels, label)
  }
  if (one_in(2)) add(seq_len(n), sample(c("Total", "Subtotal", "Intermediate"), 1))
  for (k in seq_along(names)) add(n + k, names[k])
  if (total) add(seq_len(nrow(picks)), sample(c("Output", "Total", "Production"), 1))
  switch(sample.int(6, 1),
    labels <- as.character(n + seq_along(labels)),
    labels <- paste0(sample(letters, 1), "q", sample(99, length(labels)))
  )
  list(lines = lines, labels = labels)
}

# A random economy with such labels: the `path` of its file, and its true `flows` and `output`.
awkward_table <- function() {
  n <- sample(3:14, 1)
  economy <- random_economy(n)
  corner <- matrix(0, ncol(economy$primary), ncol(economy$final))
  whole <- rbind(cbind(economy$flows, economy$final), cbind(t(economy$primary), corner))
  labels <- awkward_labels(n)
  # Nothing could tell an empty sector from an empty account of the same name.
  empty <- sample(n, 1)
  if (one_in(4) && !suggests_account(labels$down[empty, 1])) {
    moved <- whole[empty, seq_len(n)]
    whole[n + 1, seq_len(n)] <- whole[n + 1, seq_len(n)] + moved
    whole[seq_len(n), n + 1] <- whole[seq_len(n), n + 1] + whole[seq_len(n), empty]
    whole[empty, ] <- whole[, empty] <- 0
  }
  uses <- c("Households", "Government", "Investment", "Inventories", "Exports")
  inputs <- c("Imports", "Taxes", "Wages", "Surplus")
  # Whether there is a row of output, and a column.
  stated <- sample(list(c(1, 1), c(1, 1), c(1, 0), c(0, 1), c(0, 0)), 1)[[1]] == 1
  rows <- awkward_side(n, utils::tail(inputs, nrow(corner)), stated[1])
  cols <- awkward_side(n, uses[seq_len(ncol(corner))], stated[2])
  # Some tables have nothing below their flows.
  if (stated[2] && one_in(6)) rows <- list(lines = rows$lines[, seq_len(n)], labels = character())
  values <- round(t(rows$lines) %*% whole %*% cols$lines, sample(c(0, 1, 6), 1))
  numbers <- array(format(values, scientific = FALSE, trim = TRUE, digits = 12), dim(values))
  # An empty sector that lacks a label as well as its zeros is not in the file at all.
  if (one_in(3)) numbers[values == 0] <- sample(c("-", if (all(nzchar(labels$across))) ""), 1)
  below <- function(sectors, others) {
    rbind(sectors, cbind(others, array("", c(length(others), ncol(sectors) - 1))))
  }
  header <- t(below(labels$across, cols$labels))
  cells <- rbind(
    cbind(array("", c(nrow(header), ncol(labels$down))), header),
    cbind(below(labels$down, rows$labels), numbers)
  )
  if (one_in(5)) cells <- cells[append(seq_len(nrow(cells)), NA, sample(nrow(cells), 1)), ]
  if (one_in(5)) cells <- cells[, append(seq_len(ncol(cells)), NA, sample(ncol(cells), 1))]
  own <- seq_len(n)
  list(
    path = write_file(c(if (one_in(3)) "Table 7, 2019", csv_lines(cells))),
    flows = values[own, own], output = rowSums(whole[own, ])
  )
}

# How a table was read: "right", "wrong" or "refused", and whether it "warned".
reading_of <- function(read, truth = list()) {
  warned <- FALSE
  table <- withCallingHandlers(
    tryCatch(suppressMessages(read), rankinf_error = function(e) NULL),
    rankinf_warning_unproven = function(w) {
      warned <<- TRUE
      invokeRestart("muffleWarning")
    }
  )
  if (is.null(table)) return("refused")
  # Output may be a sum of rounded cells.
  n <- length(truth$output)
  right <- table$n == n &&
    all(abs(table$flows - truth$flows) < 1e-6, abs(table$output - truth$output) <= n)
  paste(c(if (right) "right" else "wrong", if (warned) "warned"), collapse = ", ")
}

# A right layout, damaged in each way that a reader could get it wrong: a named list of layouts.
damaged_layouts <- function(layout, books) {
  n <- length(layout$cols$sectors)
  edit <- function(side, role, lines, from = layout) {
    from[[side]][[role]] <- lines
    from
  }
  without <- function(k) {
    kept <- edit("cols", "sectors", layout$cols$sectors[-k])
    kept <- edit("rows", "sectors", layout$rows$sectors[-k], kept)
    edit("rows", "imported", layout$rows$imported[-k], kept)
  }
  # Moved into the accounts, a sector leaves every sum as it was.
  as_accounts <- function(k) {
    moved <- without(k)
    for (side in sides) {
      parts <- c(stats::na.omit(layout[[side]]$sectors[k]), parts_in(layout, side))
      if (length(parts) > 1) moved <- edit(side, part_roles[[side]], parts, moved)
    }
    moved
  }
  shifted <- function(rows, cols) {
    moved <- edit("cols", "sectors", layout$cols$sectors + cols)
    edit("rows", "sectors", layout$rows$sectors + rows, moved)
  }
  places <- c(first = 1, middle = (n + 1) %/% 2, last = n)
  damaged <- c(
    drop = lapply(places, without), move = lapply(places, as_accounts),
    shift = list(down = shifted(1L, 0L), right = shifted(0L, 1L), both = shifted(1L, 1L))
  )
  if (books$rows$last == length(books$labels$rows)) damaged[c("shift.down", "shift.both")] <- NULL
  c(damaged, unlist(lapply(sides, damaged_accounts, layout, books), recursive = FALSE))
}

# The same with each total of one side taken for a part, and each wrong line taken for output.
damaged_accounts <- function(side, layout, books) {
  margin <- books[[side]]
  parts <- parts_in(layout, side)
  filled <- base::colSums(margin$values != 0) > 0
  damaged <- list()
  for (line in setdiff(margin$index[margin$sum & filled], abs(parts))) {
    wrong <- layout
    wrong[[side]][[part_roles[[side]]]] <- c(parts, line)
    damaged[[paste("part", line)]] <- wrong
  }
  right <- without_nulls(lapply(sides, function(x) line_of(books[[x]], layout[[x]]$output)))
  if (!length(right)) right <- list(flows_with(books$cols, layout$cols$final_demand))
  bare <- new_layout(
    layout$rows$sectors, layout$cols$sectors, lapply(layout[sides], `[[`, "labels")
  )
  for (k in which(filled)) {
    total <- c(line_total(k, margin, books$slack), side = side, given = TRUE)
    if (any(vapply(right, sums_agree, NA, total$values, books$slack))) next
    wrong <- replace(layout, "output_side", side)
    wrong[[side]]$output <- total$line
    damaged[[paste("output", total$line)]] <- wrong
    # A wrong output also comes with the lines that do add up to it, so that its books close.
    if (length(total$parts)) damaged[[paste("closed", k)]] <- with_output(total, bare, books)
  }
  damaged
}

# The real tables whose right values are known, with their paths and their arguments as lists.
table_keys <- function() {
  keys <- utils::read.delim(real_data("keys", "tables.tsv"), quote = "")
  keys$file <- real_data(keys$file)
  keys$arguments <- lapply(sprintf("list(%s)", keys$arguments), function(x) eval(str2lang(x)))
  keys
}
