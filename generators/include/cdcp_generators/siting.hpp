// Seeded random siting options for a region, and lines or points to cover in place of its area.
//
//   Scene scene = draw_scene(generate(family_named("star"), 12, 7), 1000, random);
//   scene = transformed(std::move(scene), [](Parts all) { return turned(std::move(all), 0.1); });
//
// Every option turns up alone and with the others. All polygons are valid, but the request may be
// impossible: the ground to avoid may hold all that is allowed.
#pragma once

#include <functional>
#include <optional>

#include "cdcp/region.hpp"
#include "cdcp/siting.hpp"
#include "cdcp_generators/families.hpp"

namespace cdcp::generators {

struct Scene {
  // With lines, each outer ring is an open line. With points, each vertex is one.
  Parts region;
  Region::Kind cover = Region::Kind::area;
  Siting siting = {};
  // Also asks for the most that K disks cover, whose radius is this multiple of the region's span:
  // the distance from its first vertex to the farthest one.
  std::optional<double> most_within = std::nullopt;

  // How many weights it takes: one for each polygon, line or point.
  [[nodiscard]] std::size_t part_count() const {
    std::size_t count = 0;
    for (const Polygon& part : region)
      count += cover == Region::Kind::points ? part.outer.size() : 1;
    return count;
  }
};

// Never the plain problem. Sites lie up to `farthest` times the region's size away from it.
[[nodiscard]] Scene draw_scene(Parts region, double farthest, Random& random);

// Adds one or more of survive, backup, max_hops, share, weights and Scene::most_within, in any
// combination that the library takes. There may be too few sites for the backup.
[[nodiscard]] Scene with_rules(Scene scene, Random& random);

// Calls `visit` with every place in the siting, which may be const.
template <typename AnySiting, typename Visit>
void for_each_place(AnySiting& siting, Visit visit) {
  for (auto* sites : {&siting.gateways, &siting.existing, &siting.allowed.points}) {
    for (auto& site : *sites) visit(site.place);
  }
  const auto visit_all = [&](auto& points) {
    for (auto& point : points) visit(point);
  };
  for (auto& line : siting.allowed.lines) visit_all(line);
  for (auto* polygons : {&siting.allowed.polygons, &siting.avoid}) {
    for (auto& polygon : *polygons) {
      visit_all(polygon.outer);
      for (auto& hole : polygon.holes) visit_all(hole);
    }
  }
}

// Moves everything together. `transform` must keep the vertices in their order.
[[nodiscard]] Scene transformed(Scene scene, const std::function<Parts(Parts)>& transform);

}  // namespace cdcp::generators
