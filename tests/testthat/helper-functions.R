# Matrices that trouble algorithms for matrix functions, in turn by seed.
awkward_matrix <- function(seed) {
  withr::local_seed(seed)
  n <- sample(2:14, 1)
  a <- matrix(rexp(n^2) * (runif(n^2) < runif(1, 0.15, 0.8)), n)
  nilpotent <- a * upper.tri(a)
  shuffle <- sample(n)
  switch(seed %% 5 + 1,
    a,
    a + t(a),
    nilpotent[shuffle, shuffle],
    (nilpotent + diag(sample(c(0.5, 2), n, replace = TRUE)))[shuffle, shuffle],
    kronecker(matrix(c(1, 0, 1, 1), 2), a)
  )
}

dense_expm <- function(a) unname(as.matrix(Matrix::expm(Matrix::Matrix(a + 0, doDiag = FALSE))))

dense_rank1 <- function(a, method = "rank1") {
  cols <- if (method == "rank1") colSums(a) else rep(1, nrow(a))
  if (sum(a) == 0) a else outer(rowSums(a), cols) / sum(cols)
}

dense_power <- function(a, k) Reduce(`%*%`, rep(list(a), k), diag(nrow(a)))


two_way <- function(weight) matrix(c(0, weight, weight, 0), 2)
