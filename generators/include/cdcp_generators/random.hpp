// Random numbers that depend on the seed alone. Only +, −, ×, ÷ and √ are used, which IEEE 754
// fixes to the bit; the standard distributions and libm differ between systems.
//
// Never draw twice among the arguments of one call or the operands of one operator: compilers
// evaluate them in different orders. Braces and separate statements are safe.
#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <utility>
#include <vector>

#include "cdcp/point.hpp"

namespace cdcp::generators {

// The unit vector at an angle given in whole turns. Exact at every quarter turn.
[[nodiscard]] Point direction(double turns);

// SplitMix64, by Steele, Lea and Flood (2014).
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t bits();
  std::size_t below(std::size_t count);  // 0 to count − 1
  bool chance(double probability);
  double unit();  // a multiple of 2^−52 in [0, 1)
  double uniform(double low, double high);
  double log_uniform(double low, double high);
  std::size_t log_count(std::size_t low, std::size_t high);  // log-uniform, both ends included

  template <typename Items>
  auto pick(const Items& items) {
    return items[below(std::size(items))];
  }

  template <typename Item>
  void shuffle(std::vector<Item>& items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace cdcp::generators
