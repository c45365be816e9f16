#include "certify/scarce_places.hpp"

#include <algorithm>
#include <map>

#include "certify/disk_runs.hpp"
#include "geometry/samples.hpp"

namespace cdcp::detail {
namespace {

constexpr double past_rim = 1 + 1e-5;  // of a radius
constexpr double side_step = 0.01;     // the same

// Just outside both disks, wherever two rims cross in the shape.
void add_corners(const Shape& shape, std::span<const Point> sites, double radius,
                 std::vector<Point>& places) {
  const PointGrid grid(sites, 2 * radius);
  for (std::uint32_t i = 0; i < sites.size(); ++i) {
    grid.for_each_near(sites[i], [&](std::uint32_t j) {
      const Point apart = sites[j] - sites[i];
      if (norm2(apart) == 0) return;
      const double across = std::sqrt(std::max(0.0, square(radius) / norm2(apart) - 0.25));
      const Point corner = sites[i] + 0.5 * apart + across * left_of(apart);
      if (shape.sides().winding(corner) > 0) places.push_back(corner);
    });
  }
}

std::vector<Point> places_to_try(const Shape& shape, const SiteNet& net, double most) {
  const double radius = net.pool().cover;
  const double length = outline_length(shape);
  std::vector<Point> places;
  add_vertices(shape, static_cast<std::size_t>(most) + 1, places);
  add_side_points(shape, std::max(side_step * radius, length / most), places);
  if (shape.area() == 0) return places;
  const std::span<const Point> sites = net.sites();
  const double spacing = std::sqrt(shape.area() / most);
  if (mean_neighbors(sites, sites, 2 * radius) * static_cast<double>(sites.size()) <= most) {
    add_corners(shape, sites, past_rim * radius, places);
  } else if (length / spacing < 16 * most) {
    add_inner_points(shape, spacing, places);
  }
  return places;
}

}  // namespace

std::vector<ScarcePlace> scarce_places(const Shape& shape, SiteNet& net, double work) {
  const double each = 500 + 60 * mean_neighbors(net.sites(), net.sites(), net.pool().cover);
  const auto smaller = [](const SiteList& a, const SiteList& b) {
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  };
  std::map<SiteList, Point, decltype(smaller)> found(smaller);
  for (const Point place : places_to_try(shape, net, work / each / 2 + 1)) {
    SiteList sites = net.covering(place);
    std::sort(sites.begin(), sites.end());
    net.add_work(300 + 30 * static_cast<double>(sites.size()));
    found.try_emplace(std::move(sites), place);
  }
  std::vector<ScarcePlace> kept;
  std::vector<std::vector<std::size_t>> by_first_site(net.sites().size());
  for (const auto& entry : found) {
    const SiteList& sites = entry.first;
    const auto is_included = [&](std::size_t i) {
      net.add_work(20);
      return std::includes(sites.begin(), sites.end(), kept[i].sites.begin(), kept[i].sites.end());
    };
    if (std::any_of(sites.begin(), sites.end(), [&](std::uint32_t site) {
          return std::any_of(by_first_site[site].begin(), by_first_site[site].end(), is_included);
        }))
      continue;
    kept.push_back({entry.second, sites});
    if (sites.empty()) break;
    by_first_site[sites[0]].push_back(kept.size() - 1);
  }
  return kept;
}

}  // namespace cdcp::detail
