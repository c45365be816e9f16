// Tells one geometry from another: FNV-1a, over whole numbers at a time.
#pragma once

#include <bit>
#include <cstdint>

#include "cdcp/point.hpp"

namespace cdcp::detail {

struct Digest {
  std::uint64_t hash = 0xcbf29ce484222325;

  void add(double number) {
    hash = (hash ^ std::bit_cast<std::uint64_t>(number + 0.0)) * 0x100000001b3;
    hash ^= hash >> 32U;
  }
  void add(const Ring& ring) {
    add(static_cast<double>(ring.size()));
    for (const Point p : ring) {
      add(p.x);
      add(p.y);
    }
  }
};

}  // namespace cdcp::detail
