// One function for each family. families.cpp describes them, and gives the range of n.
#pragma once

#include "cdcp_generators/families.hpp"

namespace cdcp::generators {

inline double real(std::size_t count) { return static_cast<double>(count); }

inline Point between(Point a, Point b, double share) {
  return {a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

inline Point polar(Point middle, double radius, double turns) {
  const Point unit = direction(turns);
  return {middle.x + radius * unit.x, middle.y + radius * unit.y};
}

inline Parts one_part(Ring ring) { return {Polygon{std::move(ring)}}; }

Parts valtr(std::size_t n, Random& random);
Parts ellipse(std::size_t n, Random& random);
Parts cloud(std::size_t n, Random& random);
Parts regular(std::size_t n, Random& random);
Parts triangle(std::size_t n, Random& random);
Parts box(std::size_t n, Random& random);
Parts sliver(std::size_t n, Random& random);
Parts lattice(std::size_t n, Random& random);

Parts star(std::size_t n, Random& random);
Parts comb(std::size_t n, Random& random);
Parts spiral(std::size_t n, Random& random);
Parts corridor(std::size_t n, Random& random);
Parts holes(std::size_t n, Random& random);
Parts archipelago(std::size_t n, Random& random);
Parts tiles(std::size_t n, Random& random);
Parts overlaps(std::size_t n, Random& random);
Parts spikes(std::size_t n, Random& random);
Parts coast(std::size_t n, Random& random);

}  // namespace cdcp::generators
