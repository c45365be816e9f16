#pragma once

#include <cstddef>

namespace cdcp::detail {

// How centers must be joined, besides the length of a link.
struct NetworkRule {
  std::size_t networks = 1;  // at most
  std::size_t gateways = 0;  // this many of the first centers are joined by wire already
  bool rooted = false;       // the gateways must be in use
};

}  // namespace cdcp::detail
