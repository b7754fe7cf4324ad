# WIOD's classifications. Industries are listed in the order of their item numbers; `final` are the
# item numbers of final demand, with inventories last.
wiod_releases <- list(
  "2013" = list(
    final = c(37L, 38L, 39L, 41L, 42L),
    sectors = c(
      AtB = "Agriculture, forestry and fishing", C = "Mining",
      "15t16" = "Food, drink and tobacco", "17t18" = "Textiles and clothing",
      "19" = "Leather and footwear", "20" = "Wood", "21t22" = "Paper, printing and publishing",
      "23" = "Coke, petroleum and nuclear fuel", "24" = "Chemicals", "25" = "Rubber and plastics",
      "26" = "Non-metallic minerals", "27t28" = "Metals and metal products", "29" = "Machinery",
      "30t33" = "Electrical and optical equipment", "34t35" = "Transport equipment",
      "36t37" = "Other manufacturing and recycling", E = "Electricity, gas and water",
      F = "Construction", "50" = "Motor trade", "51" = "Wholesale trade", "52" = "Retail trade",
      H = "Hotels and restaurants", "60" = "Land transport", "61" = "Water transport",
      "62" = "Air transport", "63" = "Transport support", "64" = "Post and telecommunications",
      J = "Finance", "70" = "Real estate", "71t74" = "Renting and business services",
      L = "Public administration", M = "Education", N = "Health and social work",
      O = "Other services", P = "Households as employers"
    )
  ),
  "2016" = list(
    final = 57:61,
    sectors = stats::setNames(rep(NA_character_, 56L), c(
      "A01", "A02", "A03", "B", "C10-C12", "C13-C15", paste0("C", 16:30), "C31_C32", "C33", "D35",
      "E36", "E37-E39", "F", paste0("G", 45:47), paste0("H", 49:53), "I", "J58", "J59_J60", "J61",
      "J62_J63", paste0("K", 64:66), "L68", "M69_M70", paste0("M", 71:73), "M74_M75", "N", "O84",
      "P85", "Q", "R_S", "T", "U"
    ))
  )
)

#' @param items Integer vector: the item numbers of a table's columns.
#' @return An element of `wiod_releases`.
#' @noRd
wiod_release <- function(items) wiod_releases[[if (any(items %in% 45:61)) "2016" else "2013"]]

#' @param releases Character vector of their names.
#' @return Character vector: their sector codes.
#' @noRd
wiod_codes <- function(releases = names(wiod_releases)) {
  unlist(lapply(wiod_releases[releases], function(x) names(x$sectors)), use.names = FALSE)
}

#' @param code Character vector.
#' @return The codes as WIOD spells them, whatever their case and punctuation.
#' @noRd
wiod_sector <- function(code) {
  known <- wiod_codes()[match(label_key(code), label_key(wiod_codes()))]
  ifelse(is.na(known), code, known)
}

#' @param country Character vector.
#' @return The codes in one spelling: the 2013 release has both ROM and ROU.
#' @noRd
wiod_country <- function(country) {
  distinct <- unique(country)
  sub("^ROM$", "ROU", sub("^(...)[.]$", "\\1", toupper(distinct)))[match(country, distinct)]
}

#' @param digits String of two or four digits.
#' @return An integer year.
#' @noRd
full_year <- function(digits) {
  year <- as.integer(digits)
  if (year >= 100L) year else year + if (year >= 50L) 1900L else 2000L
}
