// Decides which existing sites a layout uses. Every network with a new center counts, as does that
// of gateways that are needed, with all the sites that links join to it. While the rule has room,
// networks of existing sites alone count too: those that leave the smallest gap. The other sites
// are left out.
//
// There must be a center, fixed or new. Everything is in the local frame.
#pragma once

#include <span>
#include <vector>

#include "certify/links.hpp"
#include "problem/problem.hpp"

namespace cdcp::detail {

struct Choice {
  std::vector<std::uint32_t> unused = {};  // ascending
  bool is_best = true;                     // false if the work ran out
  double radius = 0;                       // from least_radius()
};

class SiteChoice {
 public:
  // For choosing among networks, in steps of about a nanosecond. A solver chooses for each layout
  // that it weighs. A verdict must not miss what any of those choices found.
  static constexpr double solver_work = 1e7;
  static constexpr double verdict_work = 40 * solver_work;

  // `length` counts the fixed centers first. Without it, links are as the metric has them.
  SiteChoice(const Problem& problem, std::span<const Point> new_centers,
             const LinkLength& length = nullptr, double max_work = solver_work);

  // If no link may be longer than `limit`. A choice that covers within `enough` is sought first.
  [[nodiscard]] Choice within(double limit, double enough) const;

  // Those of `unused` that such links do not join to a center in use.
  [[nodiscard]] std::vector<std::uint32_t> still_unused(std::vector<std::uint32_t> unused,
                                                        double limit) const;

  // At the least radius at which the centers in use cover the region and obey the rule.
  [[nodiscard]] Choice least_radius() const;

 private:
  [[nodiscard]] std::size_t links_within(double limit) const;
  [[nodiscard]] DisjointSets joined_by(std::size_t links) const;
  [[nodiscard]] bool must_be_used(std::size_t center) const {
    return center >= problem_.fixed.size() || (center == 0 && problem_.rule.rooted);
  }
  [[nodiscard]] std::size_t links_that_are_needed() const;
  [[nodiscard]] Choice with(std::size_t links, double enough = 0) const;

  const Problem& problem_;
  double max_work_;
  std::vector<Point> centers_;  // the fixed ones, then the new
  Delaunay mesh_;
  std::vector<Link> links_;  // of a minimum spanning tree, shortest first
  std::vector<double> lengths_;
};

// The fixed centers, and then these.
std::vector<Point> after_fixed(const Problem& problem, std::span<const Point> new_centers);

// The items, without those at the given ascending indices.
std::vector<Point> without(std::span<const Point> items, std::span<const std::uint32_t> indices);

// How it reads once the fixed centers at `unused` are gone.
NetworkRule without(NetworkRule rule, std::span<const std::uint32_t> unused);

}  // namespace cdcp::detail
