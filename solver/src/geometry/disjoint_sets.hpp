#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "support/large_vector.hpp"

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

  // Fills in each member's set, numbered from the largest down.
  void number_by_size(std::span<std::uint32_t> numbers) {
    std::vector<std::uint32_t> sizes(parent_.size());
    std::vector<std::uint32_t> firsts;
    for (std::uint32_t i = 0; i < parent_.size(); ++i) {
      if (sizes[find(i)]++ == 0) firsts.push_back(i);
    }
    std::stable_sort(firsts.begin(), firsts.end(),
                     [&](std::uint32_t a, std::uint32_t b) { return sizes[a] > sizes[b]; });
    for (std::uint32_t rank = 0; rank < firsts.size(); ++rank) numbers[firsts[rank]] = rank;
    for (std::uint32_t i = 0; i < parent_.size(); ++i) numbers[i] = numbers[find(i)];
  }

 private:
  std::vector<std::uint32_t> parent_;
  std::size_t count_ = 0;
};

}  // namespace cdcp::detail
