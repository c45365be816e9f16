// Verifying under a Siting: the plain verdict on the centers in use, with its links and its
// "inside" judged again. The plane and the ellipsoid differ only in their Surface.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "cdcp/verify.hpp"
#include "problem/constraints.hpp"

namespace cdcp::detail {

struct Surface {
  Region plane;
  const Siting& in_plane;  // the same siting, in the coordinates of `plane`
  std::function<Point(Point)> to_plane;
  std::function<double(Point, Point)> distance;
  std::function<double(double radius)> slack;
  std::function<Verdict(std::span<const Point>, double link_ratio)> measure;  // with no siting
  unsigned threads;
};

Surface planar_surface(const Region& region, const Siting& siting, unsigned threads);

// Whether an answer needs the functions below.
bool is_sited(const Region& region, const Cover& cover);

// New centers, with the existing sites that they can use.
Verdict verify_sited(const Surface& surface, const Siting& siting, std::span<const Point> centers,
                     std::optional<double> radius, double link_ratio);

// The centers of an answer, whatever its links, at `radius` or at the radius that they need.
Verdict verify_centers(const Surface& surface, const Constraints& constraints, const Cover& cover,
                       std::optional<double> radius);

// An answer and its own links.
Verdict verify_sited(const Surface& surface, const Cover& cover);

}  // namespace cdcp::detail
