// A problem among allowed points at one radius, in full: each site is a node of its own, and every
// link is listed. A proof can rest on it, as it cannot on the swaps' Discrete, which merges
// existing sites and may shorten links.
//
// Nodes are the fixed centers, gateways first, and then the allowed points. Those that no best
// layout needs are dropped: they keep their numbers, but link to nothing and cover nothing.
#pragma once

#include <span>
#include <vector>

#include "certify/hitting_set.hpp"
#include "geometry/point_grid.hpp"
#include "methods/placement.hpp"
#include "methods/run.hpp"

namespace cdcp::detail {

// The most points that are listed as witnesses. Under a share, all of them must be.
inline constexpr std::size_t max_listed_points = 20'000;

class Choices {
 public:
  using Node = std::uint32_t;
  using Nodes = std::vector<Node>;  // ascending

  // The places that the same nodes cover.
  struct Patch {
    Nodes coverers;
    double weight = 0;
  };

  // For layouts of at most problem.k new centers. If `is_partial`, any of the points to cover may
  // be left out. Otherwise `gaps` are further places of the region.
  Choices(const Problem& problem, double radius, bool is_partial, std::span<const Point> gaps,
          Run& run);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] Node size() const { return static_cast<Node>(places_.size()); }
  [[nodiscard]] bool is_new(Node node) const { return node >= problem_.fixed.size(); }
  [[nodiscard]] bool is_dropped(Node node) const { return is_dropped_[node]; }
  [[nodiscard]] Point place(Node node) const { return places_[node]; }

  // False if any choice obeys the rule; there are then no links.
  [[nodiscard]] bool links_matter() const { return links_matter_; }
  [[nodiscard]] const Lists& links() const { return links_; }  // wires too
  // The fewest links from any of `from` to each node, or no_gateway.
  [[nodiscard]] std::vector<std::uint32_t> hops_from(Nodes from) const;
  [[nodiscard]] Nodes gateways() const;

  [[nodiscard]] bool is_partial() const { return is_partial_; }
  [[nodiscard]] const std::vector<Patch>& patches() const { return patches_; }
  // Whether what covers the patches covers the region.
  [[nodiscard]] bool lists_all() const { return lists_all_; }
  [[nodiscard]] Nodes coverers(Point place) const;
  void add_patch(Nodes coverers) { patches_.push_back({std::move(coverers)}); }

  [[nodiscard]] Placement layout_of(const std::vector<bool>& chosen) const;

 private:
  void find_links();
  void drop_far_nodes();
  void find_patches(std::span<const Point> gaps);
  void merge_patches();
  void drop_implied_patches(Run& run);
  bool drop_dominated_nodes(Run& run);
  void forget_dropped();

  Problem problem_;
  double radius_;
  bool is_partial_;
  std::vector<Point> places_;
  PointGrid near_;
  std::vector<bool> is_dropped_;
  bool links_matter_;
  Lists links_;
  std::vector<Patch> patches_;
  bool lists_all_ = false;
};

// The distinct points of a discrete ground.
std::vector<Point> allowed_points(const Problem& problem);

}  // namespace cdcp::detail
