test_that("the radius is that of eigen()", {
  set.seed(1)
  for (n in c(1, 2, 15, 80, 250)) {
    for (density in c(1.3 / n, 3 / n, 0.5)) {
      w <- sample_flows(n, density)
      expect_equal(spectral_radius(w), dense_radius(w), tolerance = 1e-9)
      expect_equal(spectral_radius(sparse_of(1e-9 * w)), 1e-9 * dense_radius(w), tolerance = 1e-9)
    }
  }
})

test_that("closed forms hold for acyclic, periodic and slowly mixing networks", {
  set.seed(2)
  expect_identical(spectral_radius(igraph::make_tree(500)), 0)
  expect_identical(spectral_radius(matrix(0, 0, 0)), 0)
  expect_equal(spectral_radius(igraph::make_star(101, "undirected")), 10, tolerance = 1e-10)
  path <- igraph::make_ring(20000, circular = FALSE)
  expect_equal(spectral_radius(path), 2 * cos(pi / 20001), tolerance = 1e-10)
  grid <- igraph::make_lattice(c(40, 40))
  expect_equal(spectral_radius(grid), 4 * cos(pi / 41), tolerance = 1e-10)
  for (n in c(30, 3000)) {
    weights <- stats::rexp(n)
    radius <- spectral_radius(igraph::make_ring(n, directed = TRUE), weights = weights)
    expect_equal(radius, exp(mean(log(weights))), tolerance = 1e-10)
  }
})

test_that("an economy's radius is that of its shares", {
  expect_equal(spectral_radius(two_sectors()), 0.5)
  expect_equal(spectral_radius(io_panel(A = two_sectors())), c(A = 0.5))
  expect_refusal(spectral_radius(totals(1, 1)), "unknown", "only totals")
})

test_that("products alone give the radius, of an acyclic network too", {
  through_products <- function(w) {
    half <- flow_operator(as_network(w / 2))
    radius_bounds(op_add(half, half))
  }
  expect_identical(through_products(upper.tri(diag(5)) + 0), c(0, 0))
  expect_equal(through_products(rbind(c(0, 4, 1), c(1, 0, 0), 0)), c(2, 2))
})
