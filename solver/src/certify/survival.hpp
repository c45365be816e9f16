// Which links a layout needs so that no one failure splits it, in about O(K log K).
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/disjoint_sets.hpp"
#include "problem/metric.hpp"
#include "problem/network_rule.hpp"

namespace cdcp::detail {

struct MeasuredLink {
  double length;
  Link link;
};

// Few links that join the centers as all links do, at any length and with any one center gone: the
// wires, with no length, and then those of the triangulation and between the neighbours of each
// center. They come shortest first.
std::vector<MeasuredLink> sparse_links(std::span<const Point> centers, std::size_t gateways,
                                       const Metric& metric);

// A spanning forest whose links are merged into blocks as further links close loops.
class Loops {
 public:
  Loops(std::size_t size, std::span<const Link> forest);
  // How many blocks a link within a tree would merge into another, and the same as it is added.
  [[nodiscard]] std::size_t gain(Link link);
  std::size_t add(Link link);

 private:
  DisjointSets blocks_;  // a link of the forest is named by its lower end
  std::vector<std::uint32_t> depth_, top_, passed_;
};

struct Survival {
  double longest = infinity;      // the least length of links at which the rule holds
  std::vector<Link> forest = {};  // with the wires
  std::vector<Link> spare = {};
};

// `links` are taken in their order, for as long as it takes.
Survival least_survival(std::size_t size, std::span<const MeasuredLink> links,
                        std::size_t networks);

}  // namespace cdcp::detail
