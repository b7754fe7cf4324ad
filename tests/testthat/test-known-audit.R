chain_lines <- function(end, n = 6) paste0(letters[2:n], ",", letters[3:(n + 1)], end)
read_rows <- function(..., header = NULL) read_network(write_file(c(...)), header = header)

test_that("every edge is read, whatever titles, headers and remarks a list has", {
  withr::local_seed(1)
  for (trial in 1:20) {
    ids <- sample(list(1:9, state.name[1:30], paste0("n", 1:9)), 1)[[1]]
    m <- sample(4:15, 1)
    edges <- data.frame(
      from = sample(ids, m, TRUE), to = sample(ids, m, TRUE), weight = sample(99, m, TRUE)
    )
    notes <- matrix(ifelse(stats::runif(2 * m) < 0.2 | seq_len(m) == 1, "seen twice", ""), m)
    header <- list(NULL, c(names(edges), "note", "by"), c("lender", "borrower", "usd", "why", "by"))
    cells <- rbind(sample(header, 1)[[1]], cbind(sapply(edges, as.character), notes))
    title <- sample(list(NULL, "My loans", c("Loans of 2020", "")), 1)[[1]]
    found <- proven(read_rows(title, csv_lines(cells, sample(c(",", ";", "\t"), 1))))
    expect_identical(arcs_of(found), arcs_of(as_network(edges, directed = TRUE)))
  }
})

test_that("a line that reads as an edge is one, or is refused or doubted", {
  total <- function(...) sum(proven(read_rows(...))$rows)
  expect_equal(total("x,y,9,checked", chain_lines(",5")), 34)
  expect_equal(total("x,y,9", "", chain_lines(",5")), 34)
  expect_equal(total("lender,borrower,note", "a,b,checked", chain_lines(",")), 6)
  expect_equal(total("a,b,1", "b,c,2", "from,to,weight", "g,a,3", "h,b,1"), 7)
  expect_equal(total("Source,the bank", "", "lender,borrower", "1,2", "2,3"), 2)
  expect_refused(c("x,y,usd,note", "a,b,NaN,odd", chain_lines(",5,")), "line 2.*no finite number")
  doubted(read_rows("x,y,checked", chain_lines(",")), "\"x,y,checked\" was skipped")
  expect_equal(total("x,y,checked", chain_lines(","), header = FALSE), 6)
  expect_identical(doubted(read_rows("Country,b", "from,to", chain_lines("")), "Country")$n, 6L)
})

test_that("a header that may be an edge and an edge that may be a total are doubted", {
  lines <- c("lender,borrower,2019", chain_lines(",5", 14))
  doubted(read_rows(lines), "may be column names")
  expect_identical(proven(read_rows(lines, header = TRUE))$n, 14L)
  doubted(read_rows("from,to,weight", "a,b,1", "b,c,2", "All,All,3"), "holds the total")
})

test_that("names that a program rewrote are doubted, and other like names are not", {
  link <- function(a, b, ...) as_network(data.frame(from = c(a, "hub"), to = c("hub", b)), ...)
  for (name in c("1", "2 b", "a-b", "Cod (adult)", "Val d'Or", "_x")) {
    doubted(link(name, make.names(name)), "look alike")
  }
  doubted(link("New York", "new_york"), "look alike")
  doubted(link("Rome", "ROME"), "look alike")
  doubted(totals_of_rows("Rome,1,2", "rome,2,1"), "look alike")
  doubted(totals(c(Rome = 1), 1) + totals(c(rome = 1), 1), "look alike")
  proven(link("Rome", "ROME", nodes = c("Rome", "ROME", "hub")))
  apart <- list(c("C", "C++"), c("C+", "C-"), c("a", "A"), c("1", "-1"), c("1.11", "11.1"))
  for (names in apart) proven(link(names[1], names[2]))
})

