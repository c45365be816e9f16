// Tracks each siting option, and sweeps the numbers of sites, of points and of disks.
#include "cdcp/siting.hpp"

#include <cmath>
#include <string_view>

#include "cdcp/lonlat.hpp"
#include "cdcp_generators/random.hpp"
#include "cdcp_generators/transforms.hpp"
#include "workloads/catalog.hpp"
#include "workloads/inputs.hpp"

namespace cdcp::bench {
namespace {

using generators::Parts;
using generators::Random;

constexpr std::string_view options[] = {
    "existing",       "gateways", "networks", "allowed-areas", "allowed-lines",
    "allowed-points", "anywhere", "avoid",    "cover-lines",   "cover-points"};

Polygon square(Point low, double side) {
  return {{low, {low.x + side, low.y}, {low.x + side, low.y + side}, {low.x, low.y + side}}};
}

// The unit square under one option, with about `count` sites, points, polygons or vertices.
struct Plan {
  Plan(std::string_view named, std::size_t count, std::uint64_t seed) : option(named) {
    Random random(seed);
    const double pitch = 1 / std::sqrt(static_cast<double>(count));
    for (std::size_t i = 0; i < count; ++i) {
      const Point place{random.unit(), random.unit()};
      points.push_back(place);
      if (option == "existing") siting.existing.push_back({place});
      if (option == "gateways") siting.gateways.push_back({place});
      if (option == "allowed-points") siting.allowed.points.push_back({place});
      if (option == "allowed-areas") siting.allowed.polygons.push_back(square(place, pitch / 2));
      if (option == "avoid") siting.avoid.push_back(square(place, pitch / 2));
      if (option.ends_with("-lines"))
        lines.push_back({place, {place.x + pitch * random.uniform(-1, 1), place.y + pitch}});
    }
    if (option == "allowed-lines") siting.allowed.lines = lines;
    if (option == "networks") {
      parts = outline("archipelago", 8 * count, seed);
      siting.networks = 3;
    }
    if (option == "anywhere") {
      parts = outline("coast", count, seed);
      siting = {.networks = any_networks, .allowed = {.anywhere = true}};
    }
  }

  [[nodiscard]] Region region() const {
    if (option == "cover-lines") return Region::of_lines(lines);
    return option == "cover-points" ? Region::of_points(points) : Region(parts);
  }

  [[nodiscard]] std::uint64_t fingerprint(std::size_t k) const {
    return fingerprint_of(parts) ^ fingerprint_of(Parts{{points}}) ^ fingerprint_of(option) ^ k;
  }

  std::string_view option;
  Parts parts = {square({0, 0}, 1)};
  std::vector<Point> points;
  std::vector<Line> lines;
  Siting siting;
};

Options options_for(const Plan& plan, double effort) {
  return {.effort = effort, .threads = 1, .siting = plan.siting};
}

Job solving(const Plan& plan, std::size_t k, double effort) {
  return {plan.fingerprint(k), [region = plan.region(), k, with = options_for(plan, effort)] {
            return solve(region, k, with).radius;
          }};
}

// With one added, since existing sites may leave nothing to add.
Job counting(const Plan& plan, double radius) {
  return {plan.fingerprint(0), [region = plan.region(), radius, with = options_for(plan, 0.004)] {
            const Cover cover = fewest_disks(region, radius, with);
            return static_cast<double>(1 + cover.centers.size() - cover.existing);
          }};
}

Job verifying(const Plan& plan) {
  return {plan.fingerprint(0), [plan, region = plan.region()] {
            return verify(region, plan.points, std::nullopt, 1, plan.siting, 1).needed_radius;
          }};
}

Job on_the_earth() {
  Plan plan("avoid", 6, 1);
  plan.siting.existing = Plan("existing", 8, 2).siting.existing;
  const auto in_town = [](Point p) { return Point{14.4 + p.x / 20, 46 + p.y / 30}; };
  plan.siting.avoid = generators::mapped(plan.siting.avoid, in_town);
  for (Site& site : plan.siting.existing) site.place = in_town(site.place);
  return {plan.fingerprint(20),
          [region = GeoRegion(generators::mapped(plan.parts, in_town)),
           with = options_for(plan, 0.004)] { return solve(region, 20, with).radius; }};
}

// Enough of each that the option shapes the answer, and that a radius of 0.25 can be reached.
std::size_t usual_count(std::string_view option) {
  if (option == "existing" || option == "gateways" || option == "networks") return 8;
  return option == "avoid" ? 12 : 150;
}

template <typename MakeJob>
Job over_seeds(std::string_view option, std::size_t seeds, MakeJob make) {
  std::vector<Job> jobs;
  for (std::size_t seed = 0; seed < seeds; ++seed)
    jobs.push_back(make(Plan(option, usual_count(option), seed), 8 + 7 * (seed % 5)));
  return batch(std::move(jobs));
}

void add_tracked(std::vector<Tracked>& all) {
  const auto by_count = [](const Plan& plan, std::size_t k) { return solving(plan, k, 0.004); };
  for (const std::string_view option : options) {
    const std::string name = "/siting/" + std::string(option);
    all.push_back({"cost" + name, [=] { return over_seeds(option, 2, by_count); }});
    all.push_back({"radius" + name, [=] { return over_seeds(option, 20, by_count); }});
  }
  for (const std::string_view option : {"existing", "allowed-points", "cover-points"}) {
    const auto by_radius = [](const Plan& plan, std::size_t) { return counting(plan, 0.25); };
    const std::string name = "/siting/fewest-" + std::string(option);
    all.push_back({"cost" + name, [=] { return over_seeds(option, 1, by_radius); }});
    all.push_back({"disks" + name, [=] { return over_seeds(option, 12, by_radius); }});
  }
  all.push_back({"cost/siting/verify", [] {
                   return batch({verifying({"existing", 1000, 1}), verifying({"avoid", 1000, 1})});
                 }});
  all.push_back({"cost/siting/lonlat", on_the_earth});
  all.push_back({"radius/siting/lonlat", on_the_earth});
}

void add_sweeps(std::vector<Sweep>& all) {
  constexpr double low_effort = 0.0005;
  for (const std::string_view option : options) {
    const std::size_t largest = option == "networks" ? 10'000 : max_sites;
    // With no more places than disks there is nothing to search, and the work would seem to jump.
    const std::size_t least = option.ends_with("-points") || option == "allowed-areas" ? 1000 : 10;
    all.push_back({"siting/n/" + std::string(option), 1, largest, false,
                   [=](std::size_t size) {
                     return solving({option, size, 1}, 100, low_effort);
                   },
                   least});
  }
  for (const std::string_view option : {"existing", "avoid"}) {
    all.push_back({"siting/k/" + std::string(option), 1, max_sites, false, [=](std::size_t size) {
                     return solving({option, 100, 1}, size, low_effort);
                   }});
  }
}

const MoreWorkloads more(add_tracked, add_sweeps);

}  // namespace
}  // namespace cdcp::bench
