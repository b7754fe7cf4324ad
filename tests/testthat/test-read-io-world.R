world <- toy_world()
nodes <- paste(world$country, world$sector, sep = "_")
added <- world$output - colSums(world$flows)

test_that("FIGARO's layout has no output, and its value added leaves out taxes on products", {
  uses <- paste0(world$buyer, "_", c("P3_S13", "P3_S14", "P3_S15", "P51G", "P5M"))
  primary <- cbind(outer(c(0.1, 0.5, 0.4), added), matrix(0, 3, length(uses)))
  path <- write_cells(rbind(
    c("rowLabels", nodes, uses), cbind(nodes, world$flows, world$final),
    cbind(c("W2_D21X31", "W2_D1", "W2_B2A3G"), primary)
  ))
  expect_message(table <- read_io_table(path), "output from the row sums")
  expect_world(table, world)
  expect_equal(table$value_added, 0.9 * added)
  expect_equal(table$final_demand, world$final, ignore_attr = TRUE)
  expect_resaves_agree(path, read_io_table, table = TRUE)
})

test_that("MARIO's three rows of labels give regions and sectors", {
  uses <- ncol(world$final)
  path <- write_cells(rbind(
    c("", "", "", world$country, world$buyer),
    c("", "", "", rep(c("Sector", "Consumption category"), c(length(nodes), uses))),
    c("", "", "", world$sector, rep(c("Homes", "Clubs", "State", "Capital", "Inventories"), 3)),
    cbind(world$country, "Sector", world$sector, world$flows, world$final),
    c("-", "Factor of production", "Wages", added, numeric(uses)),
    c("-", "Satellite account", "CO2", 1e6 * seq_along(nodes), numeric(uses))
  ))
  table <- quietly(read_io_table(path))
  expect_world(table, world)
  expect_equal(table$other_rows, cbind(Wages = added, CO2 = 1e6 * seq_along(nodes)))
  expect_resaves_agree(path, read_io_table, table = TRUE)
})

test_that("the parts of China are merged into its empty rows", {
  countries <- c("USA", "CN1", "CN2")[match(world$country, unique(world$country))]
  labels <- c(paste0("CHN_", world$sector[1:3]), paste0(countries, "_", world$sector))
  final <- cbind(USA_HFCE = rowSums(world$final) / 4, CHN_HFCE = rowSums(world$final) * 3 / 4)
  values <- rbind(matrix(0, 3, 15), cbind(matrix(0, 9, 3), world$flows, final, world$output))
  path <- write_cells(rbind(c("", labels, colnames(final), "OUT"), cbind(labels, values)))
  expect_match(capture_messages(table <- read_io_table(path)), "merged into \"CHN\"", all = FALSE)
  merged <- sub("CN[12]", "CHN", labels[-(1:3)])
  flows <- t(rowsum(t(rowsum(world$flows, merged)), merged))
  expect_identical(table$nodes, rownames(flows))
  expected <- solved_streamness(flows, c(rowsum(world$output, merged)))
  expect_equal(upstreamness(table)$score, unname(expected))
})

test_that("the folders of pymrio and EXIOBASE are read, from flows or from coefficients", {
  matrix_lines <- function(values, outer, inner) {
    csv_lines(sep = "\t", rbind(
      c("region", "", outer), c("sector", "", inner), c("region", "sector", rep("", ncol(values))),
      cbind(world$country, world$sector, values)
    ))
  }
  uses <- rep(c("Households", "NPISH", "Government", "Capital", "Changes in inventories"), 3)
  coefficients <- world$flows / rep(world$output, each = length(nodes))
  files <- list(
    Z = matrix_lines(world$flows, world$country, world$sector),
    A = matrix_lines(replace(coefficients, is.na(coefficients), 0), world$country, world$sector),
    Y = matrix_lines(world$final, world$buyer, uses),
    x = c("region\tsector\tindout", paste(world$country, world$sector, world$output, sep = "\t")),
    `factor_inputs/F` = csv_lines(sep = "\t", rbind(
      c("region", world$country), c("sector", world$sector), c("inputtype", rep("", 9)),
      c("Value Added", added)
    ))
  )
  folder_of <- function(names) {
    folder <- tempfile()
    dir.create(file.path(folder, "factor_inputs"), recursive = TRUE)
    for (name in names) writeLines(files[[name]], file.path(folder, paste0(name, ".txt")))
    folder
  }
  for (names in list(c("Z", "Y"), c("A", "Y"), c("A", "Y", "x"), c("Z", "A", "Y", "x"))) {
    table <- quietly(read_io_table(folder_of(c(names, "factor_inputs/F"))))
    expect_world(table, world)
    expect_equal(table$value_added, added)
  }
  expect_world(quietly(read_io_table(zip_files(folder_of(c("Z", "Y"))))), world)
  files$Y <- utils::head(files$Y, -1)
  expect_error(read_io_table(folder_of(c("Z", "Y"))), "Y.txt.*truncated")
})

test_that("domestic_table() and aggregate_table() carry final demand, value added and other rows", {
  table <- world_table(
    world$flows, world$output, world$final, world$buyer, world$stocked, world$country,
    sector = world$sector, value_added = added, other_rows = cbind(jobs = 1:9)
  )
  own <- domestic_table(table, "BBB")
  expect_equal(rowSums(own$flows) + rowSums(own$final_demand), own$output, ignore_attr = TRUE)
  expect_equal(cbind(own$value_added, own$other_rows), cbind(added[4:6], jobs = 4:6))
  merged <- aggregate_table(table, "all", c(ROW = "BBB"))
  expect_equal(merged$other_rows, cbind(jobs = c(6, 39)))
  expect_equal(merged$value_added, c(sum(added[1:3]), sum(added[4:9])))
  own <- domestic_table(merged, "BBB")
  expect_equal(sum(own$flows, own$final_demand), sum(world$output[4:9]))
})

test_that("a saved world table of format 1 gets its final demand", {
  table <- quietly(read_wiod(sample_file("WIOT2000_synthetic.csv")))[[1]]
  table[c("final_demand", "final_buyer", "value_added", "other_rows")] <- NULL
  table$format_version <- 1L
  own <- domestic_table(table, "AAA")
  expect_equal(rowSums(own$flows) + rowSums(own$final_demand), own$output, ignore_attr = TRUE)
})