test_that("each heading is matched to a row or reported", {
  read <- function(...) read_food_web(write_file(c(...)))
  body <- c(",0,1,0", ",0,0,1", ",0,0,0")
  names <- c("alga", "zoo", "fish")
  layouts <- list(
    c(",X1,X2,X3", paste0(1:3, body)),
    c(",1,2,3", paste0(1:3, " ", names, body)),
    c("name,code,1,2,3", paste0(names, ",", 1:3, body)),
    c("code,name,alga,zoo,fish", paste0(c("A,", "Z,", "F,"), names, body)),
    c(",,Flora,Fauna,Fauna", ",,alga,zoo,fish", paste0(c("Flora,", "Fauna,", ","), names, body))
  )
  for (lines in layouts) expect_equal(unname(levels_of(proven(read(lines)))), 1:3)
  expect_equal(unname(levels_of(doubted(read(",1,2,3", paste0(names, body)), "only numbers"))), 1:3)
  doubted(read(",alga,plankton,fish", paste0(names, body)), "against the row \"zoo\"")
  doubted(read(",copepods,fish", "alga,1,0", "copepod,0,1", "fish,0,0"), "row \"copepod\"")
  doubted(read(",,2,7", "1,alga,1,0", "2,zoo,0,1"), "no row matches the column \"7\"")
  proven(read(",Species 2,Species 3", "Species 1,1,0", "Species 2,0,1"))

  apart <- c("prey,Z,F", "alga,1,0", "zoo,0,1", "fish,0,0")
  doubted(read(apart), "two-mode")
  doubted(food_web(as.matrix(utils::read.csv(text = apart, row.names = 1))), "two-mode")
  doubted(as_network(utils::read.csv(text = apart)), "taken for a list of edges")
})

test_that("a web with plants on top is doubted until its direction is stated", {
  links <- data.frame(from = c("fish", "zoo"), to = c("zoo", "Green algae"))
  doubted(food_web(links), "upside down")
  expect_warning(trophic_level(links), "upside down")
  proven(food_web(links, prey = "rows"))
  proven(food_web(links, from = "to", to = "from"))
  proven(food_web(data.frame(from = "shrimp", to = "Kelp bass")))
})

test_that("subtotals are dropped or doubted in every arrangement", {
  nodes <- c("x,4,1", "y,1,4", "z,3,9", "w,9,3")
  rows <- c(nodes, "North,5,5", "South,12,12", "Land,17,17")
  for (order in list(c(7, 5, 1, 2, 6, 3, 4), c(5, 1, 2, 6, 3, 4, 7), c(7, 1, 2, 5, 3, 4, 6))) {
    expect_equal(proven(totals_of_rows(rows[order])), totals_of_rows(nodes))
  }
  for (order in list(c(1, 2, 5, 3, 4, 6), c(1, 3, 2, 4:7))) {
    doubted(totals_of_rows(rows[order]), "\"North\", \"South\"")
  }
  doubted(totals_of_rows(rows[c(1, 3, 2, 4:6)], "Total,17,17"), "\"North\", \"South\"")
})

test_that("the degrees of random graphs are all kept, without a doubt", {
  withr::local_seed(2)
  for (n in sample(6:40, 15, TRUE)) {
    flows <- matrix(stats::rbinom(n * n, 1, 3 / n), n)
    lines <- paste(paste0("v", seq_len(n)), rowSums(flows), colSums(flows), sep = ",")
    expect_equal(proven(totals_of_rows(lines[order(-rowSums(flows))]))$n, n)
  }
})

test_that("a doubt stays with everything that is made of its input", {
  network <- doubted(read_network(network_case("mangled_names.csv")), "New.York")
  sums <- as_totals(network)
  other <- totals(c(Rome = 2), 2)
  made <- suppressMessages(list(
    network, as_network(network, weights = NA), as_network(network, directed = FALSE),
    food_web(network), food_web(network, outside = "Rome"), as_totals(food_web(network)), sums,
    sums + other, other + sums, totals(sums$rows, sums$cols, prior = unname(list(network))),
    as_network(igraph::as.igraph(network)), as_totals(igraph::as.igraph(network)),
    rewire_network(network, seed = 1), resolvent(network), t(resolvent(sums)), fitted_flows(sums),
    pagerank(network), trophic_level(list(a = st_marks, b = food_web(network)))
  ))
  for (x in made) expect_output(print(x), "Unproven reading: \"New York\", \"New.York\"")
  lines <- c("from,to,web", "New York,a,one", "a,New.York,one", "a,b,two")
  expect_warning(webs <- read_food_web(write_file(lines)), "look alike")
  expect_identical(webs$one$doubts, network$doubts)
})
