#include "workloads/inputs.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "cdcp/region.hpp"
#include "cdcp_generators/families.hpp"
#include "cdcp_generators/transforms.hpp"

namespace cdcp::bench {
namespace {

constexpr double piles = 30;
constexpr double cluster_width = 1e-9;

// Center i of k, in the unit square.
Point place(std::string_view arrangement, double i, double k, generators::Random& random) {
  if (arrangement == "random") return {random.unit(), random.unit()};
  if (arrangement == "grid") {
    const double side = std::ceil(std::sqrt(k));
    return {(std::fmod(i, side) + 0.5) / side, (std::floor(i / side) + 0.5) / side};
  }
  if (arrangement == "piles") {
    generators::Random pile(static_cast<std::uint64_t>(std::fmod(i, piles)));
    return {pile.unit(), pile.unit()};
  }
  if (arrangement == "cluster") {
    if (i < 3) return {0.2 + 0.3 * i, i == 1 ? 0.8 : 0.3};  // far ones, which stretch any grid
    return {0.5 + cluster_width * random.unit(), 0.5 + cluster_width * random.unit()};
  }
  if (arrangement == "line") return {0.2 + 0.6 * i / k, 0.3 + 0.4 * i / k};
  if (arrangement == "circle") {
    const Point towards = generators::direction(i / k);
    return {0.5 + 0.3 * towards.x, 0.5 + 0.3 * towards.y};
  }
  if (arrangement == "equal") return {0.5, 0.5};
  throw std::invalid_argument("no arrangement is named " + std::string(arrangement));
}

}  // namespace

std::vector<Polygon> outline(std::string_view family, std::size_t n, std::uint64_t seed) {
  return generators::generate(generators::family_named(family), n, seed);
}

std::vector<Polygon> in_degrees(std::vector<Polygon> parts, Point middle, double degrees) {
  const std::vector<Point> vertices = generators::vertices(parts);
  const auto xs = std::ranges::minmax(vertices, {}, &Point::x);
  const auto ys = std::ranges::minmax(vertices, {}, &Point::y);
  return generators::with_rings(std::move(parts), [&](Ring& ring) {
    for (Point& point : ring) {
      const double east = (point.x - xs.min.x) / (xs.max.x - xs.min.x) - 0.5;
      const double north = (point.y - ys.min.y) / (ys.max.y - ys.min.y) - 0.5;
      point = {std::remainder(middle.x + degrees * east, 360), middle.y + degrees * north};
    }
  });
}

std::vector<Point> layout(std::string_view arrangement, const std::vector<Polygon>& parts,
                          std::size_t k) {
  const std::vector<Point> vertices = generators::vertices(parts);
  const auto xs = std::ranges::minmax(vertices, {}, &Point::x);
  const auto ys = std::ranges::minmax(vertices, {}, &Point::y);
  // A square, so that a circle stays one.
  const double side = std::max(xs.max.x - xs.min.x, ys.max.y - ys.min.y);
  const Point corner = {(xs.min.x + xs.max.x - side) / 2, (ys.min.y + ys.max.y - side) / 2};
  const Region region(parts);
  const bool fills = arrangement == "random";
  generators::Random random(k);
  std::vector<Point> centers;
  while (centers.size() < k) {
    const Point unit =
        place(arrangement, static_cast<double>(centers.size()), static_cast<double>(k), random);
    const Point center = {corner.x + side * unit.x, corner.y + side * unit.y};
    if (!fills || region.nearest(center) == center) centers.push_back(center);
  }
  return centers;
}

}  // namespace cdcp::bench
