#pragma once

#include <cstddef>
#include "cdcp/siting.hpp"

namespace cdcp::detail {

// How centers must be joined, besides the length of a link.
struct NetworkRule {
  std::size_t networks = 1;  // at most
  std::size_t gateways = 0;  // this many of the first centers are joined by wire already
  bool rooted = false;       // the gateways must be in use
  bool survive = false;      // no network may have a cut site
  std::uint32_t max_hops = no_gateway;

  // Whether a tree of links is not enough.
  [[nodiscard]] bool is_strict() const { return survive || max_hops != no_gateway; }
};

}  // namespace cdcp::detail
