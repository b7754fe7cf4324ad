# Draws the figure in README.md. Run: Rscript data-raw/readme-figure.R
library(rankinf)

usa <- wiod_usa[["USA_2014"]]
grDevices::png("man/figures/README-upstreamness.png", width = 900, height = 640, res = 130)
plot(upstreamness(usa), upstreamness(as_totals(usa)), ylab = "From totals alone")
invisible(grDevices::dev.off())
