// Keeps a changing choice of candidates within the rule. Every chosen one is in use, and a fixed
// site is if the rule lets it be. A small graph is checked whole. In a large one a change passes
// only if it can be seen to be harmless from nearby.
#pragma once

#include <span>
#include <vector>

#include "certify/blocks.hpp"
#include "methods/anneal/live_graph.hpp"

namespace cdcp::detail {

class NetworkGuard {
 public:
  using Node = Incidence::Node;
  explicit NetworkGuard(const Incidence& model);

  // Takes these candidates, less those that break the rule.
  void reset(std::span<const Node> chosen);

  // Whether one may take the other's place; either may be none. If so, commit() or cancel()
  // follows.
  bool propose(Node leaving, Node coming);
  // The fixed sites that would then come into use, or go out of it.
  [[nodiscard]] std::span<const Node> flips() const { return flips_; }
  void commit();
  void cancel();

  [[nodiscard]] const LiveGraph& graph() const { return graph_; }
  [[nodiscard]] bool is_in_use(Node node) const { return in_[node] != 0; }
  // Whether the candidate might bring a fixed site into use.
  [[nodiscard]] bool wakes(Node candidate) const;
  [[nodiscard]] double work() const { return work_; }

 private:
  [[nodiscard]] bool has_enough_links() const;
  bool holds_as_a_whole();
  bool keeps_hops();
  bool holds_nearby();

  const Incidence& model_;
  LiveGraph graph_;
  Blocks blocks_;
  std::vector<char> in_, trial_;
  std::vector<std::uint32_t> hops_;  // in a large graph: each node has a neighbour with fewer
  std::size_t asleep_ = 0;
  Node leaving_ = Incidence::none, coming_ = Incidence::none;
  std::vector<Node> flips_, ball_;
  bool is_small_ = true;
  double work_ = 0;
};

}  // namespace cdcp::detail
