// cdcp_sited: gets one answer under siting options, and has the oracle judge it.
//
// It reads a JSON request on standard input:
//   what to cover   wkt; or points, a list of [x, y]
//   what to find    k; or max_radius, for fewest_disks
//   the options     method, link_ratio, effort, seed, time_limit, existing, gateways, allowed
//                   (points), anywhere, avoid (WKT), networks, any_networks, need_gateways,
//                   starts_from_search
//   by_trial        also tries every choice of allowed points, and says whether one is `better`
// and prints radius, lower_bound, min_disks, the new centers, seconds, cpu_seconds and peak_bytes,
// or a fault.
#include "cdcp_oracle/sited.hpp"

#include <sys/resource.h>

#include <chrono>
#include <ctime>
#include <iostream>
#include <nlohmann/json.hpp>

#include "cdcp/io.hpp"

namespace cdcp::bench {
namespace {

using Json = nlohmann::json;

std::vector<Point> points_of(const Json& request, const char* key) {
  std::vector<Point> points;
  if (!request.contains(key)) return points;
  for (const Json& pair : request[key])
    points.push_back({pair.at(0).get<double>(), pair.at(1).get<double>()});
  return points;
}

Options options_of(const Json& request) {
  Options options{.link_ratio = request.value("link_ratio", 1.0),
                  .seed = request.value("seed", std::uint64_t{0}),
                  .effort = request.value("effort", 1.0)};
  options.method = method_named(request.value("method", "search")).value();
  if (request.contains("time_limit"))
    options.time_limit = std::chrono::duration<double>(request["time_limit"].get<double>());
  options.starts_from_search = request.value("starts_from_search", true);
  Siting& siting = options.siting;
  for (const Point place : points_of(request, "gateways")) siting.gateways.push_back({place});
  if (request.contains("avoid")) siting.avoid = parse_wkt(request["avoid"].get<std::string>());
  siting.networks = request.value("networks", siting.networks);
  siting.need_gateways = request.value("need_gateways", false);
  for (const Point place : points_of(request, "existing")) siting.existing.push_back({place});
  for (const Point place : points_of(request, "allowed")) siting.allowed.points.push_back({place});
  siting.allowed.anywhere = request.value("anywhere", false);
  if (request.value("any_networks", false)) siting.networks = any_networks;
  return options;
}

Json answer(const Json& request) {
  const Options options = options_of(request);
  const std::vector<Point> points = points_of(request, "points");
  const oracle::Parts parts = points.empty()
                                  ? parse_wkt(request.at("wkt").get<std::string>())
                                  : oracle::sited::as_rings({{points}}, Region::Kind::points);
  std::optional<std::size_t> k;
  if (request.contains("k")) k = request["k"].get<std::size_t>();
  const double most = request.value("max_radius", HUGE_VAL);

  const auto start = std::chrono::steady_clock::now();
  const std::clock_t cpu_start = std::clock();
  const Region region = points.empty() ? Region(parts) : Region::of_points(points);
  const Cover cover = k ? solve(region, *k, options) : fewest_disks(region, most, options);
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
  const double cpu_seconds = static_cast<double>(std::clock() - cpu_start) / CLOCKS_PER_SEC;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);

  if (cover.radius > most) return {{"fault", "the radius is above the one that was asked for"}};
  const oracle::sited::Task task = {parts, options.siting, options.link_ratio, {},
                                    0,     region.kind()};
  const auto faults = oracle::sited::judge(task, k, cover);
  if (!faults.empty()) return {{"fault", faults[0].message}};
  const bool better = request.value("by_trial", false) &&
                      oracle::sited::fewest_by_trial(task, {}, points_of(request, "allowed"),
                                                     cover.radius * (1 - 1e-6))
                              .value_or(max_sites) <= k.value();
  Json centers = Json::array();
  for (const Point center : std::span(cover.centers).subspan(cover.existing))
    centers.push_back({center.x, center.y});
  return {{"radius", cover.radius},
          {"lower_bound", cover.lower_bound},
          {"min_disks", cover.min_disks.value_or(0)},
          {"centers", centers},
          {"seconds", spent.count()},
          {"cpu_seconds", cpu_seconds},
          {"peak_bytes", 1024 * usage.ru_maxrss},
          {"better", better}};
}

}  // namespace
}  // namespace cdcp::bench

int main() {
  try {
    std::cout << cdcp::bench::answer(nlohmann::json::parse(std::cin)) << '\n';
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
