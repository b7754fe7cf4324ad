# Algae and detritus feed snails 3 to 1; a fish takes 4 of snails and 1 of algae.
pond_flows <- matrix(0, 4, 4, dimnames = rep(list(c("algae", "snail", "fish", "mud")), 2))
pond_flows[cbind(c(1, 4, 2, 1, 3), c(2, 2, 3, 3, 4))] <- c(6, 2, 4, 1, 3)
pond_levels <- c(algae = 1, snail = 2, fish = 2.8, mud = 1)

test_that("a model of enaR gives its flows, its living compartments and its inputs", {
  skip_if_not_installed("network")
  model <- network::network(pond_flows, ignore.eval = FALSE, names.eval = "flow")
  network::set.vertex.attribute(model, "living", c(TRUE, TRUE, TRUE, FALSE))
  network::set.vertex.attribute(model, "input", c(9, 0, 5, 0))
  expect_equal(levels_of(model), pond_levels)
  expect_identical(food_web(model)$imports, c(9, 0, 5, 0))
  expect_equal(levels_of(food_web(model, weights = NA))[["fish"]], 2.5)
})

test_that("`outside` names the nodes of a flow matrix that are no species", {
  flows <- cbind(rbind(pond_flows, Sun = c(9, 0, 0, 0)), Air = c(2, 4, 2, 1, 0))
  web <- expect_silent(food_web(t(flows), "mud", prey = "columns", outside = c("Sun", "Air")))
  expect_equal(levels_of(web), pond_levels)
  expect_equal(unname(web$imports), c(9, 0, 0, 0))
  expect_error(food_web(pond_flows, outside = "Moon"), "Moon", class = "rankinf_error_names")
  dimnames(flows) <- lapply(c("Inflow", "Respiration"), function(last) c(names(pond_levels), last))
  expect_error(suppressMessages(food_web(t(flows))), "wrong way", class = "rankinf_error_ambiguous")
})

test_that("Rpath's parameters and its balanced model give the same web, with or without fleets", {
  groups <- c("algae", "snail", "fish", "mud", "boats")
  diets <- rbind(prop.table(pond_flows[, 1:3], 2), Import = 0)
  diets[, 1] <- NA
  table <- data.frame(Group = groups, Type = c(1, 0, 0, 2, 3), boats = c(0, 1, 2, 0, NA))
  table$boats.disc <- c(0, 0, 1, 0, NA)
  parameters <- list(model = table, diet = data.frame(Group = rownames(diets), diets))
  model <- list(
    Group = groups, type = table$Type, DC = unname(replace(diets, is.na(diets), 0)),
    Landings = cbind(c(0, 1, 2, 0, 0)), Discards = cbind(c(0, 0, 1, 0, 0))
  )
  class(parameters) <- "Rpath.params"
  class(model) <- "Rpath"
  for (x in list(parameters, model)) {
    expect_equal(levels_of(x), pond_levels)
    expect_equal(levels_of(food_web(x, fleets = TRUE)), c(pond_levels, boats = 1 + (2 + 8.4) / 4))
  }
  expect_warning(food_web(pond_flows, fleets = TRUE), "fleets", class = "rankinf_warning_argument")
})

test_that("the basic estimates of Ecopath with Ecosim mark producers and detritus", {
  diets <- write_file(c(
    ",Prey \\ predator,1,2", "1,fish,,", "2,snail,0.8,", "3,algae,0.2,0.75", "4,mud,,0.25",
    "5,Import,0,0", "6,Sum,1,1", "7,(1 - Sum),0,0"
  ))
  estimates <- write_file(c(
    paste0(
      ",Group name,Trophic level,Biomass (t/km\u00b2),Production / biomass (/year),",
      "Consumption / biomass (/year)"
    ),
    "1,fish,2.8,0.5,1.5,4.5", "2,snail,2,3.5,2.5,9.5", "3,algae,1,9.5,30.5,", "4,mud,1,20.5,,"
  ))
  read <- function(path) suppressMessages(read_food_web(diets, model = path))
  expect_equal(levels_of(read(estimates))[names(pond_levels)], pond_levels)
  expect_identical(read(estimates)$nonliving, c(FALSE, FALSE, FALSE, TRUE))
  expect_resaves_agree(estimates, read, table = TRUE)
  expect_survives_mutation(estimates, read)
})

test_that("GloBI's interactions are turned to run from resource to consumer", {
  lines <- c(
    "source_taxon_name,interaction_type,target_taxon_name", "snail,eats,algae", "snail,eats,algae",
    "snail,preyedUponBy,fish", "fish,interactsWith,algae"
  )
  path <- write_file(lines)
  expect_message(web <- read_food_web(path), "not feeding: \"interactsWith\"")
  expect_identical(arcs_of(web), c("algae>snail=1", "snail>fish=1"))
  expect_identical(arcs_of(suppressMessages(food_web(utils::read.csv(path)))), arcs_of(web))
  expect_match(capture_messages(read_network(path)), "read_food_web", all = FALSE)
  expect_resaves_agree(path, read_food_web, table = TRUE)
  expect_survives_mutation(path, read_food_web)
})
