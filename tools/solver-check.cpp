// The solvers of src/core without R, each against the plain series. arm64.sh runs this on a
// processor that has other vector instructions, and that fuses products with sums.
#include <cstdio>
#include <random>

#include "core/functions/taylor-exponential.h"
#include "core/solve/inverse.h"
#include "core/solve/solve-columns.h"

using rankinf::Index;
using rankinf::Matrix;
using rankinf::Vector;

namespace {

constexpr double kTolerance = 1e-10;
const rankinf::Context kTwoThreads{2, [] {}};
int failures = 0;

void report(const char* what, bool passed) {
  std::printf("%-52s%s\n", what, passed ? "ok" : "FAILED");
  if (!passed) ++failures;
}

bool agree(const Matrix& found, const Matrix& expected) {
  return (found - expected).cwiseAbs().maxCoeff() <= kTolerance * expected.cwiseAbs().maxCoeff();
}

// A b + A^2 b + ..., or with `factorial` the same terms over 1!, 2!, ...
Matrix series(const rankinf::Operator& a, const Matrix& b, bool factorial = false) {
  Matrix sum = Matrix::Zero(b.rows(), b.cols()), term = b, next = b;
  for (int k = 1; term.cwiseAbs().maxCoeff() > 1e-16; ++k) {
    for (Index j = 0; j < b.cols(); ++j) a.apply(term.col(j).data(), next.col(j).data());
    term = next / (factorial ? k : 1);
    sum += term;
  }
  return sum;
}

struct Solution {
  rankinf::Outcome::Status status;
  Matrix flow;
};

Solution solved(const rankinf::Context& context, const rankinf::Operator& a, const Matrix& b) {
  Matrix flow(b.rows(), b.cols());
  std::vector<rankinf::Summary> summaries(b.cols());
  const rankinf::Request request{b.data(), b.cols(),    0.4 * kTolerance, false,  false,
                                 nullptr,  flow.data(), nullptr,          nullptr};
  return {rankinf::solve(context, a, request, summaries.data()).status, flow};
}

// Each row sums to 1. Its entries lie within `reach` before it, and some within a cluster after it.
rankinf::Rows random_walk(Index n, Index reach) {
  std::minstd_rand random;
  rankinf::Rows rows;
  for (Index i = 0; i < n; ++i) {
    const Index entries = 1 + static_cast<Index>(random() % 6);
    for (Index k = 0; k < entries; ++k) {
      const Index back = std::max<Index>(0, i - static_cast<Index>(random() % reach));
      rows.add(k == 2 ? std::min(n - 1, i | 255) : back, 1 / static_cast<double>(entries));
    }
    rows.end_row();
  }
  return rows;
}

void check_sparse(const char* what, const rankinf::Rows& rows, Index columns) {
  const Matrix b = Matrix::Random(rows.size(), columns).cwiseAbs().array() + 0.5;
  const rankinf::Context one_thread{1, [] {}};
  const rankinf::SparseOperator a(kTwoThreads, rankinf::view(rows), true, {nullptr, 0.7}),
      serial(one_thread, rankinf::view(rows), true, {nullptr, 0.7}),
      divergent(kTwoThreads, rankinf::view(rows), true, {nullptr, 1.01});
  const Matrix flow = solved(kTwoThreads, a, b).flow;
  report(what, agree(flow, series(a, b)));
  report("  the same digits on one thread", flow == solved(one_thread, serial, b).flow);
  report("  and a divergent series is refused",
         solved(kTwoThreads, divergent, b).status == rankinf::Outcome::Status::kDiverges);
}

void check_dense() {
  constexpr Index kSize = 131;
  const Matrix w = Matrix::Random(kSize, kSize).cwiseAbs() / kSize;
  const Matrix identity = Matrix::Identity(kSize, kSize), ones = Matrix::Ones(kSize, 1);
  const rankinf::DenseOperator a(kTwoThreads, w.data(), kSize, false, {}, {});
  report("a dense system", agree(solved(kTwoThreads, a, ones).flow, series(a, ones)));
  Matrix found(kSize, kSize);
  const rankinf::MatrixOut out(found.data(), kSize, kSize);
  rankinf::invert_and_check({kTwoThreads, false}, w, out);
  report("a whole inverse", agree(found, identity + series(a, identity)));
  rankinf::taylor_exponential({kTwoThreads, false}, {w.data(), kSize, kSize}, kTolerance, out);
  report("an exponential", agree(found, identity + series(a, identity, true)));
}

}  // namespace

int main() {
  check_sparse("a small graph", random_walk(300, 20), 1);
  check_sparse("a graph of many components", random_walk(20000, 3), 1);
  check_sparse("a graph of one large component", random_walk(300000, 400), 1);
  check_sparse("six right-hand sides", random_walk(8000, 400), 6);
  check_dense();
  return failures;
}
