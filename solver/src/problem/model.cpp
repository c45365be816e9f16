#include "problem/model.hpp"

#include <fmt/format.h>

#include <map>

#include "geometry/contacts.hpp"
#include "support/parallel.hpp"

namespace cdcp::detail {
namespace {

// Brings the user's geometry into the frame, and refuses what does not fit in it.
class Importer {
 public:
  explicit Importer(const Frame& frame) : frame_(frame) {}

  Point point(Point p, const char* what, std::size_t index) {
    check_coordinates(p, what, index);
    if (++count_ > max_vertices) {
      throw InputError(InputError::Kind::limit,
                       fmt::format("the sites, the allowed ground and the ground to avoid have "
                                   "more than the limit of {} vertices",
                                   max_vertices));
    }
    if (frame_.reaches(p)) return frame_.to_local(p);
    throw InputError(InputError::Kind::coordinate,
                     fmt::format("{} {} is too far from the region to measure", what, index), p);
  }

  // Region checks each polygon, and turns its rings the right way round.
  std::vector<Polygon> polygons(std::vector<Polygon> polygons, const char* what) {
    for (std::size_t i = 0; i < polygons.size(); ++i) {
      try {
        polygons[i] = Region(std::move(polygons[i])).parts()[0];
        for_each_ring(polygons[i], [&](Ring& ring) {
          for (std::size_t j = 0; j < ring.size(); ++j) ring[j] = point(ring[j], "vertex", j);
        });
      } catch (const InputError& error) {
        throw error.saying(fmt::format("{} {}: {}", what, i, error.cause()));
      }
    }
    return polygons;
  }

  void sites(const std::vector<Site>& sites, const char* what, std::vector<Point>& local) {
    for (std::size_t i = 0; i < sites.size(); ++i) local.push_back(point(sites[i].place, what, i));
  }

