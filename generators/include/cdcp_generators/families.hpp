// Seeded random regions. The same family, n and seed give the same bits under every compiler.
//
//   cdcp::Region coast(generate(family_named("coast"), 100'000, 7));
//
// Rings are open, and outer rings run counter-clockwise. Regions lie near the origin and are about
// one unit across, except `lattice` and `tiles`, whose coordinates are integers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "cdcp/point.hpp"
#include "cdcp_generators/random.hpp"

namespace cdcp::generators {

using Parts = std::vector<Polygon>;

struct Family {
  std::string_view name;
  std::string_view description;
  bool convex;
  bool exact;  // whether there are exactly n vertices, or at most n
  std::size_t min_vertices;
  std::size_t max_vertices;
  Parts (*make)(std::size_t n, Random& random);
};

// Every family. The harness uses whatever is listed here.
[[nodiscard]] std::span<const Family> families();

// Throws std::invalid_argument, listing the names, if there is no such family.
[[nodiscard]] const Family& family_named(std::string_view name);

// n is first brought into the family's range.
[[nodiscard]] Parts generate(const Family& family, std::size_t n, std::uint64_t seed);

// The vertices of every ring.
[[nodiscard]] std::vector<Point> vertices(const Parts& parts);

// The corners of the convex hull, counter-clockwise.
[[nodiscard]] Ring convex_hull(std::vector<Point> points);

}  // namespace cdcp::generators
