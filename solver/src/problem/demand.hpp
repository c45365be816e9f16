// How much of the region must be covered, and how often.
#pragma once

#include <cstdint>
#include <span>

namespace cdcp::detail {

struct Demand {
  std::uint32_t need = 1;  // sites within the radius of a place
  double share = 1;
  std::span<const double> weights = {};  // of the parts, if they were given

  [[nodiscard]] bool is_all_once() const { return need == 1 && share == 1; }
};

}  // namespace cdcp::detail
