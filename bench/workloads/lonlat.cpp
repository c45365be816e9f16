// Tracks building, solving and verifying regions on the Earth.
#include "cdcp/lonlat.hpp"

#include <array>
#include <string_view>

#include "workloads/catalog.hpp"
#include "workloads/inputs.hpp"

namespace cdcp::bench {
namespace {

struct Place {
  std::string_view family;
  Point middle;
  double degrees;  // across
};

// A park, a town in the far north, a district across the antimeridian, and a country.
constexpr std::array<Place, 4> places = {{{"valtr", {14.4, 46}, 0.02},
                                          {"holes", {15.6, 78.2}, 0.2},
                                          {"star", {180, -17}, 2},
                                          {"coast", {-55, -12}, 20}}};

// Makes a job for the region of about n vertices at each place.
template <class MakeJob>
Job everywhere(std::size_t n, const MakeJob& make) {
  std::vector<Job> jobs;
  for (const Place& place : places) {
    const std::vector<Polygon> parts =
        in_degrees(outline(place.family, n), place.middle, place.degrees);
    jobs.push_back({fingerprint_of(parts), make(place, parts)});
  }
  return batch(std::move(jobs));
}

Job build(std::size_t n) {
  return everywhere(n, [](const Place&, const std::vector<Polygon>& parts) {
    return [parts] { return GeoRegion(parts).area(); };
  });
}

Job solve_with(std::size_t k) {
  return everywhere(40, [k](const Place&, const std::vector<Polygon>& parts) {
    return [region = GeoRegion(parts), k] {
      return solve(region, k, {.method = Method::strips, .threads = 1}).radius;
    };
  });
}

Job fewest() {
  constexpr double metres_per_degree = 111'000;
  return everywhere(40, [](const Place& place, const std::vector<Polygon>& parts) {
    return [region = GeoRegion(parts), radius = place.degrees * metres_per_degree / 25] {
      const Cover cover = fewest_disks(region, radius, {.method = Method::strips, .threads = 1});
      return static_cast<double>(cover.centers.size());
    };
  });
}

// A grid over the region's box, so some centers lie outside.
Job verify_grid(std::size_t k) {
  return everywhere(40, [k](const Place& place, const std::vector<Polygon>& parts) {
    const std::vector<Polygon> grid = {{layout("grid", outline("box", 4), k)}};
    return [region = GeoRegion(parts),
            centers = in_degrees(grid, place.middle, place.degrees)[0].outer] {
      return verify(region, centers, std::nullopt, 1, 1).needed_radius;
    };
  });
}

}  // namespace

void add_lonlat(std::vector<Tracked>& all) {
  all.push_back({"cost/lonlat/region", [] { return build(500); }});
  all.push_back({"cost/lonlat/solve-few-disks", [] { return solve_with(12); }});
  all.push_back({"cost/lonlat/solve-hundreds", [] { return solve_with(400); }});
  all.push_back({"cost/lonlat/verify-few-disks", [] { return verify_grid(16); }});
  all.push_back({"cost/lonlat/verify-hundreds", [] { return verify_grid(400); }});
  all.push_back({"radius/lonlat/solve", [] { return solve_with(100); }});
  all.push_back({"radius/lonlat/verify", [] { return verify_grid(100); }});
  all.push_back({"disks/lonlat/fewest", fewest});
}

}  // namespace cdcp::bench
