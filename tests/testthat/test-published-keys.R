# Values that others computed, with their own code.

test_that("upstreamness and downstreamness are Antras and Chor's", {
  skip_if_not_installed("haven")
  key <- haven::read_dta(real_data("keys", "WIOD2013_GVCmeasures_Dec2017.dta"))
  key$id <- paste(key$year, toupper(sub("ROU", "ROM", key$cty_name)), key$ind_num)
  for (year in 1995:2011) {
    table <- world_2013(year)
    rows <- match(paste(year, toupper(table$country), table$sector), key$id)
    # The tables are rounded to whole millions, which blurs small sectors.
    large <- table$output > 10000
    expect_lt(max(abs(upstreamness(table, "inventories")$score - key$GVC_Ui[rows])[large]), 0.06)
    expect_lt(max(abs(downstreamness(table, "inventories")$score - key$GVC_Di[rows])[large]), 0.06)
  }
})

test_that("open-economy upstreamness of the US in 2007 is that of the package concordance", {
  skip_if_not_installed("haven")
  key <- haven::read_dta(real_data("keys", "upstreamness_by_industry2007.dta"))
  use <- as.matrix(load_real("io", "Detail_Use_2007_PRO_AfterRedef.rda")[[1]])
  use <- use[match(key$io_industry, rownames(use)), ]
  use[is.na(use)] <- 0
  rownames(use) <- key$io_industry
  # The key takes output as the sum of uses; the published total differs from it by rounding.
  flows <- use[, key$io_industry]
  output <- rowSums(flows) + rowSums(use[, startsWith(colnames(use), "F")])
  table <- suppressMessages(io_table(
    flows, output, use[, "F03000"], use[, "F04000"], -use[, "F05000"]
  ))
  expect_each_close(upstreamness(table, "open_economy")$score, as.vector(key$upstreamness), 1e-6)
})

test_that("Katz centrality, PageRank and trophic levels are those of networkx", {
  skip_if_not_installed("jsonlite")
  key <- jsonlite::fromJSON(real_data("keys", "networkx_values.json"), simplifyDataFrame = FALSE)
  cases <- Filter(function(case) case$measure != "communicability", key$cases)
  expect_length(cases, 15)
  for (case in cases) {
    edges <- as.data.frame(case[c("from", "to", "weight")])
    network <- as_network(edges, directed = case$directed, nodes = seq_len(case$n))
    given <- case$parameters
    score <- switch(case$measure,
      katz = (function(x) x / sqrt(sum(x^2)))(1 + katz(network, given$alpha)$score),
      pagerank = pagerank(
        network, given$alpha, given$personalization,
        dangling = given$dangling
      )$score,
      trophic_level = trophic_level(network)$score
    )
    expect_lt(max(abs(score - case$expected)), 1e-6, label = case$id)
  }
})

test_that("PageRank is that of LDBC Graphalytics", {
  for (name in c("pr-dir", "pr-undir")) {
    lines <- readLines(real_data("keys", paste0(name, "-input")), warn = FALSE)
    ids <- strsplit(trimws(lines), " +")
    nodes <- vapply(ids, `[`, "", 1)
    edges <- data.frame(from = rep(nodes, lengths(ids) - 1), to = unlist(lapply(ids, `[`, -1)))
    key <- utils::read.table(real_data("keys", paste0(name, "-output")))
    expect_lt(max(abs(pagerank(edges, nodes = key$V1)$score - key$V2)), 1e-6)
  }
})

test_that("trophic levels are cheddar's", {
  key <- utils::read.csv(real_data("keys", "StMarks_TL_cheddar.csv"))
  # The key is from the SCOR file; the bundled copy of the flows has fewer digits.
  web <- read_food_web(real_data("foodwebs", "StMarks.scor"))
  expect_each_close(trophic_level(web)$score, key$flow_based_TL)
  expect_each_close(trophic_level(st_marks)$score, key$flow_based_TL, 1e-6)
  expect_each_close(trophic_level(st_marks, weights = NA)$score, key$prey_averaged_TL)

  key <- utils::read.csv(real_data("keys", "TL84_TL_cheddar.csv"))
  result <- trophic_level(load_real("foodwebs", "TL84.RData")$TL84)
  expect_identical(result$node, key$node)
  expect_each_close(result$score, key$prey_averaged_TL)
})
