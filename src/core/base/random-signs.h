// Random vectors that are the same on every platform, and leave the user's generator alone.
#ifndef RANKINF_CORE_BASE_RANDOM_SIGNS_H_
#define RANKINF_CORE_BASE_RANDOM_SIGNS_H_

#include <random>

#include "matrix-types.h"

namespace rankinf {

// Each `stream` gives its own entries of 1 and -1.
inline Column random_signs(Index n, int stream) {
  std::seed_seq seed{stream};
  std::mt19937 generator(seed);
  Column signs(n);
  for (Index i = 0; i < n; ++i) signs[i] = (generator() >> 31U) == 0 ? -1 : 1;
  return signs;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_BASE_RANDOM_SIGNS_H_
