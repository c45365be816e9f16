#include "lonlat/ground_layout.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <tuple>

#include "geometry/disjoint_sets.hpp"

namespace cdcp::lonlat {
namespace {

constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

double least_distance(const PointTree::Node& node, const Site& site) {
  return least_ground_distance(node.distance_to(site.xyz));
}

}  // namespace

GroundLayout::GroundLayout(std::span<const Point> centers) {
  std::vector<std::tuple<double, double, std::uint32_t>> sorted;
  for (std::uint32_t i = 0; i < centers.size(); ++i) {
    const Point place = canonical(centers[i]);
    sorted.emplace_back(place.x, place.y, i);
  }
  std::sort(sorted.begin(), sorted.end());
  for (const auto& [x, y, index] : sorted) {
    if (!sites_.empty() && sites_.back().lonlat == Point{x, y}) {
      repeats_.push_back({center_.back(), index});
    } else {
      center_.push_back(index);
      sites_.push_back(site_at({x, y}));
    }
  }
  tree_.emplace(sites_.size(), [&](std::uint32_t i) -> const Xyz& { return sites_[i].xyz; });
}

// Borůvka's algorithm: in each round, every group takes its shortest link to another.
std::vector<Link> GroundLayout::spanning_tree() const {
  struct Offer {
    double length = infinity;
    Link link;
  };
  const std::vector<PointTree::Node>& nodes = tree_->nodes();
  std::vector<Link> links = repeats_;
  detail::DisjointSets groups(sites_.size());
  std::vector<std::uint32_t> sole_group(nodes.size());  // none if a node holds several
  while (links.size() + 1 < repeats_.size() + sites_.size()) {
    for (std::size_t at = 0; at < nodes.size(); ++at) {
      sole_group[at] = groups.find(tree_->order()[nodes[at].begin]);
      for (std::uint32_t i = nodes[at].begin; i < nodes[at].end && sole_group[at] != none; ++i) {
        if (groups.find(tree_->order()[i]) != sole_group[at]) sole_group[at] = none;
      }
    }
    std::vector<Offer> offers(sites_.size());
    for (const std::uint32_t from : tree_->order()) {
      const std::uint32_t group = groups.find(from);
      Offer& offer = offers[group];
      const auto enter = [&](const PointTree::Node& node, std::size_t at) {
        return sole_group[at] != group && least_distance(node, sites_[from]) < offer.length;
      };
      tree_->search(sites_[from].xyz, enter, [&](std::uint32_t to) {
        if (groups.find(to) == group) return;
        const double length = ground_distance(sites_[from], sites_[to]);
        if (length < offer.length) offer = {length, {from, to}};
      });
    }
    for (const Offer& offer : offers) {
      if (groups.unite(offer.link.from, offer.link.to)) {
        links.push_back({center_[offer.link.from], center_[offer.link.to]});
      }
    }
  }
  return links;
}

// Branch and bound. The worst gap is on a side, or else equally far from three centers. The
// distance to the nearest center changes no faster than the position in the plane does. The
// part that is farthest from the centers goes first, or a slope would be climbed in steps of
// `accuracy`.
class GroundLayout::GapSearch {
 public:
  GapSearch(const GroundLayout& layout, const GeoRegion& region, double accuracy)
      : layout_(layout),
        region_(region),
        accuracy_(accuracy),
        // Layouts take about 500 probes for each center and 2 for each vertex.
        probes_left_(2'000'000 + 5000 * std::ssize(layout.sites_) +
                     20 * static_cast<std::ptrdiff_t>(region.plane().vertex_count())) {}

  std::optional<Gap> run(Point guess) {
    offer(probe(guess));
    for_each_ring(region_.plane().parts(), [&](const Ring& ring) {
      Probe before = probe(ring.back());
      for (const Point vertex : ring) {
        const Probe after = offer(probe(vertex));
        search_side(before, after);
        before = after;
      }
    });
    const Box box = region_.plane().bounds();
    search_square(probe(detail::middle(box)), detail::extent(box) / 2);
    return probes_left_ > 0 ? std::optional(worst_) : std::nullopt;
  }

 private:
  struct Probe {
    Point in_plane;
    std::uint32_t nearest = none;
    std::array<double, 3> distances = {infinity, infinity, infinity};  // to the nearest three sites
  };

  Probe probe(Point in_plane) {
    --probes_left_;
    const Site site = site_at(region_.to_lonlat(in_plane));
    Probe result{in_plane};
    std::array<double, 3>& best = result.distances;
    const auto enter = [&](const PointTree::Node& node, std::size_t /*index*/) {
      return least_distance(node, site) < best[2];
    };
    layout_.tree_->search(site.xyz, enter, [&](std::uint32_t index) {
      double distance = ground_distance(site, layout_.sites_[index]);
      if (distance < best[0]) result.nearest = index;
      for (double& kept : best) {
        if (distance < kept) std::swap(distance, kept);
      }
    });
    return result;
  }

  Probe offer(const Probe& inside) {
    if (inside.distances[0] <= worst_.radius) return inside;
    // The quick distance errs by 1e-9 of itself, which round a small region is past the tolerance.
    const Point place = region_.to_lonlat(inside.in_plane);
    const double exact = course(place, layout_.sites_[inside.nearest].lonlat).length;
    if (exact > worst_.radius) worst_ = {exact, inside.in_plane};
    return inside;
  }

  [[nodiscard]] bool may_matter(double most) const {
    return most > worst_.radius + accuracy_ && probes_left_ > 0;
  }

  // A disk that holds both ends of a side holds all of it.
  void search_side(const Probe& a, const Probe& b) {
    const double length = plane_distance(a.in_plane, b.in_plane);
    if (a.nearest == b.nearest || !may_matter((a.distances[0] + b.distances[0] + length) / 2))
      return;
    const Probe half = offer(probe(halfway(a.in_plane, b.in_plane)));
    const bool a_first = a.distances[0] >= b.distances[0];
    search_side(a_first ? a : b, half);
    search_side(a_first ? b : a, half);
  }

  void search_square(const Probe& here, double half_side) {
    const double reach = half_side * std::numbers::sqrt2;
    const Point center = here.in_plane;
    if (!may_matter(here.distances[0] + reach)) return;
    if (here.distances[2] > here.distances[0] + 2 * reach) return;
    const Point inside = region_.plane().nearest(center);
    if (plane_distance(center, inside) > reach) return;
    offer(inside == center ? here : probe(inside));
    const double step = half_side / 2;
    std::array quarters = {probe(center + Point{-step, -step}), probe(center + Point{-step, step}),
                           probe(center + Point{step, -step}), probe(center + Point{step, step})};
    std::stable_sort(quarters.begin(), quarters.end(), [](const Probe& a, const Probe& b) {
      return a.distances[0] > b.distances[0];
    });
    for (const Probe& quarter : quarters) search_square(quarter, step);
  }

  const GroundLayout& layout_;
  const GeoRegion& region_;
  double accuracy_;
  std::ptrdiff_t probes_left_;
  Gap worst_{-1, {}};
};

std::optional<Gap> GroundLayout::worst_gap(const GeoRegion& region, Point guess,
                                           double accuracy) const {
  return GapSearch(*this, region, accuracy).run(guess);
}

}  // namespace cdcp::lonlat
