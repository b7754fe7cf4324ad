# Every address here is that of a server on the loopback interface that the test starts.
local_archive_server <- function(envir = parent.frame()) {
  skip_on_cran()
  skip_if_not_installed("webfakes")
  skip_if_not_installed("withr")
  skip_if_not_installed("callr")
  withr::local_envvar(no_proxy = "127.0.0.1", .local_envir = envir)
  app <- webfakes::new_app()
  app$locals$bytes <- file_bytes(sample_file("NIOTS_synthetic.zip"))
  serve <- function(req, res) {
    bytes <- req$app$locals$bytes
    switch(req$params$what,
      whole = res$send(bytes),
      moved = res$redirect("/whole"),
      short = res$send(bytes[1:300]),
      damaged = res$send(replace(bytes, 100, !bytes[100])),
      page = res$send("<html>Sign in</html>"),
      slow = if (is.null(res$locals$waited)) {
        res$locals$waited <- TRUE
        res$delay(3)
      } else {
        res$send(bytes)
      },
      res$send_status(404)
    )
  }
  environment(serve) <- baseenv()
  app$get("/:what", serve)
  options <- webfakes::server_opts(num_threads = 2)
  server <- webfakes::new_app_process(app, opts = options, process_timeout = 120000)
  withr::defer(server$stop(), envir)
  server
}

test_that("an archive is fetched once, and a failure leaves the cache as it was", {
  server <- local_archive_server()
  root <- withr::local_tempdir()
  withr::local_envvar(R_USER_CACHE_DIR = root)
  fetch <- function(what, ...) download_wiod(url = server$url(paste0("/", what)), ...)
  cached <- function() list.files(root, recursive = TRUE, all.files = TRUE)
  timeout <- getOption("timeout")
  expect_error(fetch("absent"), "404", class = "rankinf_error_download")
  expect_error(fetch("page"), "did not send a zip archive", class = "rankinf_error_download")
  expect_error(fetch("short"), "truncated", class = "rankinf_error_download")
  expect_error(fetch("damaged"), "damaged", class = "rankinf_error_download")
  expect_error(fetch("slow", timeout = 1), "Timeout", class = "rankinf_error_download")
  expect_identical(cached(), character())

  path <- fetch("moved")
  expect_length(read_wiod(path), 4)
  expect_identical(fetch("absent"), path)
  expect_error(fetch("short", refresh = TRUE), class = "rankinf_error_download")
  expect_identical(cached(), "R/rankinf/wiod/v1/2016-national.zip")
  expect_identical(file_bytes(path), file_bytes(sample_file("NIOTS_synthetic.zip")))
  writeLines("damaged", path)
  expect_message(fetch("whole"), "is damaged, and is fetched again")
  expect_length(read_wiod(path), 4)
  expect_identical(getOption("timeout"), timeout)
})

test_that("a cache in the first layout is found", {
  folder <- tempfile()
  path <- file.path(folder, "wiod", "v1", "2013-world.zip")
  dir.create(dirname(path), recursive = TRUE)
  file.copy(sample_file("NIOTS_synthetic.zip"), path)
  expect_identical(download_wiod(2013, "world", folder, url = paste0("file://", tempfile())), path)
})

test_that("a local copy is taken in, and arguments are checked", {
  url <- paste0("file://", sample_file("NIOTS_synthetic.zip"))
  expect_length(read_wiod(download_wiod(url = url, folder = tempfile())), 4)
  expect_error(download_wiod(2020, url = url), "`release` must be one of")
  expect_error(download_wiod(tables = "all", url = url), "`tables` must be one of")
  expect_error(download_wiod(url = "archive.zip"), "`url` must start with")
  expect_error(download_wiod(url = url, folder = ""), "must not be empty")
  expect_error(download_wiod(url = url, folder = write_file("a file")), "Cannot write in")
  expect_match(wiod_url("2016-world", NULL), "^https://dataverse.nl/.*/199101$")
  expect_error(wiod_url("2013-national", NULL), "No address is known")
})
