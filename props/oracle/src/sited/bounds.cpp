// Twins of the bounds that only a siting has. Each asks whether its argument could rule a radius
// out, and says yes when in doubt.
#include <algorithm>
#include <cmath>
#include <numbers>

#include <set>
#include "../plane.hpp"
#include "../text.hpp"
#include "cdcp_oracle/proofs.hpp"
#include "cdcp_oracle/sited.hpp"

namespace cdcp::oracle::sited {
namespace {

template <typename Visit>
void for_each_ring(const Parts& parts, Visit visit) {
  for (const Polygon& part : parts) {
    visit(part.outer);
    for (const Ring& hole : part.holes) visit(hole);
  }
}

// Vertices of whatever was given, and points between them, at which a center surely may stand.
std::vector<Point> sure_footholds(const Task& task) {
  constexpr int pieces = 8;
  const Terrain terrain(task);
  std::vector<Point> places = terrain.points();
  const auto sample = [&](const Ring& ring) {
    for (std::size_t i = 0; i < ring.size() && !terrain.has_only_points(); ++i) {
      const Vec from = widen(ring[i]);
      const Vec step = widen(ring[(i + 1) % ring.size()]) - from;
      for (int j = 0; j < pieces; ++j)
        places.push_back(narrow(from + (Real{1} * j / pieces) * step));
    }
  };
  for (const Parts* parts : {&task.region, &task.siting.allowed.polygons, &task.siting.avoid})
    for_each_ring(*parts, sample);
  for (const Line& line : task.siting.allowed.lines) sample(line);
  std::erase_if(places, [&](Point place) { return terrain.footing(place, 0) != Footing::allowed; });
  return places;
}

bool leaves_a_place_out_of_reach(const Task& task, std::size_t k, double radius) {
  std::vector<Point> places = k > 0 ? sure_footholds(task) : std::vector<Point>();
  for (const Point site : task.sites()) places.push_back(site);
  return task.gap(places, radius).has_value();
}

// Looks for `wanted` of the points that are all more than `least` apart, by backtracking.
bool may_hold_so_many_apart(const Task& task, std::vector<Point> points, std::size_t wanted,
                            double least, std::size_t& steps_left) {
  if (wanted == 0) return true;
  while (points.size() >= wanted) {
    if (steps_left < points.size()) return true;
    steps_left -= points.size();
    const Point taken = points.back();
    points.pop_back();
    std::vector<Point> others = points;
    std::erase_if(others, [&](Point other) { return task.apart(taken, other) <= least; });
    if (may_hold_so_many_apart(task, std::move(others), wanted - 1, least, steps_left)) return true;
  }
  return false;
}

bool packs_more_vertices(const Task& task, std::size_t disks, double radius) {
  std::vector<Point> vertices;
  for_each_ring(task.region, [&](const Ring& ring) {
    vertices.insert(vertices.end(), ring.begin(), ring.end());
  });
  std::size_t steps_left = 200'000;
  return may_hold_so_many_apart(task, std::move(vertices), disks / (task.siting.backup + 1) + 1,
                                2 * radius, steps_left);
}

// By the bounds for disks that need no links, with the solver's ladder of widenings.
bool outweighs_free_disks(const Parts& region, std::size_t disks, double radius) {
  constexpr double free_ratio = 2;  // of disks that only have to overlap
  const std::vector<double> widths = straits(region);
  const bool one_piece = widths.empty() || widths[0] <= slack(region, 0);
  if ((one_piece || disks == 1) && lower_bound(region, disks, free_ratio) >= radius) return true;
  double area = 0;  // too much, where parts overlap
  for (const Polygon& part : region) area += measure({part}).area;
  if (std::sqrt(area / (std::numbers::pi * static_cast<double>(disks))) >= radius) return true;
  if (hexagon_bound(region, disks, slack(region, 0)) >= radius) return true;
  Box box = {region[0].outer[0], region[0].outer[0]};
  for_each_ring(region, [&](const Ring& ring) {
    for (const auto [x, y] : ring) {
      box = {{std::min(box.min.x, x), std::min(box.min.y, y)},
             {std::max(box.max.x, x), std::max(box.max.y, y)}};
    }
  });
  constexpr int rungs = 32;
  double widening = std::max(box.max.x - box.min.x, box.max.y - box.min.y);
  for (int rung = 0; rung < rungs && widening > radius / 64; ++rung) {
    if (widened_bound(region, disks, free_ratio, widening, {.networks = any_networks}) >= radius)
      return true;
    widening /= std::numbers::sqrt2;
  }
  return false;
}

}  // namespace

Siting for_counting(Siting siting) {
  siting.need_gateways = Task{{}, siting}.needs_gateways();
  if (siting.need_gateways) siting.networks = 1;
  if (siting.backup > 0 || siting.survive > 0) return siting;
  std::set<std::pair<double, double>> seen;
  for (auto* sites : {&siting.gateways, &siting.existing})
    std::erase_if(
        *sites, [&](const Site& site) { return !seen.emplace(site.place.x, site.place.y).second; });
  return siting;
}

std::optional<Fault> check_bound(const Task& task, std::size_t k, std::string_view name,
                                 double bound) {
  if (name != "loop" && name != "gateways" && name != "reach" && name != "packing" &&
      name != "nearby sites")
    return std::nullopt;
  const double radius = bound - 4 * task.slack(bound);
  if (radius <= 0) return std::nullopt;
  Siting counted = for_counting(task.siting);
  if (name != "loop") {
    counted.survive = 0;
    counted = for_counting(counted);
  }
  const std::vector<Point> sites = Task{{}, counted}.sites();
  const Fault unproven = {Promise::lower_bound,
                          text("the argument '", name, "' does not prove ", bound)};
  if (name == "loop") {
    // The disks at the two ends of a diameter lie on a loop, whose shorter way joins them.
    const std::size_t links = (k + sites.size()) / 2;
    const bool is_one = counted.networks == 1 || k + sites.size() == 1;
    const double span = radius * (2 + task.link_ratio * static_cast<double>(links));
    if (counted.survive > 0 && is_one && span <= measure(task.region).diameter) return std::nullopt;
    return unproven;
  }
  const std::size_t relays =
      std::min<std::size_t>(k + counted.existing.size(), counted.max_hops.value_or(no_gateway));
  const double chain = 1 + task.link_ratio * static_cast<double>(relays);
  if (name == "gateways" && counted.need_gateways &&
      task.gap(std::span(sites).first(counted.gateways.size()), radius * chain))
    return std::nullopt;
  const std::size_t disks = k + std::count_if(sites.begin(), sites.end(), [&](Point site) {
                              return task.distance(task.region, site) <= radius;
                            });
  // `reach` is also the distance at which one more site begins to help.
  if (disks == 0 || (name == "reach" && leaves_a_place_out_of_reach(task, k, radius)) ||
      (name != "nearby sites" && packs_more_vertices(task, disks, radius)) ||
      (name != "packing" && outweighs_free_disks(task.region, disks, radius))) {
    return std::nullopt;
  }
  return unproven;
}

}  // namespace cdcp::oracle::sited
