# Trophic levels in random webs fitted to St Marks, against the rank-1 formula. Imports count in
# diets and non-living levels are computed, which gives the paper's correlations on the real web.
level <- function(web, method) trophic_level(web, "computed", "count", method = method)$score

webs <- replicate(if (full) 100 else 10, cascade_web(st_marks), simplify = FALSE)
exact <- unlist(lapply(webs, level, "exact"))
estimate <- unlist(lapply(webs, level, "rank1"))
bins <- split(seq_along(exact), round(estimate * 4))

data.frame(
  points = lengths(bins),
  estimate = vapply(bins, function(k) mean(estimate[k]), 0),
  exact = vapply(bins, function(k) mean(exact[k]), 0),
  exact_sd = vapply(bins, function(k) sd(exact[k]), 0)
)
