#include "problem/constraints.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace cdcp {

bool Siting::is_default() const {
  return existing.empty() && gateways.empty() && networks == 1 && allowed == Allowed{} &&
         avoid.empty();
}

std::vector<Site> Siting::sites_in_use(std::span<const std::uint32_t> unused) const {
  std::vector<bool> left_out(gateways.size() + existing.size());
  for (const std::uint32_t index : unused) {
    if (index >= left_out.size()) {
      throw InputError(InputError::Kind::argument,
                       fmt::format("site {} is listed as unused, and only {} sites exist", index,
                                   left_out.size()));
    }
    left_out[index] = true;
  }
  std::vector<Site> sites;
  for (std::size_t i = 0; i < left_out.size(); ++i) {
    if (left_out[i]) continue;
    sites.push_back(i < gateways.size() ? gateways[i] : existing[i - gateways.size()]);
  }
  return sites;
}

namespace detail {
namespace {

// Brings the user's geometry into the frame, and refuses what does not fit in it.
class Importer {
 public:
  explicit Importer(const Frame& frame) : frame_(frame) {}

  [[nodiscard]] std::size_t count() const { return count_; }

  void add_to_count(std::size_t vertices) {
    count_ += vertices;
    if (count_ <= max_vertices) return;
    throw InputError(InputError::Kind::limit,
                     fmt::format("the sites, the allowed ground and the ground to avoid have "
                                 "more than the limit of {} vertices",
                                 max_vertices));
  }

  Point point(Point p, const char* what, std::size_t index) {
    check_coordinates(p, what, index);
    add_to_count(1);
    if (frame_.reaches(p)) return frame_.to_local(p);
    throw InputError(InputError::Kind::coordinate,
                     fmt::format("{} {} is too far from the region to measure", what, index), p);
  }

  // Region checks each polygon, and turns its rings the right way round.
  std::vector<Ring> rings(const std::vector<Polygon>& polygons, const char* what) {
    std::vector<Ring> local;
    for (std::size_t i = 0; i < polygons.size(); ++i) {
      try {
        const Region checked(polygons[i]);
        for_each_ring(checked.parts(), [&](Ring ring) {
          for (std::size_t j = 0; j < ring.size(); ++j) ring[j] = point(ring[j], "vertex", j);
          local.push_back(std::move(ring));
        });
      } catch (const InputError& error) {
        throw InputError(error.kind(), fmt::format("{} {}: {}", what, i, error.cause()),
                         error.place());
      }
    }
    return local;
  }

 private:
  const Frame& frame_;
  std::size_t count_ = 0;
};

Ground::Parts ground_parts(const Shape& shape, const Siting& siting, Importer& importer) {
  const Allowed& allowed = siting.allowed;
  Ground::Parts parts;
  parts.anywhere = allowed.anywhere;
  parts.is_region = allowed == Allowed{};
  parts.avoided = importer.rings(siting.avoid, "avoided polygon");
  if (parts.is_region) parts.rings = shape.outline().rings;
  if (parts.is_region || parts.anywhere) return parts;
  parts.rings = importer.rings(allowed.polygons, "allowed polygon");
  for (std::size_t i = 0; i < allowed.lines.size(); ++i) {
    if (allowed.lines[i].empty()) {
      throw InputError(InputError::Kind::empty, fmt::format("allowed line {} has no vertices", i));
    }
    Ring line = allowed.lines[i];
    for (Point& p : line) p = importer.point(p, "a vertex of allowed line", i);
    parts.rings.push_back(there_and_back(std::move(line)));
  }
  for (std::size_t i = 0; i < allowed.points.size(); ++i) {
    parts.rings.push_back({importer.point(allowed.points[i].place, "allowed point", i)});
  }
  return parts;
}

struct ImportedGround {
  Ground ground;
  std::size_t vertices;
};

ImportedGround import_ground(const Shape& shape, const Siting& siting) {
  Importer importer(shape.frame());
  return {Ground(ground_parts(shape, siting, importer)), importer.count()};
}

}  // namespace

bool is_sited(const Region& region, const Siting& siting) {
  return !siting.is_default() || region.kind() != Region::Kind::area;
}

Region framed_for(const Region& region, const Siting& siting) {
  if (Shape::of(region).size() > 0) return region;
  const Point point = region.bounds().min;
  double nearest = infinity;
  double farthest = 0;
  const auto reach_to = [&](Point p) {
    const double offset = std::max(std::abs(p.x - point.x), std::abs(p.y - point.y));
    if (!(offset > 0 && offset < infinity)) return;
    nearest = std::min(nearest, offset);
    farthest = std::max(farthest, offset);
  };
  const auto reach_along = [&](const Ring& ring) {
    std::for_each(ring.begin(), ring.end(), reach_to);
  };
  for (const auto* sites : {&siting.gateways, &siting.existing, &siting.allowed.points}) {
    for (const Site& site : *sites) reach_to(site.place);
  }
  for (const Line& line : siting.allowed.lines) reach_along(line);
  for_each_ring(siting.allowed.polygons, reach_along);
  for_each_ring(siting.avoid, reach_along);
  if (nearest > 0x1p-30 && farthest < 0x1p30) return region;
  const double between = std::sqrt(nearest) * std::sqrt(farthest);
  return Shape::at_scale(region, std::max(between, 4 * (farthest / local_reach)));
}

Constraints unconstrained_covering() {
  return {{}, {any_networks}, std::make_shared<const Ground>(Ground::Parts{{}, {}, true})};
}

Constraints constraints_of(const Shape& shape, const Siting& siting) {
  if (siting.networks == 0) {
    throw InputError(InputError::Kind::argument,
                     "the number of networks is 0: at least 1 is needed");
  }
  if (const std::size_t sites = siting.gateways.size() + siting.existing.size();
      sites > max_sites) {
    throw InputError(
        InputError::Kind::limit,
        fmt::format("there are {} existing sites, and the limit is {}", sites, max_sites));
  }
  Importer importer(shape.frame());
  Constraints constraints = {{}, {siting.networks, siting.gateways.size()}, nullptr};
  for (std::size_t i = 0; i < siting.gateways.size(); ++i) {
    constraints.fixed.push_back(importer.point(siting.gateways[i].place, "gateway", i));
  }
  for (std::size_t i = 0; i < siting.existing.size(); ++i) {
    constraints.fixed.push_back(importer.point(siting.existing[i].place, "existing site", i));
  }
  const auto imported = shape.last_results().get([&] { return import_ground(shape, siting); },
                                                 siting.allowed, siting.avoid);
  importer.add_to_count(imported->vertices);
  constraints.ground = {imported, &imported->ground};
  return constraints;
}

}  // namespace detail
}  // namespace cdcp
