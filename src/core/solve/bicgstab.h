// Van der Vorst's BiCGSTAB for (I - A) x = b. It does little work beside the products, so it suits
// sparse matrices.
//
// It serves one right-hand side, whose `Lanes` are a double, or four side by side in a pack. Of its
// `System` it asks two things:
//
// - multiply(p, image) returns z, which is p or p preconditioned, and sets `image` to A z.
// - for_ranges(body) runs body(strand, begin, end) over ranges that cover a vector, inside
//   vectorised(). The ranges of one strand come in a fixed order, so that sums do not depend on the
//   number of threads.
#ifndef RANKINF_CORE_SOLVE_BICGSTAB_H_
#define RANKINF_CORE_SOLVE_BICGSTAB_H_

#include <random>

#include "../base/simd.h"
#include "stop-rule.h"

namespace rankinf {

// The most threads that can share the work on one vector. Memory is the limit long before that.
constexpr Index kMostStrands = 16;

// The solution so far and its residual, then room for the search direction and for two products.
struct BicgstabVectors {
  double *x, *r, *p, *image_of_p, *image_of_r;
};

namespace bicgstab_parts {

// The shadow residual is random, with entries in [0.5, 1.5) that repeat after kShadowPeriod. The
// usual choice, the first residual, is a left eigenvector for PageRank and breaks down at once.
constexpr Index kShadowPeriod = 1024;

inline const double* shadow_residual() {
  static const auto shadow = [] {
    std::minstd_rand generator;
    std::array<double, kShadowPeriod + kLanes> entries{};
    for (double& entry : entries) entry = 0.5 + static_cast<double>(generator()) / 2147483648.0;
    return entries;
  }();
  return shadow.data();
}

// Two inner products that one pass over the vectors finds together.
template <class Entry>
struct Products {
  Entry first{}, second{};
};

// Adds up the lanes of a pack that belong to one right-hand side.
inline void add_lanes(const Pack& pack, double& total) { total += lane_sum(pack); }
inline void add_lanes(const Pack& pack, Pack& total) { total += pack; }

// a / b, and 0 for a right-hand side that is solved and gives 0 / 0.
inline void divide(double a, double b, double& quotient) { quotient = b != 0 ? a / b : 0; }
inline void divide(const Pack& a, const Pack& b, Pack& quotient) {
  for (Index k = 0; k < kLanes; ++k) quotient[k] = b[k] != 0 ? a[k] / b[k] : 0;
}

inline double total_of(double x) { return x; }
inline double total_of(const Pack& x) { return lane_sum(x); }

// Runs step(k, products) for the pack that starts at each k, and for the single entries that are
// left over. Sets `total` to the products of each right-hand side.
template <class Lanes, class System, class Step>
void pass(const System& system, Products<Lanes>& total, const Step& step) {
  std::array<std::array<double, 2 * width_of<Lanes>()>, kMostStrands> of_strand{};
  system.for_ranges([&](Index strand, Index begin, Index end) {
    const Step local = step;
    Products<Pack> packed;
    Products<Lanes> sum;
    load(sum.first, of_strand[strand].data());
    load(sum.second, of_strand[strand].data() + width_of<Lanes>());
    Index k = begin;
    for (; k + kLanes <= end; k += kLanes) local(k, packed);
    for (; k < end; k += width_of<Lanes>()) local(k, sum);
    add_lanes(packed.first, sum.first);
    add_lanes(packed.second, sum.second);
    store(of_strand[strand].data(), sum.first);
    store(of_strand[strand].data() + width_of<Lanes>(), sum.second);
  });
  total = {};
  for (const auto& sums : of_strand) {
    Products<Lanes> sum;
    load(sum.first, sums.data());
    load(sum.second, sums.data() + width_of<Lanes>());
    total.first += sum.first;
    total.second += sum.second;
  }
}

// Adds the products of `entry`, which stands at k, with the shadow residual and with itself.
template <class Entry>
void add_products(const double* shadow, Index k, const Entry& entry, Products<Entry>& products) {
  Entry weight;
  load(weight, shadow + (k & (kShadowPeriod - 1)));
  products.first += weight * entry;
  products.second += entry * entry;
}

// Turns A z into (I - A) z, and leaves a copy in `result`.
template <class Entry>
void subtract_from(const double* z, double* image, Entry& result) {
  Entry product;
  load(result, z);
  load(product, image);
  result -= product;
  store(image, result);
}

// y += a x, with a copy in `result`.
template <class Entry, class Lanes>
void add_multiple(const Lanes& a, const double* x, double* y, Entry& result) {
  Entry term;
  load(result, y);
  load(term, x);
  result += a * term;
  store(y, result);
}

}  // namespace bicgstab_parts

// Improves x, and tells whether its running residual met the goal.
template <class Lanes, class System>
bool bicgstab(System& system, StopRule& stop, const BicgstabVectors& vectors) {
  using namespace bicgstab_parts;
  double *x = vectors.x, *r = vectors.r, *p = vectors.p;
  double *v = vectors.image_of_p, *t = vectors.image_of_r;
  const double* shadow = shadow_residual();
  Products<Lanes> found;
  pass(system, found, [=](Index k, auto& products) {
    decltype(products.first) residual;
    load(residual, r + k);
    store(p + k, residual);
    add_products(shadow, k, residual, products);
  });
  const Lanes first_square = found.second;
  Lanes rho = found.first, alpha, omega, beta, ratio;
  while (true) {
    // The step of biconjugate gradients.
    const double* z = system.multiply(p, v);
    pass(system, found, [=](Index k, auto& products) {
      decltype(products.first) image;
      subtract_from(z + k, v + k, image);
      add_products(shadow, k, image, products);
    });
    divide(rho, found.first, alpha);
    pass(system, found, [=, &alpha](Index k, auto& products) {
      decltype(products.first) entry;
      add_multiple(alpha, z + k, x + k, entry);
      add_multiple(-alpha, v + k, r + k, entry);
    });
    if (stop.met(r, x)) return true;

    // The step that minimises the residual.
    z = system.multiply(r, t);
    pass(system, found, [=](Index k, auto& products) {
      decltype(products.first) image, residual;
      subtract_from(z + k, t + k, image);
      load(residual, r + k);
      products.first += image * residual;
      products.second += image * image;
    });
    divide(found.first, found.second, omega);
    pass(system, found, [=, &omega](Index k, auto& products) {
      decltype(products.first) entry;
      add_multiple(omega, z + k, x + k, entry);
      add_multiple(-omega, t + k, r + k, entry);
      add_products(shadow, k, entry, products);
    });
    if (stop.met(r, x)) return true;
    divide(found.second, first_square, ratio);
    if (stop.stalled(std::sqrt(total_of(ratio)), 2)) return false;

    // The next direction.
    divide(found.first, rho, ratio);
    divide(ratio * alpha, omega, beta);
    rho = found.first;
    pass(system, found, [=, &omega, &beta](Index k, auto& products) {
      decltype(products.first) residual, direction, image;
      load(residual, r + k);
      load(direction, p + k);
      load(image, v + k);
      residual += beta * (direction - omega * image);
      store(p + k, residual);
    });
  }
}

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_BICGSTAB_H_