 private:
  const Frame& frame_;
  std::size_t count_ = 0;
};

std::vector<std::vector<Ring>> as_rings(std::vector<Polygon> polygons) {
  std::vector<std::vector<Ring>> all;
  for (Polygon& polygon : polygons) {
    std::vector<Ring>& rings = all.emplace_back();
    for_each_ring(polygon, [&](Ring& ring) { rings.push_back(std::move(ring)); });
  }
  return all;
}

// The region, in a frame that can hold the siting.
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

void check_demand(const Siting& siting, std::size_t parts) {
  const auto require = [](bool holds, const std::string& cause) {
    if (!holds) throw InputError(InputError::Kind::argument, cause);
  };
  require(siting.backup <= 2,
          fmt::format("the backup is {}, and must be 0, 1 or 2", siting.backup));
  require(siting.share.value_or(0) >= 0 && siting.share.value_or(0) <= 1,
          fmt::format("the share is {}, and must be from 0 to 1", siting.share.value_or(0)));
  if (siting.weights.empty()) return;
  require(siting.weights.size() == parts,
          fmt::format("there are {} weights for {} parts", siting.weights.size(), parts));
  for (std::size_t i = 0; i < parts; ++i) {
    if (siting.weights[i] >= 0 && siting.weights[i] <= max_coordinate) continue;
    require(false, fmt::format("the weight of part {} is {}, and must be a finite number from 0", i,
                               siting.weights[i]));
  }
  require(*std::max_element(siting.weights.begin(), siting.weights.end()) > 0, "every weight is 0");
}

void check_network(const Siting& siting) {
  if (siting.survive > 1 || (siting.survive > 0 && siting.networks == any_networks)) {
    throw InputError(
        InputError::Kind::argument,
        siting.survive > 1
            ? "--survive must be 0 or 1"
            : "--survive does not go with --networks any, under which each site may be a network");
  }
  if (siting.max_hops && (*siting.max_hops == 0 || siting.gateways.empty())) {
    throw InputError(InputError::Kind::argument,
                     "--max-hops must be at least 1, and needs --gateways");
  }
  if (siting.networks == 0) {
    throw InputError(InputError::Kind::argument,
                     "the number of networks is 0: at least 1 is needed");
  }
  if (siting.need_gateways && siting.gateways.empty()) {
    throw InputError(InputError::Kind::argument,
                     "gateways are needed, and there are none: give them with --gateways");
  }
  if (const std::size_t sites = siting.gateways.size() + siting.existing.size();
      sites > max_sites) {
    throw InputError(
        InputError::Kind::limit,
        fmt::format("there are {} existing sites, and the limit is {}", sites, max_sites));
  }
}

}  // namespace

Model::Model(std::unique_ptr<const Surface> surface, Siting siting)
    : surface_(std::move(surface)), siting_(siting), framed_(surface_->plane()), ground_(shape()) {
  check_network(siting);
  check_demand(siting, shape().parts().size());
  traced_ = surface_->trace(siting);
  framed_ = framed_for(framed_, siting);
  const Frame& frame = shape().frame();
  const Allowed& allowed = siting.allowed;
  Ground::Parts parts = {allowed.anywhere       ? Ground::Parts::anywhere
                         : allowed == Allowed{} ? Ground::Parts::region
                                                : Ground::Parts::listed};
  try {
    Importer importer(frame);
    importer.sites(siting.gateways, "gateway", fixed_);
    importer.sites(siting.existing, "existing site", fixed_);
    std::vector<Polygon> avoided = importer.polygons(std::move(siting.avoid), "avoided polygon");
    // Parcels that share a side seldom share its vertices, and no center may stand in the crack.
    close_seams(rings_of(avoided), [&](Point a, Point b) {
      const Box ends = box_of(std::array{frame.to_world(a), frame.to_world(b)});
      const double largest = std::max({-ends.min.x, -ends.min.y, ends.max.x, ends.max.y});
      return frame.to_local(slack_ulps / 2 * ulp(largest) + traced_.side_error + surface_->noise());
    });
    parts.avoided = as_rings(std::move(avoided));
    if (parts.base == Ground::Parts::listed) {
      parts.polygons = as_rings(importer.polygons(allowed.polygons, "allowed polygon"));
      for (std::size_t i = 0; i < allowed.lines.size(); ++i) {
        Ring line = allowed.lines[i];
        if (line.empty())
          throw InputError(InputError::Kind::empty,
                           fmt::format("allowed line {} has no vertices", i));
        for (Point& p : line) p = importer.point(p, "a vertex of allowed line", i);
        parts.lines.push_back(there_and_back(std::move(line)));
      }
      importer.sites(allowed.points, "allowed point", allowed_points_);
      for (const Point p : allowed_points_) parts.lines.push_back({p});
    }
  } catch (const InputError& error) {
    throw surface_->placed(error);
  }
  ground_ = Ground(shape(), std::move(parts));
}

Problem Model::problem(std::size_t k, double link_ratio, unsigned threads) const {
  // Past this the plane is of little use, and only a stray site lies so far out.
  constexpr double most_stretch = 1.25;
  const bool rooted = siting_.needs_gateways();
  Problem problem(shape(), k, link_ratio, threads);
  problem.ground = ground_;
  problem.fixed = fixed_;
  if (!surface_->is_plane()) {
    problem.metric = {surface_.get(), &shape().frame(), traced_,
                      std::min(surface_->scale_within(traced_.reach), most_stretch)};
  }
  // The gateways are wired together, so the networks that hold one are one.
  problem.rule = {rooted ? 1 : siting_.networks, siting_.gateways.size(), rooted,
                  siting_.survive > 0, siting_.max_hops.value_or(no_gateway)};
  problem.demand = {siting_.backup + 1, siting_.share.value_or(1), siting_.weights};
  return problem;
}

// Names play no part, nor the order of sites.
std::uint64_t Model::digest(double link_ratio, bool with_share) const {
  Digest digest = Shape::of(surface_->plane()).totals().digest;
  const auto add = [&](double number) { digest.add(number); };
  const auto add_ring = [&](const Ring& ring) { digest.add(ring); };
  for (const auto* sites : {&siting_.gateways, &siting_.existing, &siting_.allowed.points}) {
    Ring places;
    for (const Site& site : *sites) places.push_back(site.place);
    std::sort(places.begin(), places.end(), xy_less);
    add_ring(places);
  }
  for (const auto* polygons : {&siting_.allowed.polygons, &siting_.avoid}) {
    add(static_cast<double>(polygons->size()));
    for_each_ring(*polygons, add_ring);
  }
  std::for_each(siting_.allowed.lines.begin(), siting_.allowed.lines.end(), add_ring);
  std::for_each(siting_.weights.begin(), siting_.weights.end(), add);
  const NetworkRule rule = problem(0, link_ratio, 1).rule;
  add(link_ratio);
  add(with_share ? siting_.share.value_or(1) : 1);
  for (const std::size_t number : std::initializer_list<std::size_t>{
           rule.networks, rule.rooted, rule.survive, rule.max_hops, siting_.backup,
           siting_.allowed.anywhere, surface_->is_plane(),
           static_cast<std::size_t>(shape().kind())})
    add(static_cast<double>(number));
  return digest.hash | 1U;
}

void Model::to_user(std::span<Point> centers, unsigned threads) const {
  const Frame frame = shape().frame();
  if (surface_->is_plane() && allowed_points_.empty() && shape().kind() != Region::Kind::points) {
    return for_each_chunk(centers, threads, [frame](std::span<Point> chunk) {
      for (Point& center : chunk) center = frame.to_world(center);
    });
  }
  std::map<Point, std::optional<Point>, decltype(&xy_less)> given(xy_less);
  const auto offer = [&](Point local, Point original) {
    if (given.empty()) {
      for (const Point center : centers) given[center];
    }
    if (const auto at = given.find(local); at != given.end() && !at->second) at->second = original;
  };
  for (std::size_t i = 0; i < allowed_points_.size(); ++i)
    offer(allowed_points_[i], siting_.allowed.points[i].place);
  for (std::size_t i = 0; shape().kind() == Region::Kind::points && i < shape().parts().size();
       ++i) {
    const Point p = shape().parts()[i].outer[0];
    offer(frame.to_local(p), surface_->is_plane() ? p : surface_->given_points()[i]);
  }
  for (Point& center : centers) {
    const auto at = given.find(center);
    center = at != given.end() && at->second ? *at->second
                                             : surface_->from_plane(frame.to_world(center));
  }
}

}  // namespace cdcp::detail
