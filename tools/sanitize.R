# Runs the tests with the C++ code under AddressSanitizer and UndefinedBehaviorSanitizer. Needs
# Linux and g++. Any report stops the run.
#
#   Rscript tools/sanitize.R [pattern]

source("tools/setup.R")

flags <- "-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
makevars <- tempfile()
writeLines(c(
  paste(c("CXXFLAGS", "CXX17FLAGS"), "= -O1 -g1 -D_GLIBCXX_ASSERTIONS", flags),
  paste("LDFLAGS +=", flags)
), makevars)
runtime <- vapply(c("libasan.so", "libstdc++.so"), function(name) {
  system2("g++", paste0("-print-file-name=", name), stdout = TRUE)
}, "")

# R itself is not built with the sanitizers, so their runtime is loaded ahead of it. R does not
# free its memory at exit, which rules out the leak check.
lib <- file.path(tempdir(), "library")
dir.create(lib)
install_test_dependencies()
Sys.setenv(R_MAKEVARS_USER = makevars, R_LIBS = paste(c(lib, .libPaths()), collapse = ":"))
install_rankinf(lib, "--no-test-load")
Sys.setenv(
  LD_PRELOAD = paste(runtime, collapse = " "), ASAN_OPTIONS = "detect_leaks=0",
  UBSAN_OPTIONS = "print_stacktrace=1"
)
passed <- succeeds(file.path(R.home("bin"), "Rscript"), c("tools/test.R", commandArgs(TRUE)))
quit(status = as.integer(!passed))
