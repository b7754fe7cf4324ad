# The real networks and tables of the experiments on partial information. RANKINF_DATA names their
# folder. The experiments use internal functions, so they load the package from its source.
pkgload::load_all(quiet = TRUE, compile = FALSE)

networks <- lapply(stats::setNames(nm = real_flow_files), function(f) as_network(real_flows(f)))
names(networks) <- sub("[.].*", "", names(networks))
national_2014 <- lapply(stats::setNames(nm = real_countries), real_table)
world_2011 <- real_world_table()
domestic_2011 <- real_domestic_tables()

store_result <- function(rows, name) {
  figures <- vapply(rows, is.double, logical(1))
  rows[figures] <- lapply(rows[figures], signif, 3)
  utils::write.csv(rows, file.path("inst/extdata/partial", name), row.names = FALSE, quote = FALSE)
  print(rows, row.names = FALSE)
}
