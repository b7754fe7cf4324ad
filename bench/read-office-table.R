# Time read_io_table() on a CSV file of 2,500 sectors, beside data.table::fread() on the same file.
#
#   Rscript bench/read-office-table.R
#
# Uses the installed rankinf. Both get two threads.
library(rankinf)
source("bench/harness.R")

set.seed(1)
regions <- sprintf("R%02d", 1:50)
nodes <- paste(rep(regions, each = 50L), sprintf("S%02d", 1:50), sep = "_")
n <- length(nodes)
flows <- matrix(round(stats::rlnorm(n^2), 4L), n)
final <- matrix(round(stats::rlnorm(n * 250L, 3), 4L), n)
output <- rowSums(flows) + rowSums(final)
below <- cbind(rbind(output - colSums(flows), output), matrix(NA, 2L, 251L))
cells <- rbind(cbind(flows, final, output), below)
colnames(cells) <- c(nodes, paste0(rep(regions, each = 5L), "_F", 1:5), "OUT")
path <- tempfile(fileext = ".csv")
data.table::fwrite(data.frame(code = c(nodes, "VA", "OUT"), cells, row.names = NULL), path)

times <- race(list(
  ours = function() suppressMessages(read_io_table(path)),
  peer = function() data.table::fread(path, nThread = 2L)
), 5L)
stopifnot(isTRUE(all.equal(times$ours$value$output, output)))
print_markdown(data.frame(
  `File, MB` = round(file.size(path) / 1e6), `read_io_table(), s` = signif(times$ours$seconds, 2L),
  `fread(), s` = signif(times$peer$seconds, 2L),
  Multiple = signif(times$ours$seconds / times$peer$seconds, 2L), check.names = FALSE
))
