result <- katz(network_of("a>b b>c a>c"), 0.5)

test_that("a result prints what it is above its top nodes", {
  lines <- capture.output(print(result, n = 2))
  expect_identical(lines[1], "Katz centrality of 3 nodes (alpha = 0.5, mode = \"in\")")
  expect_match(lines[2], "^Method: exact \\(certified relative error ")
  expect_identical(trimws(lines[5:7]), c("1    c  1.25", "2    b  0.50", "# 1 more row"))
  expect_output(print(summary(result)), "Method: exact.*Median")
  expect_equal(as.vector(summary(result)$quantiles["Max."]), 1.25)
})

test_that("long sector names are cut to the console", {
  lines <- capture.output(print(two <- upstreamness(two_sectors(description = strrep(1:2, 200)))))
  expect_lte(max(nchar(lines)), getOption("width"))
  expect_named(two, c(
    "node", "country", "year", "sector", "description", "output", "score", "flagged"
  ))
})

test_that("a subset stays a result, in its own order, while it has nodes and scores", {
  expect_identical(summary(result[2:3, ])$parameters, summary(result)$parameters)
  expect_output(print(result[2:3, ]), "b  0.50\n +c  1.25")
  expect_s3_class(subset(result, score > 0, c(score, node)), "rankinf_result")
  expect_identical(result["score"], data.frame(score = c(0, 0.5, 1.25)))
  expect_identical(result[, "score"], c(0, 0.5, 1.25))
  names(result)[2] <- "katz"
  expect_output(print(result), "node katz")
  expect_s3_class(summary(result), "table")
  expect_refusal(top_nodes(result), "argument", "`score`")
})

test_that("joins keep the heading only while it is true", {
  other <- pagerank(network_of("a>b b>c a>c"))
  expect_identical(summary(rbind(result, NULL, result, make.row.names = FALSE))$nodes, 6L)
  expect_identical(class(rbind(result, other)), "data.frame")
  expect_identical(class(rbind(result, data.frame(node = "z", score = 1))), "data.frame")
  expect_identical(
    merge(result, other, by = "node"),
    data.frame(node = c("a", "b", "c"), score.x = result$score, score.y = other$score)
  )
})

test_that("dplyr verbs work", {
  skip_if_not_installed("dplyr")
  expect_identical(summary(dplyr::filter(result, score > 0))$nodes, 2L)
  expect_output(print(dplyr::arrange(result, score)), "Katz.*a  0.00\n +b")
  expect_identical(dplyr::mutate(result, twice = 2 * score)$twice, c(0, 1, 2.5))
  expect_identical(class(dplyr::select(result, node)), "data.frame")
  expect_identical(class(dplyr::bind_rows(result, result)), "data.frame")
  expect_identical(dplyr::left_join(result, data.frame(node = "b", x = 1), "node")$x, c(NA, 1, NA))
  expect_equal(dplyr::summarise(dplyr::group_by(result, score > 0), s = sum(score))$s, c(0, 1.75))
})

test_that("a result whose scores are renamed is a plain data frame", {
  result <- katz(edges_of("a>b"))
  names(result)[2] <- "katz"
  expect_identical(result, data.frame(node = c("a", "b"), katz = c(0, 0.3)))
})

test_that("the heading explains methods and intervals without the names of their details", {
  karate <- igraph::make_graph("Zachary")
  says <- function(x, text) expect_output(print(x), text, fixed = TRUE, width = 200)
  says(katz(karate, method = "rank1"), "(estimate from sums; leading eigenvalue taken as 0.1371)")
  says(katz(karate, method = "truncated", rank = 1), "truncated (walks of up to 1 step)")
  says(omnivory(st_marks), " in the trophic levels)")
  nowcast <- suppressMessages(as_totals(wiod_usa[["USA_2014"]], prior = wiod_usa[1:10]))
  removal <- removal_impact(nowcast, interval = "likely")
  details <- summary(removal)$details
  says(removal, "Method: maxent (estimate by maximum entropy)\n")
  says(removal, paste("from", details$draws, "random draws of the flows"))
  says(removal, paste("scaled by", signif(details$interval_scale, 3)))
  says(as_totals(wiod_usa), "15 input-output tables, known only by totals")
  says(io_panel(nowcast, wiod_usa[1]), "2 input-output tables, 1 of them known only by totals")
})

test_that("accounts in different units are not ranked together", {
  result <- demand_impact(wiod_usa[["USA_2014"]], "exports", c("value_added", "Persons engaged"))
  lines <- capture_output_lines(print(result, n = 4), width = 200)
  expect_length(grep("^ +[12] .* Persons engaged ", lines), 2)
  expect_length(grep("^ +[12] .* value_added ", lines), 2)
  expect_match(lines[1], "^Demand impact: 112 rows ")
  largest <- as.vector(tapply(result$score, result$account, max))
  expect_identical(top_nodes(result, 1)$score, largest)
  expect_identical(top_nodes(result, 1, by = "year")$score, largest)
  own <- trophic_level(st_marks)
  own$account <- rep(1:3, 17)
  expect_identical(nrow(top_nodes(own, 2)), 2L)
  expect_output(print(own, n = 3), "of 51 nodes.*48 more rows")

  withr::local_pdf(NULL)
  expect_identical(nrow(plot(own, n = Inf)), 51L)
  added <- result$score[result$account == "value_added"]
  expect_equal(plot(result, n = Inf)$score, sort(added, decreasing = TRUE))
  title <- function(x) result_chart(x, NULL, "auto", NULL, NULL, TRUE, 40)$xlab
  expect_identical(title(result), "Demand impact: value_added (the first of 2 accounts)")
  jobs <- result[result$account != "value_added", ]
  expect_identical(title(jobs), "Demand impact: Persons engaged")
})
