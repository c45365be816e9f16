// Decides which existing sites a layout uses. Every network with a new center counts, with all the
// sites that links join to it. While the link rule has room, networks of existing sites alone count
// too, those that leave the smallest gap; among very many, those that serve the most of the region.
// The other sites are left out.
//
// There must be a center, fixed or new. Everything is in the local frame.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "certify/links.hpp"
#include "geometry/delaunay.hpp"
#include "geometry/disjoint_sets.hpp"
#include "problem/problem.hpp"

namespace cdcp::detail {

class SiteChoice {
 public:
  // For choosing among networks, in centers and vertices over all trials. A solver chooses for each
  // layout that it weighs. A verdict must not miss what any of those choices found.
  static constexpr std::size_t solver_work = 20'000;
  static constexpr std::size_t verdict_work = 20 * solver_work;

  // `length` counts the fixed centers first. Without it, links are straight in the plane.
  SiteChoice(const Problem& problem, std::span<const Point> new_centers,
             const LinkLength& length = nullptr, std::size_t max_work = solver_work);

  // The fixed centers that are left out if no link may be longer than `limit`, ascending. A
  // choice that covers with a radius below `enough` is sought first.
  [[nodiscard]] std::vector<std::uint32_t> unused_within(double limit, double enough = 0) const;

  // Those of `unused` that such links do not join to a center in use.
  [[nodiscard]] std::vector<std::uint32_t> still_unused(std::vector<std::uint32_t> unused,
                                                        double limit) const;

  struct Least {
    double radius;
    std::vector<std::uint32_t> unused;
  };
  // The least radius at which the centers in use cover the region and obey the link rule.
  [[nodiscard]] Least least_radius() const;
  // The same if none may be left out.
  [[nodiscard]] double radius_with_all() const;

 private:
  [[nodiscard]] std::size_t links_within(double limit) const;
  [[nodiscard]] DisjointSets joined_by(std::size_t links) const;
  [[nodiscard]] std::size_t links_that_new_centers_need() const;
  [[nodiscard]] std::vector<std::uint32_t> unused_with(std::size_t links, double enough = 0) const;
  [[nodiscard]] double cover_radius_without(std::span<const std::uint32_t> unused) const;

  Problem problem_;
  std::size_t max_work_;
  std::vector<Point> centers_;  // the fixed ones, then the new
  Delaunay mesh_;
  std::vector<Link> links_;  // of a minimum spanning tree, shortest first
  std::vector<double> lengths_;
};

// The items, without those at the given ascending indices.
std::vector<Point> without(std::span<const Point> items, std::span<const std::uint32_t> indices);

// How they read once the fixed centers at `unused` are gone.
LinkRule without(LinkRule rule, std::span<const std::uint32_t> unused);
Constraints without(const Constraints& constraints, std::span<const std::uint32_t> unused);

}  // namespace cdcp::detail
