// How far a place is from the few nearest of some sites.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>

#include "geometry/side_tree.hpp"

namespace cdcp::detail {

class NearestSites {
 public:
  // Ascending, and infinite where there are too few sites. No demand needs more than three.
  using Distances = std::array<double, 3>;

  explicit NearestSites(std::span<const Point> sites) {
    std::vector<SideTree::Side> points;
    for (const Point site : sites) points.push_back({site, site, 0, 0});
    if (!points.empty()) tree_.emplace(std::move(points));
  }

  // Only the first `count` are sought.
  [[nodiscard]] Distances from(Point p, std::uint32_t count) const {
    Distances found = {infinity, infinity, infinity};
    if (!tree_) return found;
    double& last = found.at(count - 1);
    tree_->best_first([&](const Box& box) { return distance2_to_box(p, box); },
                      [&] { return last; },
                      [&](const SideTree::Side& site) {
                        last = std::min(last, norm2(site.from - p));
                        for (std::uint32_t i = count - 1; i > 0 && found[i] < found[i - 1]; --i)
                          std::swap(found[i], found[i - 1]);
                      });
    for (double& distance : found) distance = std::sqrt(distance);
    return found;
  }

 private:
  std::optional<SideTree> tree_;
};

// How many new centers a place needs, of `need` in all.
inline std::uint32_t still_needed(const NearestSites::Distances& fixed, std::uint32_t need,
                                  double radius) {
  return static_cast<std::uint32_t>(
      std::count_if(fixed.begin(), fixed.begin() + need, [&](double d) { return d > radius; }));
}

}  // namespace cdcp::detail
