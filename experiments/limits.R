# Rank 1 and rank 8 away from the paper's settings. `setting` is the damping for PageRank, and
# otherwise alpha or beta times the spectral radius. A method that refuses has no figures.
methods <- c("rank1", "rank_k")
networks <- sapply(c("Facebook", "GrQc", "OpenFlights", "Stanford"), real_network, simplify = FALSE)
radius <- vapply(networks, spectral_radius, 0)

run <- function(setting, data, measure) {
  if (measure == "trophic_level") return(figures_of(st_marks, methods = methods))
  if (measure != "pagerank") setting <- setting / radius[[data]]
  figures_of(networks[[data]], measure, setting, methods = methods)
}

social <- if (full) c("Facebook", "GrQc", "OpenFlights") else "GrQc"
rbind(
  over(run, setting = c(0.3, 0.5, 0.85), data = "Stanford", measure = "pagerank"),
  over(run, setting = c(0.1, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99), data = social, measure = "katz"),
  over(run, setting = c(1, 10), data = social, measure = "communicability"),
  over(run, setting = NA, data = "St Marks", measure = "trophic_level")
)
