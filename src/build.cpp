#include <Rcpp.h>

// [[Rcpp::export(rng = false)]]
bool cpp_has_openmp() {
#ifdef _OPENMP
  return true;
#else
  return false;
#endif
}
