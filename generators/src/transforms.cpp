#include "cdcp_generators/transforms.hpp"

#include <algorithm>

#include "makers.hpp"

namespace cdcp::generators {
namespace {

Ring roughened_ring(const Ring& ring, std::size_t count, Random& random) {
  std::vector<std::pair<std::size_t, double>> places;  // a side, and a share of its length
  for (std::size_t side = 0; side < ring.size(); ++side) places.emplace_back(side, 0);
  for (std::size_t i = 0; i < count; ++i) {
    const double shares[] = {0, 0.5, random.unit(), random.log_uniform(1e-17, 1e-3)};
    const std::size_t side = random.below(ring.size());
    places.emplace_back(side, random.pick(shares));
  }
  std::sort(places.begin(), places.end());
  Ring rough;
  for (const auto& [side, share] : places) {
    rough.push_back(between(ring[side], ring[(side + 1) % ring.size()], share));
  }
  return rough;
}

}  // namespace

Parts turned(Parts parts, double turns) {
  const Point unit = direction(turns);
  return mapped(std::move(parts), [&](Point p) {
    return Point{unit.x * p.x - unit.y * p.y, unit.y * p.x + unit.x * p.y};
  });
}

Parts scaled(Parts parts, double factor) {
  return mapped(std::move(parts), [&](Point p) { return Point{p.x * factor, p.y * factor}; });
}

Parts squeezed(Parts parts, double aspect) {
  return mapped(std::move(parts), [&](Point p) { return Point{p.x, p.y / aspect}; });
}

Parts moved(Parts parts, Point offset) {
  return mapped(std::move(parts), [&](Point p) { return Point{p.x + offset.x, p.y + offset.y}; });
}

Parts mirrored(Parts parts) {
  return mapped(std::move(parts), [](Point p) { return Point{0 - p.x, p.y}; });
}

Parts reversed(Parts parts) {
  return with_rings(std::move(parts), [](Ring& ring) { std::reverse(ring.begin(), ring.end()); });
}

Parts restarted(Parts parts, std::size_t first) {
  return with_rings(std::move(parts), [&](Ring& ring) {
    if (ring.empty()) return;
    std::rotate(ring.begin(), ring.begin() + static_cast<long>(first % ring.size()), ring.end());
  });
}

Parts closed(Parts parts) {
  return with_rings(std::move(parts), [](Ring& ring) {
    if (!ring.empty()) ring.push_back(ring.front());
  });
}

Parts roughened(Parts parts, std::size_t count, Random& random) {
  std::size_t vertices_left = vertices(parts).size();
  return with_rings(std::move(parts), [&](Ring& ring) {
    if (ring.empty()) return;
    const std::size_t share = count * ring.size() / vertices_left;
    count -= share;
    vertices_left -= ring.size();
    ring = roughened_ring(ring, share, random);
  });
}

}  // namespace cdcp::generators
