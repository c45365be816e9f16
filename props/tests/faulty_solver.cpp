// usage: cdcp_faulty_solver FAULT WHEN REGION.wkt K|RADIUS
// An outside solver that is right, except for one fault of 1e-7 of the radius on some inputs.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <map>

#include "cdcp/io.hpp"
#include "cdcp/verify.hpp"
#include "cdcp_oracle/oracle.hpp"

namespace {

using namespace cdcp;

constexpr double hair = 1e-7;

bool applies(const std::string& when, const std::vector<Polygon>& parts, std::size_t k) {
  const Ring& ring = parts[0].outer;
  const oracle::Measures size = oracle::measure(parts);
  double twice_area = 0;
  for (std::size_t i = 1; i < ring.size(); ++i) {
    twice_area += (ring[i - 1].x - ring[0].x) * (ring[i].y - ring[0].y) -
                  (ring[i - 1].y - ring[0].y) * (ring[i].x - ring[0].x);
  }
  return std::map<std::string, bool>{
      {"always", true},
      {"sliver", size.diameter > 1e8 * size.width},
      {"far", size.offset > 1e6 * size.diameter},
      {"farthest", size.offset > 1e8 * size.diameter},
      {"tiny", size.diameter < 1e-8},
      {"huge", size.diameter > 1e8},
      {"large-k", k > 1900},
      {"one-disk", k == 1},
      {"large-n", ring.size() > 900},
      {"clockwise", twice_area < 0},
      {"open", ring.front() != ring.back()},
      {"repeated", std::adjacent_find(ring.begin(), ring.end()) != ring.end()},
      {"holes", !parts[0].holes.empty()},
  }
      .at(when);
}

// Each fault gives up where it would break a second promise.
void spoil(const std::string& fault, const Region& region, double asked, Cover& cover) {
  const std::size_t k = cover.centers.size();
  const Verdict needs = verify(region, cover.centers, std::nullopt, 1, 1);
  if (fault == "coverage") {
    cover.radius = std::max(needs.cover_radius * (1 - hair), needs.longest_link);
  } else if (fault == "connectivity") {
    cover.radius = std::max(needs.cover_radius, needs.longest_link * (1 - hair));
  } else if (fault == "bound") {
    cover.radius = guaranteed_ratio * oracle::lower_bound(region.parts(), k) * (1 + hair);
  } else if (fault == "count") {
    cover.centers.push_back(cover.centers.back());
  } else if (fault == "inside") {
    Cover moved = cover;
    moved.radius *= 1.1;
    const Point corner = region.nearest({region.bounds().max.x + 1e3 * region.diameter(), 0});
    moved.centers.back() = {corner.x + hair * moved.radius, corner.y};
    const auto faults = oracle::judge(region.parts(), k, {moved.centers, moved.radius}, 2.81);
    if (faults.size() == 1 && faults[0].promise == oracle::Promise::inside) cover = moved;
  } else if (fault == "radius") {
    cover.radius = asked * (1 + hair);
  } else if (fault == "wasteful") {
    cover.centers.resize(20 * k, cover.centers.back());
  } else if (fault == "minimum") {
    cover.min_disks = k + 1;
  } else if (fault != "none") {
    throw std::invalid_argument(fault);
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  std::string wkt;
  std::getline(std::ifstream(argv[3]), wkt);
  const std::vector<Polygon> parts = parse_wkt(wkt);
  const double asked = std::stod(argv[4]);
  const Region region(parts);
  const Method method = region.is_convex() ? Method::paper : Method::strips;
  const char* mode = std::getenv("CDCP_MODE");
  const char* ratio = std::getenv("CDCP_LINK_RATIO");
  const Options options{
      .method = method, .link_ratio = ratio != nullptr ? std::stod(ratio) : 1, .threads = 1};
  Cover cover = mode != nullptr && std::string_view(mode) == "fewest-disks"
                    ? fewest_disks(region, asked, options)
                    : solve(region, static_cast<std::size_t>(asked), options);
  if (applies(argv[2], parts, cover.centers.size())) spoil(argv[1], region, asked, cover);

  std::printf(R"({"radius": %.17g, "min_disks": %zu, "centers": )", cover.radius,
              cover.min_disks.value_or(1));
  char separator = '[';
  for (const Point center : cover.centers) {
    std::printf("%c[%.17g, %.17g]", separator, center.x, center.y);
    separator = ',';
  }
  std::printf("]}\n");
}
