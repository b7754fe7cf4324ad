drawn <- function(...) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  settings <- c("mar", "mgp", "las", "tcl", "mfrow", "cex")
  before <- graphics::par(settings)
  data <- plot(...)
  expect_equal(graphics::par(settings), before)
  data
}

built <- function(..., geom) {
  picture <- ggplot2::autoplot(...)
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_silent(print(picture))
  layers <- which(vapply(picture$layers, function(layer) inherits(layer$geom, geom), TRUE))
  do.call(rbind, lapply(layers, ggplot2::layer_data, plot = picture))
}

unbounded <- function(result) {
  result$lower <- result$score - 0.1
  result$upper <- ifelse(result$score > 2.5, Inf, result$score + 0.1)
  result
}

test_that("a ranking shows the top, with readable names", {
  usa <- upstreamness(wiod_usa[["USA_2014"]])
  data <- drawn(unbounded(usa), n = 8, main = "Title")
  expect_equal(data$score, top_nodes(usa, 8)$score)
  expect_equal(data$upper[1], Inf)
  lines <- strsplit(drawn(usa, n = Inf, label_width = 25)$label, "\n")
  expect_lte(max(lengths(lines)), 2)
  expect_lte(max(nchar(unlist(lines))), 25)
  expect_equal(drawn(usa, n = 1, decreasing = FALSE)$score, min(usa$score))
  expect_setequal(drawn(usa, nodes = c("B", "F"))$score, usa$score[usa$node %in% c("B", "F")])
  expect_match(drawn(upstreamness(wiod_usa), kind = "ranking")$label, "^20[01][0-9]: ")
  path <- igraph::make_graph(c(1, 2, 2, 3))
  expect_equal(drawn(passage_time(path, 2))$score, c(Inf, 1, 0))
  estimate <- self_communicability(igraph::make_graph("Zachary"), probes = 8)
  top <- top_nodes(estimate, 1)
  expect_equal(drawn(estimate)$upper[1], top$score + 2 * top$std_error)
})

test_that("a panel is drawn over time", {
  result <- upstreamness(c(wiod_usa, wiod_aus), "inventories")
  data <- drawn(unbounded(result), nodes = "C24")
  expect_equal(nlevels(data$label), 2)
  expect_equal(
    data$score[startsWith(as.character(data$label), "USA")],
    result$score[result$country == "USA" & result$node == "C24"]
  )
  expect_equal(nlevels(drawn(result, n = 9)$label), 9)
  expect_equal(spread_out(c(5, 5, 1), 1, c(0, 10)), c(5.5, 4.5, 1))
})

test_that("estimates are matched to exact scores by node", {
  karate <- igraph::make_graph("Zachary")
  estimate <- katz(karate, method = "rank1", interval = "guaranteed")
  data <- drawn(katz(karate), estimate[34:1, ])
  expect_equal(data$score, estimate$score)
  expect_equal(data$upper, estimate$upper)
  found <- compare_methods(karate, communicability, beta = 2, methods = c("rank1", "truncated"))
  expect_equal(levels(drawn(found)$panel), c("rank1", "truncated, rank 8"))
  expect_equal(drawn(found[1, ])$score, communicability(karate, 2, method = "rank1")$score)
  ring <- katz(igraph::make_ring(30000))
  expect_equal(nrow(drawn(ring, ring)), 1)
})

test_that("autoplot() draws the same, bounds included", {
  skip_if_not_installed("ggplot2")
  usa <- unbounded(upstreamness(wiod_usa[["USA_2014"]]))
  expect_equal(built(usa, geom = "GeomPoint")$x, top_nodes(usa, 12)$score)
  bars <- built(usa, geom = "GeomSegment")
  expect_equal(nrow(bars), 24)
  expect_gt(max(bars$xend), max(usa$score))
  expect_equal(built(usa, usa, geom = "GeomPoint")$y, usa$score)
  expect_true(Inf %in% built(unbounded(upstreamness(wiod_usa)), geom = "GeomRibbon")$ymax)
  found <- compare_methods(igraph::make_graph("Zachary"), communicability, beta = 2)
  expect_equal(nrow(built(found, geom = "GeomPoint")), 34 * nrow(found))
  expect_error(ggplot2::autoplot(usa, main = "Title"), "Unused argument")
})

test_that("a plot that is refused opens no device", {
  before <- grDevices::dev.list()
  expect_refusal(plot(trophic_level(st_marks), kind = "time"), "argument")
  expect_identical(grDevices::dev.list(), before)
})

test_that("bad input is refused", {
  result <- katz(igraph::make_graph("Zachary"))
  expect_error(plot(result, kind = "time"), "two years or more")
  expect_error(plot(result, nodes = "x"), "no node \"x\"")
  expect_error(plot(result, 5), "`y` must be the result")
  expect_error(plot(result, result[1:5, ]), "lacks \"6\"")
  expect_error(plot(result, rbind(result, result)), "repeats some")
  expect_error(plot(result[0, ]), "no finite scores")
  star <- igraph::make_star(5, "undirected")
  expect_error(plot(compare_methods(star, alpha = 0.45, methods = "rank1")), "no finite scores")
  expect_error(plot(rbind(compare_methods(star), compare_methods(st_marks))), "one call")
})

test_that("years may have become a factor", {
  withr::local_pdf(NULL)
  result <- upstreamness(wiod_usa[1:2])
  result$year <- factor(result$year)
  expect_setequal(plot(result)$year, c(2000, 2001))
})
