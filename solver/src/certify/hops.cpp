#include "certify/hops.hpp"

#include "geometry/delaunay.hpp"
#include "geometry/side_tree.hpp"

namespace cdcp::detail {

// Delaunay edges lead to each center of a layer through that layer and the one before (Cabello and
// Jejčič, 2015).
Hops fewest_hops(std::span<const Point> centers, std::size_t gateways, double reach,
                 const std::function<bool(Link)>& is_short) {
  const Delaunay mesh(centers);
  Hops hops = {std::vector(centers.size(), no_gateway), {}};
  std::vector<Delaunay::Site> layer;
  for (Delaunay::Site s = 0; s < mesh.site_count(); ++s) {
    if (mesh.index(s) >= gateways) continue;
    layer.push_back(s);
    hops.count[mesh.index(s)] = 0;
  }
  for (std::uint32_t count = 1; !layer.empty(); ++count) {
    std::vector<SideTree::Side> points;
    for (const Delaunay::Site s : layer)
      points.push_back({mesh.point(s), mesh.point(s), mesh.index(s), 0});
    const SideTree before(std::move(points));
    const auto offer = [&](Delaunay::Site s) {
      Link link = {mesh.index(s), no_gateway};
      if (hops.count[link.from] != no_gateway) return;
      double least2 = std::nextafter(square(reach), infinity);
      before.best_first([&](const Box& box) { return distance2_to_box(mesh.point(s), box); },
                        [&] { return least2; },
                        [&](const SideTree::Side& other) {
                          const double length2 = norm2(other.from - mesh.point(s));
                          if (length2 >= least2 || !is_short({link.from, other.ring})) return;
                          least2 = length2;
                          link.to = other.ring;
                        });
      if (link.to == no_gateway) return;
      hops.count[link.from] = count;
      hops.links.push_back(link);
      layer.push_back(s);
    };
    const std::ptrdiff_t old = std::ssize(layer);
    for (std::size_t i = 0; i < layer.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows
      const Delaunay::Site s = layer[i];
      mesh.for_each_neighbor(s, offer);
      if (mesh.is_repeat(s)) offer(s - 1);
      if (s + 1 < mesh.site_count() && mesh.is_repeat(s + 1)) offer(s + 1);
    }
    layer.erase(layer.begin(), layer.begin() + old);
  }
  return hops;
}

}  // namespace cdcp::detail
