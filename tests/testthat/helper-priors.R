# The 30 economies of domestic_blocks.rds, in 2004, 2009, 2013 and 2014.
real_economies <- function() {
  blocks <- readRDS(real_data("wiod2016", "domestic_blocks.rds"))
  io_panel(unname(Map(function(block, name) {
    year <- as.integer(substring(name, 5))
    io_table(block$flows, block$output, country = substr(name, 1, 3), year = year)
  }, blocks, names(blocks))))
}

tables_of <- function(panel, year) {
  unclass(panel)[endsWith(names(panel), as.character(year))]
}

# The use table on the codes that both sides share. Output is its row sums plus final uses other
# than inventories, exports and imports, if those add up to more than 0.
real_us_detail <- function(year, negative = FALSE) {
  name <- if (year == 2007) "2007_PRO_AfterRedef" else paste0(year, "_PRO_BeforeRedef_17sch")
  use <- as.matrix(load_real("io", paste0("Detail_Use_", name, ".rda"))[[1]])
  use[is.na(use)] <- 0
  codes <- intersect(rownames(use), colnames(use))
  flows <- use[codes, codes]
  if (!negative) flows <- pmax(flows, 0)
  final <- setdiff(grep("^F", colnames(use), value = TRUE), c("F03000", "F04000", "F05000"))
  output <- rowSums(abs(flows)) + pmax(rowSums(use[codes, final]), 0)
  suppressMessages(io_table(flows, output, country = "USA", year = year))
}

# The webs of igraphdata, without the flows into their non-living nodes.
real_webs <- function() {
  lapply(load_real("foodwebs", "foodwebs.rda")$foodwebs, function(graph) {
    web <- suppressMessages(food_web(graph))
    flows <- as.matrix(web)
    flows[, web$nonliving] <- 0
    food_web(flows, web$nonliving)
  })
}

upstream_error <- function(table, ...) {
  quietly(mean_relative_error(upstreamness(table), upstreamness(as_totals(table, ...))))
}

coverage <- function(truth, result) {
  mean(result$lower <= truth$score * (1 + 1e-9) & truth$score * (1 - 1e-9) <= result$upper)
}

# The ways in which a table's figures get published, as arguments for totals().
published_figures <- function(table, rounded) {
  flows <- as.matrix(table)
  seen <- function(cells) replace(matrix(NA, table$n, table$n), cells, rounded(flows[cells]))
  lines <- c(order(-rowSums(flows))[1:2], sample(table$n, 3))
  groups <- (seq_len(table$n) + 6) %/% 7
  between <- t(rowsum(t(rowsum(flows, groups)), groups))
  exact <- list(rows = rowSums(flows), cols = colSums(flows), output = table$output)
  sums <- replace(exact, 1:2, lapply(exact[1:2], rounded))
  parts <- list(
    cells = list(known = seen(order(-flows)[1:157])),
    rows = list(known = seen(row(flows) %in% lines)),
    columns = list(known = seen(col(flows) %in% lines)),
    groups = list(groups = groups, group_flows = rounded(between))
  )
  parts$all <- c(list(known = seen(row(flows) %in% lines | col(flows) %in% lines)), parts$groups)
  unrounded <- replace(flows, !row(flows) %in% lines, NA)
  c(
    list(totals = sums, totals_exact_rows = c(sums, list(known = unrounded))),
    alone = lapply(parts, c, exact), with_totals = lapply(parts, c, sums)
  )
}

dense_ras <- function(flows, pattern, seen = FALSE, groups = rep(1, nrow(flows))) {
  open <- flows * !seen
  fill <- pattern * !seen
  block <- function(m) t(rowsum(t(rowsum(m, groups)), groups))
  for (round in 1:3000) {
    before <- fill
    fill <- fill * rowSums(open) / pmax(rowSums(fill), 1e-300)
    fill <- t(t(fill) * colSums(open) / pmax(colSums(fill), 1e-300))
    fill <- fill * (block(open) / pmax(block(fill), 1e-300))[groups, groups]
    if (all(abs(fill - before) <= 1e-14 * abs(fill))) break
  }
  unname(fill + flows * seen)
}
