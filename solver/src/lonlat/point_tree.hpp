// A k-d tree of points in space, which callers search with their own tests.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

#include "lonlat/earth.hpp"

namespace cdcp::lonlat {

class PointTree {
 public:
  struct Node {
    Xyz min, max;
    std::uint32_t begin, end;  // a range of order()
    std::uint32_t second = 0;  // the first child follows its parent; 0 in a leaf

    [[nodiscard]] double distance_to(const Xyz& point) const {
      double squared = 0;
      for (std::size_t axis = 0; axis < 3; ++axis) {
        const double gap = std::max({min[axis] - point[axis], point[axis] - max[axis], 0.0});
        squared += gap * gap;
      }
      return std::sqrt(squared);
    }
  };

  // `position` maps an index below `count`, which is at least 1, to its point.
  template <typename Position>
  PointTree(std::size_t count, const Position& position) : order_(count) {
    std::iota(order_.begin(), order_.end(), 0U);
    build(0, static_cast<std::uint32_t>(count), position);
  }

  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<std::uint32_t>& order() const { return order_; }

  // Visits the points of the nodes that `enter` accepts, going first to those nearer to `near`.
  template <typename Enter, typename Visit>
  void search(const Xyz& near, const Enter& enter, const Visit& visit, std::size_t at = 0) const {
    const Node& node = nodes_[at];
    if (!enter(node, at)) return;
    if (node.second == 0) {
      for (std::uint32_t i = node.begin; i < node.end; ++i) visit(order_[i]);
      return;
    }
    const bool swap = nodes_[node.second].distance_to(near) < nodes_[at + 1].distance_to(near);
    search(near, enter, visit, swap ? node.second : at + 1);
    search(near, enter, visit, swap ? at + 1 : node.second);
  }

 private:
  static constexpr std::uint32_t leaf_size = 6;

  template <typename Position>
  void build(std::uint32_t begin, std::uint32_t end, const Position& position) {
    Node node{position(order_[begin]), position(order_[begin]), begin, end};
    std::size_t widest = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      for (std::uint32_t i = begin; i < end; ++i) {
        node.min[axis] = std::min(node.min[axis], position(order_[i])[axis]);
        node.max[axis] = std::max(node.max[axis], position(order_[i])[axis]);
      }
      if (node.max[axis] - node.min[axis] > node.max[widest] - node.min[widest]) widest = axis;
    }
    const std::size_t at = nodes_.size();
    nodes_.push_back(node);
    if (end - begin <= leaf_size) return;
    const std::uint32_t split = begin + (end - begin) / 2;
    std::nth_element(order_.begin() + begin, order_.begin() + split, order_.begin() + end,
                     [&](auto a, auto b) { return position(a)[widest] < position(b)[widest]; });
    build(begin, split, position);
    nodes_[at].second = static_cast<std::uint32_t>(nodes_.size());
    build(split, end, position);
  }

  std::vector<std::uint32_t> order_;
  std::vector<Node> nodes_;
};

}  // namespace cdcp::lonlat
