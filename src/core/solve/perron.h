// Collatz-Wielandt bounds for A >= 0: if v > 0, the spectral radius is at most max (A v) / v; if
// v >= 0 is not zero and A v >= t v, it is at least t.
#ifndef RANKINF_CORE_SOLVE_PERRON_H_
#define RANKINF_CORE_SOLVE_PERRON_H_

#include "../operators/operator.h"

namespace rankinf {

struct Bracket {
  double lower = 0;
  double upper = kInfinity;

  bool within(double tolerance) const { return lower >= upper * (1 - tolerance); }

  void narrow(const Vector& v, const Vector& image) {
    double least = kInfinity, most = 0;
    for (Index i = 0; i < length(v); ++i) {
      least = std::min(least, image[i] / v[i]);
      most = std::max(most, image[i] / v[i]);
    }
    lower = std::max(lower, least);
    upper = std::min(upper, most);
  }
};

// The nodes of a part of v that proves a spectral radius of at least t; none if no part was found.
// Nodes that fall short are dropped, so a vector that is right only where it is large will do.
inline std::vector<int> sustained(const Context& context, const Operator& a, Vector v, double t) {
  Vector image(v.size());
  std::vector<int> nodes;
  for (int round = 0; round < 20; ++round) {
    context.poll();
    a.apply(v.data(), image.data());
    bool dropped = false;
    nodes.clear();
    for (int i = 0; i < length(v); ++i) {
      if (v[i] > 0 && v[i] < kInfinity && image[i] >= t * v[i]) {
        nodes.push_back(i);
      } else if (v[i] != 0) {
        v[i] = 0;
        dropped = true;
      }
    }
    if (!dropped || nodes.empty()) return nodes;
  }
  return {};
}

// Power steps on a positive v. The shift keeps v positive, and stops a periodic matrix cycling.
inline void power_steps(const Context& context, const Operator& a, Index steps, double tolerance,
                        Vector& v, Bracket& bracket) {
  Vector image(v.size());
  for (Index step = 0; step < steps; ++step) {
    context.poll();
    a.apply(v.data(), image.data());
    bracket.narrow(v, image);
    if (bracket.within(tolerance)) return;
    const double growth = *std::max_element(image.begin(), image.end());
    for (Index i = 0; i < length(v); ++i) image[i] = image[i] / growth + 0.25 * v[i];
    const double largest = *std::max_element(image.begin(), image.end());
    for (Index i = 0; i < length(v); ++i) v[i] = std::max(image[i] / largest, 1e-150);
  }
}

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_PERRON_H_
