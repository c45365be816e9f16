// Regions and layouts anywhere on the Earth, judged by the geodesic oracle.
#include "cdcp/lonlat.hpp"

#include <algorithm>
#include <cmath>

#include "cdcp/io.hpp"
#include "cdcp_oracle/ground.hpp"
#include "support/request.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

namespace ground = oracle::ground;

// The oracle tries every pair of disks.
constexpr std::size_t most_disks = 24;
constexpr std::size_t most_vertices = 32;

// A grid of 2 to 256 lines each way, in degrees or in metres round a middle. Takes 6 bytes.
class Grid {
 public:
  explicit Grid(Bytes& bytes) {
    const int longitude = bytes.signed_byte();
    const int latitude = bytes.signed_byte();
    const int hair = bytes.byte();
    // Whole steps reach the equator, the poles and the antimeridian, and a hair misses them.
    const double miss = hair == 0 ? 0 : std::exp2(-hair / 5.0);
    chart_.middle = {longitude * 1.5 - miss, std::clamp(latitude * 0.75, miss - 90, 90 - miss)};
    reach_ = std::exp2(std::min(21.6, (bytes.byte() + 100) % 256 / 10.0 - 3));
    lines_ = 2 + (bytes.byte() + 7) % 255;
    in_degrees_ = bytes.byte() % 2 == 1;
  }

  // Takes 2 bytes. `spread` widens the grid.
  [[nodiscard]] Point point(Bytes& bytes, double spread = 1) const {
    const auto offset = [&] {
      return spread * reach_ * (2.0 * (bytes.byte() % lines_) / (lines_ - 1) - 1);
    };
    const Point metres{offset(), offset()};
    if (!in_degrees_) return chart_.to_lonlat(metres);
    constexpr double metres_per_degree = 111'700;
    return {chart_.middle.x + metres.x / metres_per_degree,
            std::clamp(chart_.middle.y + metres.y / metres_per_degree, -90.0, 90.0)};
  }

 private:
  ground::Chart chart_;
  double reach_;  // each way, in metres
  int lines_;
  bool in_degrees_;
};

// Reads records of 3 bytes to the end of the input: a vertex, which may start a part or a hole, or
// a center of the layout.
void decode_points(Bytes& bytes, const Grid& grid, std::vector<Polygon>& parts, Ring& layout) {
  Ring* ring = &parts.emplace_back().outer;
  ring->push_back(grid.point(bytes));
  for (std::size_t vertices = 1;
       !bytes.empty() && vertices < most_vertices && layout.size() < most_disks;) {
    const int kind = bytes.byte() % 16;
    if (kind >= 10) {
      layout.push_back(grid.point(bytes, kind == 15 ? 1.25 : 1));
      continue;
    }
    if (kind == 8) ring = &parts.emplace_back().outer;
    if (kind == 9) ring = &parts.back().holes.emplace_back();
    ring->push_back(grid.point(bytes));
    ++vertices;
  }
}

void expect_none(const std::optional<oracle::Fault>& fault, const std::string& claim) {
  if (fault) fail(claim + ": " + std::string(name(fault->promise)), fault->message);
}

void check_answer(const ground::Land& land, const GeoRegion& region, std::size_t k,
                  const Cover& cover) {
  for (const oracle::Fault& fault : ground::judge(land, k, cover, region.tolerance()))
    expect_none(fault, "the answer holds on the ground");
  expect(verify(region, cover, 1).ok(), "verify accepts the answer");
}

void check_layout(const ground::Land& land, const GeoRegion& region, const Ring& centers,
                  double link_ratio, int edge) {
  const Note note([&] { return "centers " + to_wkt({{centers}}); });
  const double tolerance = region.tolerance();
  const auto audited = [&](std::optional<double> radius) {
    Verdict verdict = verify(region, centers, radius, link_ratio, 1);
    expect_none(ground::judge(land, centers, link_ratio, verdict, {tolerance, region.side_error()}),
                "verify agrees with the oracle");
    return verdict;
  };
  const Verdict free = audited(std::nullopt);
  const double miss = (edge % 2 == 0 ? 0.45 : 1.55) * tolerance;
  audited(std::max(
      0.0, edge % 4 < 2 ? free.cover_radius - miss : (free.longest_link - miss) / link_ratio));
  if (!free.inside) return;
  expect_at_most(lower_bound(region, centers.size(), link_ratio),
                 free.needed_radius +
                     2 * ground::slack(tolerance, free.needed_radius) / std::min(link_ratio, 1.0),
                 "the lower bound is at most a radius that is reached");
}

void run(std::string_view input) {
  Bytes bytes(input);
  if (bytes.layout() > newest_layout) return;
  Request request = decode_request(bytes);
  request.k = 1 + (request.k - 1) % most_disks;
  request.options.effort = std::min(request.options.effort, 1e-3);
  const Grid grid(bytes);
  const int choice = bytes.byte();
  ground::Land land{.parts = {}, .straight = choice % 2 == 1};
  Ring layout;
  decode_points(bytes, grid, land.parts, layout);
  const Note note([&] {
    return to_wkt(land.parts) + (land.straight ? " straight " : " geodesic ") + to_text(request);
  });

  std::optional<GeoRegion> region;
  try {
    region.emplace(land.parts, land.straight ? Sides::straight : Sides::geodesic);
  } catch (const InputError&) {
    const bool triangle =
        land.parts.size() == 1 && land.parts[0].holes.empty() && land.parts[0].outer.size() <= 3;
    expect(!triangle || land.straight, "a geodesic triangle is accepted");
    return;
  }
  // Such an outline is taken as a map would draw it, and the oracle does not follow.
  if (!land.straight && ground::is_tangled(land.parts)) return;
  Options& options = request.options;
  options.method = methods()[static_cast<std::size_t>(request.skipped) % methods().size()].method;
  if (method_info(options.method).needs_convex && !region->plane().is_convex())
    options.method = Method::strips;
  const Cover cover = solve(*region, request.k, options);
  check_answer(land, *region, request.k, cover);
  check_layout(land, *region, layout.empty() ? cover.centers : layout, options.link_ratio,
               choice / 2);

  if (request.radius_factor.value_or(0) < 1 || cover.radius < 1000 * region->tolerance() ||
      options.time_limit)
    return;
  const double asked = cover.radius * *request.radius_factor;
  const Cover fewest = fewest_disks(*region, asked, options);
  check_answer(land, *region, fewest.centers.size(), fewest);
  expect(fewest.radius <= asked, "the fewest disks have the radius that was asked for");
  expect(fewest.min_disks <= request.k, "the proven minimum is at most a number that is enough");
}

const Target target("lonlat", run);

}  // namespace
}  // namespace cdcp::fuzz
