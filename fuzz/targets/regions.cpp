// Regions with dents, holes, spikes and several parts: validation, then every method and option.
#include <algorithm>
#include <cmath>

#include "cdcp/io.hpp"
#include "cdcp_oracle/oracle.hpp"
#include "support/checks.hpp"
#include "support/ration.hpp"
#include "support/shapes.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

enum class Validity { valid, invalid, unknown };

// Checking the rings of a larger drawing can cost more than solving a small one.
constexpr std::size_t many_vertices = 64;

std::size_t vertex_count(const std::vector<Polygon>& parts) {
  std::size_t count = 0;
  for (const Polygon& part : parts) {
    count += part.outer.size();
    for (const Ring& hole : part.holes) count += hole.size();
  }
  return count;
}

// Exact on whole numbers of this size.
double turn(Point a, Point b, Point c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

bool lies_on(Point a, Point b, Point point) {
  return turn(a, b, point) == 0 &&
         (point.x - a.x) * (point.x - b.x) + (point.y - a.y) * (point.y - b.y) <= 0;
}

// By brute force, for a ring on the grid none of whose vertices touches another side.
Validity validity_of(const Ring& ring) {
  const std::size_t n = ring.size();
  const auto whole = [](Point p) { return p.x == std::round(p.x) && p.y == std::round(p.y); };
  if (n > 40 || !std::all_of(ring.begin(), ring.end(), whole)) return Validity::unknown;
  bool crossed = false;
  for (std::size_t i = 0; i < n; ++i) {
    const Point a = ring[i];
    const Point b = ring[(i + 1) % n];
    for (std::size_t j = 0; j < n; ++j) {
      const Point c = ring[j];
      const Point d = ring[(j + 1) % n];
      if (j != i && j != (i + 1) % n && lies_on(a, b, c)) return Validity::unknown;
      crossed |= turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;
    }
  }
  return crossed ? Validity::invalid : Validity::valid;
}

Validity validity_of(const std::vector<Polygon>& drawing) {
  Validity all = Validity::valid;
  for (const Polygon& part : drawing) {
    const Validity outer = validity_of(part.outer);
    if (outer == Validity::invalid) return outer;
    if (outer == Validity::unknown || !part.holes.empty()) all = Validity::unknown;
  }
  return all;
}

void check_measures(const std::vector<Polygon>& parts, const Region& region, Point probe) {
  const Note note([&] { return "nearest to " + to_text(probe.x) + " " + to_text(probe.y); });
  const double diameter = oracle::measure(parts).diameter;
  expect_at_most(std::abs(region.diameter() - diameter), region.slack(diameter),
                 "the diameter is the oracle's");
  if (!within_limits(Ring{probe})) return;
  const Point nearest = region.nearest(probe);
  const double distance = oracle::distance(parts, probe);
  expect_at_most(oracle::distance(parts, nearest), region.slack(distance),
                 "the nearest point is in the region");
  expect_at_most(std::hypot(nearest.x - probe.x, nearest.y - probe.y),
                 distance + region.slack(distance),
                 "no point of the region is nearer than the nearest");
}

void run(std::string_view input) {
  Bytes bytes(input);
  if (bytes.layout() > newest_layout) return;
  const Request request = decode_request(bytes);
  const Canvas canvas(bytes);
  const std::vector<Polygon> drawing = decode_drawing(bytes, canvas);
  const Validity validity = canvas.is_exact() ? validity_of(drawing) : Validity::unknown;
  const std::vector<Polygon> parts = canvas.place(drawing);
  const Note note([&] { return to_wkt(parts); });
  std::optional<Region> region;
  const auto build = [&] { region = make_region(parts, validity == Validity::valid); };
  if (const std::size_t n = vertex_count(parts); n > many_vertices) {
    ration().run("a large region", n / many_vertices, build);
  } else {
    build();
  }
  if (!region) return;
  expect(validity != Validity::invalid, "a ring that crosses itself is refused");
  expect(region->hull().is_convex(), "a hull is convex");
  const auto seed = static_cast<int>(request.options.seed);
  check_measures(parts, *region, canvas.place(canvas.grid_point(seed, seed * 37 + 1)));
  check_request(parts, *region, request);
}

const Target target("regions", run);

}  // namespace
}  // namespace cdcp::fuzz
