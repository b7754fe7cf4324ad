// exp(A) for a large dense A >= 0, in as few products as possible.
//
// It sums the Taylor series of E = exp(A / 2^s) - I by the scheme of Paterson and Stockmeyer, and
// then takes E <- 2 E + E^2 s times. Nothing is subtracted, so the scaled matrix need not be small.
// As A has no negative entry, the norm of A^k is the largest entry of A^k 1, which is cheap.
#ifndef RANKINF_CORE_FUNCTIONS_TAYLOR_EXPONENTIAL_H_
#define RANKINF_CORE_FUNCTIONS_TAYLOR_EXPONENTIAL_H_

#include "../base/linear-algebra.h"
#include "../operators/dense.h"

namespace rankinf {
namespace taylor {

// A polynomial of degree powers * blocks, which takes powers + blocks - 2 products.
struct Plan {
  int powers, blocks, halvings;

  int products() const { return powers + blocks - 2 + halvings; }
};

// The highest degree that a plan has is 25, and the terms after it are summed up to this one.
constexpr int kTermsJudged = 30;

// The logarithm of the norm of A^k / k!, for k from 0.
inline Vector log_terms(const Context& context, const MatrixView& a) {
  const DenseOperator product(context, a.data(), a.rows(), false, {}, {});
  Column walks = Column::Ones(a.rows()), next(a.rows());
  Vector logs{0};
  for (int k = 1; k <= kTermsJudged; ++k) {
    product.apply(walks.data(), next.data());
    const double norm = next.maxCoeff();
    logs.push_back(logs.back() + std::log(norm / k));
    if (norm > 0) walks = next / norm;
  }
  return logs;
}

// The cheapest plan whose terms left out stay under `error`, which each squaring doubles.
inline Plan cheapest_plan(const Vector& logs, double error) {
  // Beyond this many halvings even the largest double is below 1.
  constexpr int kMostHalvings = 1100;
  constexpr std::array<std::array<int, 2>, 7> kShapes{
      {{2, 2}, {3, 2}, {3, 3}, {4, 3}, {4, 4}, {5, 4}, {5, 5}}};
  Plan best{5, 5, kMostHalvings};
  for (const auto& shape : kShapes) {
    for (Plan plan{shape[0], shape[1], 0}; plan.products() < best.products(); ++plan.halvings) {
      double left_out = 0;
      for (int k = plan.powers * plan.blocks + 1; k <= kTermsJudged; ++k) {
        left_out += std::exp(logs[k] - (k - 1) * plan.halvings * std::log(2.0));
      }
      if (left_out <= error) best = plan;
    }
  }
  return best;
}

}  // namespace taylor

inline void taylor_exponential(const Multiplier& multiply, const MatrixView& a, double tolerance,
                               MatrixOut out) {
  // The terms left out are multiplied by the exponential of the scaled matrix, which is under this.
  constexpr double kMagnification = 100;
  const taylor::Plan plan =
      taylor::cheapest_plan(taylor::log_terms(multiply.context, a), tolerance / kMagnification);
  const Index n = a.rows();
  std::vector<Matrix> powers;
  powers.push_back(new_square(n));
  powers[0] = a * std::ldexp(1.0, -plan.halvings);
  for (int k = 1; k < plan.powers; ++k) {
    powers.push_back(new_square(n));
    multiply(1, powers[0], powers[k - 1], 0, powers[k]);
  }
  // Horner's rule in the highest power. Each block adds the next `powers` terms to the product.
  Matrix e = new_square(n), next = new_square(n);
  for (int block = plan.blocks - 1; block >= 0; --block) {
    for_tasks(multiply.context, n, [&](Index j) {
      next.col(j).setZero();
      for (int k = 0; k < plan.powers; ++k) {
        next.col(j) += powers[k].col(j) * (1 / std::tgamma(block * plan.powers + k + 2));
      }
    });
    if (block < plan.blocks - 1) multiply(1, powers.back(), e, 1, next);
    e.swap(next);
  }
  for (int k = 0; k < plan.halvings && std::isfinite(e.sum()); ++k) {
    next = 2 * e;
    multiply(1, e, e, 1, next);
    e.swap(next);
  }
  out = e + Matrix::Identity(n, n);
}

}  // namespace rankinf

#endif  // RANKINF_CORE_FUNCTIONS_TAYLOR_EXPONENTIAL_H_
