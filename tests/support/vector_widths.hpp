#pragma once

#include "core/simd.hpp"
#include "support/catch.hpp"

namespace stanchion {

/// Runs a check with each width of vector that this processor has, from the widest down.
template <class Check>
void with_each_vector_width(Check check) {
  struct Restorer {
    int widest = simd::width_in_use();
    ~Restorer() { simd::width_in_use() = widest; }
  } const restorer;
  for (int width = restorer.widest; width >= 16; width /= 2) {
    INFO("vectors of " << width << " bytes");
    simd::width_in_use() = width;
    check();
  }
}

}  // namespace stanchion
