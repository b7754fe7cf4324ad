saved_files <- list.files(test_path("saved"), "^format-[0-9]+[.]rds$", full.names = TRUE)

test_that("objects saved in each format still work", {
  expect_setequal(basename(saved_files), sprintf("format-%d.rds", seq_len(current_format)))
  for (file in saved_files) {
    saved <- readRDS(file)
    expect_equal(lapply(saved$objects, use_saved), saved$values, tolerance = 1e-8)
  }
})

test_that("objects of format 1 mix with new ones", {
  old <- readRDS(test_path("saved", "format-1.rds"))$objects
  new <- objects_to_save()
  expect_equal(old$totals + new$totals, new$totals + new$totals)
  expect_equal(upstreamness(old$io_panel)$score, upstreamness(new$io_panel)$score)
  expect_s3_class(rbind(old$result, new$result), "rankinf_result")
  expect_identical(as_totals(old$totals, prior = old$io_table)$format_version, current_format)
  expect_output(print(old$top_nodes), "Katz centrality: 2 rows")
})

test_that("no layout has changed without a new format version", {
  layout <- function(x) {
    if (isS4(x)) x <- x@parts
    if (typeof(x) %in% c("externalptr", "environment", "closure")) fail(paste("Holds a", typeof(x)))
    parts <- if (is.list(x)) lapply(unclass(x), layout)
    list(typeof(x), class(x), parts, if (!is.null(attr(x, "about"))) layout(attr(x, "about")))
  }
  saved <- readRDS(test_path("saved", sprintf("format-%d.rds", current_format)))
  expect_identical(lapply(objects_to_save(), layout), lapply(saved$objects, layout))
})

test_that("every class opens in a new R process", {
  skip_if_not_installed("callr")
  skip_if_not(file.exists(file.path(find.package("rankinf"), "Meta")), "rankinf is not installed")
  objects <- objects_to_save()
  path <- tempfile(fileext = ".rds")
  on.exit(unlink(path))
  saveRDS(objects, path)
  values <- callr::r(function(path, helper) {
    objects <- readRDS(path)
    library(rankinf)
    source(helper)
    lapply(objects, use_saved)
  }, list(path, normalizePath(test_path("helper-saved.R"))))
  expect_identical(values, lapply(objects, use_saved))
})

test_that("every class carries a version, and one from a later release is refused", {
  objects <- objects_to_save()
  for (name in names(objects)) {
    x <- objects[[name]]
    if (isS4(x)) {
      x@parts$format_version <- 99L
    } else if (is.data.frame(x)) {
      attr(x, "about")$format_version <- 99L
    } else if (inherits(x, "io_panel")) {
      attr(x, "format_version") <- 99L
    } else {
      x$format_version <- 99L
    }
    problem <- tryCatch(use_saved(x), rankinf_error_version = conditionMessage)
    expect_match(problem, "Update the package", info = name)
  }
  expect_refusal(katz(structure(list(), class = "rankinf_network")), "version", "no format")
})
