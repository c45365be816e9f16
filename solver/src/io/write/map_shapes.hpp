// Disks and links as a map draws them. In degrees, they are cut at the antimeridian.
#pragma once

#include <vector>

#include "io/write/writers.hpp"

namespace cdcp::io {

// More disks than this would swamp a map's file and its viewer, and are left out.
inline bool maps_disks(const Scene& scene) {
  return scene.centers.size() <= 10'000 && scene.radius > 0;
}

// Closed, counter-clockwise rings that enclose the disk: one, or two across the antimeridian.
std::vector<Ring> disk_rings(const Scene& scene, std::size_t index);

// The polygon with its rings closed and turned as RFC 7946 asks; two across the antimeridian.
std::vector<Polygon> map_polygons(const Scene& scene, const Polygon& polygon);

// Lines from one end of the link to the other.
std::vector<Ring> link_lines(const Scene& scene, Link link);

}  // namespace cdcp::io
