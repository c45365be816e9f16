#pragma once

#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "geometry/large_vector.hpp"

namespace cdcp::detail {

// Union-find. A set is named by its smallest member.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size = 0) : parent_(large_vector<std::uint32_t>(size)) {
    reset(size);
  }

  void reset(std::size_t size) {
    parent_.resize(size);
    std::iota(parent_.begin(), parent_.end(), 0U);
    count_ = size;
  }

  std::uint32_t find(std::uint32_t i) {
    while (parent_[i] != i) i = parent_[i] = parent_[parent_[i]];
    return i;
  }

  // False if they were in one set already.
  bool unite(std::uint32_t a, std::uint32_t b) {
    a = find(a);
    b = find(b);
    if (a == b) return false;
    if (a < b) std::swap(a, b);
    parent_[a] = b;
    --count_;
    return true;
  }

  [[nodiscard]] std::size_t count() const { return count_; }

 private:
  std::vector<std::uint32_t> parent_;
  std::size_t count_ = 0;
};

}  // namespace cdcp::detail
