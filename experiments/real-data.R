# The paper's six data sets. For WIOD, a point is the mean upstreamness of a country in a year.
methods <- c("rank1_rows", "rank1")

national_tables <- function(year) {
  tables <- domestic_table(read_wiod(real_file("wiod2013", sprintf("wiod%02d.rda", year %% 100))))
  tables[!startsWith(names(tables), "ROW")]
}
wiod <- io_panel(lapply(if (full) 1995:2011 else 2011, national_tables))
means <- function(method) {
  country_means(suppressWarnings(upstreamness(wiod, method = method), "rankinf_warning_row_sum"))
}
exact <- means("exact")
economies <- over(function(method) {
  estimate <- means(method)
  data.frame(
    sigma = sigma(exact, estimate), pearson = cor(exact$score, estimate$score),
    spearman = cor(exact$score, estimate$score, method = "spearman"), top_overlap = NA
  )
}, method = methods)

over(
  function(data) {
    switch(data,
      WIOD = economies,
      Stanford = figures_of(real_network(data), pagerank, damping = 0.3, methods = methods),
      "St Marks" = figures_of(st_marks, trophic_level, "computed", "count", methods = methods),
      figures_of(real_network(data), katz, methods = methods)
    )
  },
  data = c("WIOD", "Stanford", "St Marks", "Facebook", "GrQc", "OpenFlights")
)
