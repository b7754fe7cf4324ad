# On Apple Silicon, R's sums have no long double. An Intel processor can be told to round its long
# doubles like doubles, which gives the same arithmetic. Elsewhere this changes nothing.
local_plain_doubles <- function(env = parent.frame()) {
  if (R.version$arch != "x86_64" || .Platform$OS.type != "unix") return(invisible())
  skip_on_cran()
  before <- .C(precision_routine(), 1L)[[1]]
  withr::defer(.C(precision_routine(), before), env)
  # A long double would keep the two small terms, which add up to the last digit of 1.
  stopifnot(sum(c(1, rep(.Machine$double.eps / 2, 2))) == 1)
}

precision_routine <- local({
  routine <- NULL
  function() {
    if (is.null(routine)) {
      folder <- tempfile()
      dir.create(folder)
      file.copy(test_path("fixtures", "set-precision.c"), folder)
      command <- c("CMD", "SHLIB", "set-precision.c")
      # Current R names its compiler on the error stream.
      program <- file.path(R.home("bin"), "R")
      said <- withr::with_dir(folder, system2(program, command, stdout = TRUE, stderr = TRUE))
      if (!is.null(attr(said, "status"))) stop(paste(said, collapse = "\n"))
      routine <<- getNativeSymbolInfo(
        "set_precision", dyn.load(file.path(folder, "set-precision.so"))
      )
    }
    routine
  }
})
