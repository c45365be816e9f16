#pragma once

#include <cstddef>
#include <cstdint>
#include <numbers>

#include "geometry/vec.hpp"

namespace cdcp::detail {

// SplitMix64 (Steele, Lea and Flood, 2014). The standard distributions differ between libraries.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t bits() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31U);
  }

  double uniform() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  bool chance(double p) { return uniform() < p; }
  std::size_t below(std::size_t n) { return bits() % n; }
  Point heading() { return direction(uniform(0, 2 * std::numbers::pi)); }

  Point in_unit_disk() {
    while (true) {
      const Point p = {uniform(-1, 1), uniform(-1, 1)};
      if (norm2(p) <= 1) return p;
    }
  }

 private:
  std::uint64_t state_;
};

}  // namespace cdcp::detail
