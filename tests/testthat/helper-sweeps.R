# The longest sweeps run whole only before a release, when RANKINF_FULL_SWEEPS is "true".
full_sweeps <- function() identical(Sys.getenv("RANKINF_FULL_SWEEPS"), "true")

# A seeded share of the cases of a long sweep, or all of them.
sampled <- function(cases, share) {
  if (full_sweeps()) return(cases)
  cases[withr::with_seed(1, sort(sample.int(length(cases), ceiling(share * length(cases)))))]
}

# The number of random trials to make: `share` of `count`, or all of them. RANKINF_MUTATION_SCALE
# multiplies `count` in place of either, for a longer search.
trials <- function(count, share = 1) {
  scale <- Sys.getenv("RANKINF_MUTATION_SCALE")
  ceiling(count * if (nzchar(scale)) as.numeric(scale) else if (full_sweeps()) 1 else share)
}
