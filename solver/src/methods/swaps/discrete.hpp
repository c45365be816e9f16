// A problem at one radius, among finitely many candidates: who covers what, and who links to whom.
//
// Its nodes are the groups of existing sites that links or wires join, which cost nothing and come
// first, and then the candidates. Any gateways are in node 0. A layout has at most problem.k
// candidates.
#pragma once

#include <optional>
#include <vector>

#include "certify/hitting_set.hpp"
#include "geometry/disjoint_sets.hpp"
#include "geometry/point_grid.hpp"
#include "methods/placement.hpp"

namespace cdcp::detail {

class Discrete {
 public:
  using Node = std::uint32_t;

  // The candidates are distinct, and have been through snap(). The problem must outlive this.
  Discrete(const Problem& problem, double radius, std::span<const Point> candidates);

  [[nodiscard]] std::size_t size() const { return groups_ + sites_.size() - fixed(); }
  [[nodiscard]] bool is_new(Node node) const { return node >= groups_; }
  [[nodiscard]] Node group_count() const { return groups_; }
  [[nodiscard]] Point place(Node candidate) const { return sites_[fixed() + candidate - groups_]; }
  // The existing sites, and then the candidates.
  [[nodiscard]] std::span<const Point> sites() const { return sites_; }

  // Ascending.
  [[nodiscard]] std::vector<Node> coverers(Point witness) const;
  [[nodiscard]] std::optional<Node> candidate_at(Point place) const;

  // False if any choice obeys the rule; links are then not known.
  [[nodiscard]] bool links_matter() const { return links_.has_value(); }
  [[nodiscard]] std::size_t networks() const { return problem_.rule.networks; }
  // The first node of those that links join it to, were all of them chosen.
  [[nodiscard]] Node component(Node node) const { return component_[node]; }
  [[nodiscard]] bool are_linked(Node candidate, Node other) const;

  // Calls visit(other) for each node that it links to, and returns how many it looked at.
  template <class Visit>
  std::size_t for_each_link(Node node, Visit visit) const {
    for (const Node other : attached_[node]) visit(other);
    if (!is_new(node)) return attached_[node].size();
    const Point from = place(node);
    const bool is_exact = problem_.metric.stretch == 1;
    return links_.value().for_each_near(from, [&](std::uint32_t i) {
      if (groups_ + i != node && (is_exact || are_linked(node, groups_ + i))) visit(groups_ + i);
    });
  }

  [[nodiscard]] Placement layout_of(std::span<const Node> chosen) const;

 private:
  [[nodiscard]] std::size_t fixed() const { return problem_.fixed.size(); }
  [[nodiscard]] Node node_of(std::size_t site) const {
    return site < fixed() ? group_[site] : static_cast<Node>(groups_ + site - fixed());
  }
  double find_links(std::span<const Point> sites, DisjointSets& joined) const;

  const Problem& problem_;
  double radius_;
  double link_;
  std::vector<Point> sites_;
  PointGrid cover_;
  std::vector<Node> group_;  // of each existing site
  Node groups_ = 0;
  std::optional<PointGrid> links_;  // of the candidates
  Lists attached_;                  // the links between groups and candidates
  std::vector<Node> component_;
};

}  // namespace cdcp::detail
