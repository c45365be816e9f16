// cdcp_contest: gets one answer from a method or a baseline, and has the oracle judge it.
//
// With --list it prints the contenders. Otherwise it reads a JSON request on standard input:
//   the region    wkt; or family, n and seed
//   to solve      contender, k, link_ratio, effort, seed; max_radius for fewest_disks; picture
//   to judge      centers, radius, k, link_ratio
//   to run        solver, a shell command; k, link_ratio, seed, timeout
// and prints k, radius, lower_bound, bound, seconds, centers and svg, or a fault. Given a region
// alone, it says whether that is convex.
#include <chrono>
#include <iostream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "baselines/baselines.hpp"
#include "baselines/outside.hpp"
#include "cdcp/io.hpp"
#include "cdcp_generators/families.hpp"
#include "cdcp_oracle/proofs.hpp"

namespace cdcp::bench {
namespace {

using Json = nlohmann::json;

// The table of best layouts ends far below this, and larger answers would only clog the pipe.
constexpr std::size_t most_printed_centers = 10'000;
// Above this the oracle takes longer than the search, and the solver's own verify judges instead.
constexpr std::size_t most_centers_for_oracle = 100'000;

struct Baseline {
  std::string_view name;
  std::vector<Point> (*place)(const Region&, std::size_t, const Options&);
};

constexpr Baseline baselines[] = {{"k-means", k_means}, {"hexagonal grid", hexagonal_grid}};

Json contenders() {
  Json all = Json::array();
  const auto add = [&](std::string_view name, const MethodInfo* info) {
    all.push_back({{"name", name},
                   {"baseline", info == nullptr},
                   {"needs_convex", info != nullptr && info->needs_convex},
                   {"uses_effort", info != nullptr && info->uses_effort},
                   {"default", info != nullptr && info->method == Options().method}});
  };
  for (const MethodInfo& info : methods()) add(info.name, &info);
  for (const Baseline& baseline : baselines) add(baseline.name, nullptr);
  return all;
}

Cover run(const Region& region, const Json& request) {
  const std::string name = request.at("contender");
  const std::size_t k = request.at("k");
  Options options{.link_ratio = request.value("link_ratio", 1.0),
                  .seed = request.value("seed", std::uint64_t{0}),
                  .effort = request.value("effort", 1.0)};
  if (const std::optional<Method> method = method_named(name)) {
    options.method = *method;
    return request.contains("max_radius") ? fewest_disks(region, request.at("max_radius"), options)
                                          : solve(region, k, options);
  }
  for (const Baseline& baseline : baselines) {
    if (baseline.name != name) continue;
    const std::vector<Point> centers = baseline.place(region, k, options);
    const Verdict verdict = verify(region, centers, std::nullopt, options.link_ratio);
    return {.radius = verdict.needed_radius,
            .lower_bound = lower_bound(region, k, options.link_ratio),
            .centers = centers,
            .links = verdict.links,
            .link_ratio = options.link_ratio};
  }
  throw std::invalid_argument("no contender is named " + name);
}

// The oracle's first objection. A poor radius is no fault here: it is what the tables measure.
std::string fault_of(const std::vector<Polygon>& parts, std::size_t k, const Cover& cover) {
  const std::vector<oracle::Fault> faults =
      oracle::judge(parts, k, oracle::Layout{cover.centers, cover.radius, cover.link_ratio});
  if (faults.empty()) return "";
  return std::string(oracle::name(faults.front().promise)) + ": " + faults.front().message;
}

Json solve_request(const std::vector<Polygon>& parts, const Json& request) {
  const Region region(parts);
  const auto start = std::chrono::steady_clock::now();
  const Cover cover = run(region, request);
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;

  const bool fewest = request.contains("max_radius");
  const std::size_t k = fewest ? cover.centers.size() : request.at("k").get<std::size_t>();
  if (fewest && cover.radius > request.at("max_radius").get<double>()) {
    return {{"fault", "the radius is larger than the one asked for"}};
  }
  if (k <= most_centers_for_oracle) {
    if (const std::string fault = fault_of(parts, k, cover); !fault.empty()) {
      return {{"fault", fault}};
    }
  } else if (cover.centers.size() != k || !verify(region, cover).ok()) {
    return {{"fault", "verify rejects the answer"}};
  }

  if (const auto fault = oracle::check_certificate(parts, cover))
    return {{"fault", fault->message}};

  Json reply = {{"k", k},
                {"radius", cover.radius},
                {"lower_bound", cover.lower_bound},
                {"bound", cover.bound},
                {"seconds", time.count()}};
  if (k <= most_printed_centers) {
    for (const Point center : cover.centers) reply["centers"].push_back({center.x, center.y});
  }
  if (request.value("picture", false)) {
    std::ostringstream svg;
    write_cover(svg, Format::svg, region, cover);
    reply["svg"] = svg.str();
  }
  return reply;
}

Json judge_layout(const std::vector<Polygon>& parts, const Json& request, const Json& radius,
                  const Json& centers) {
  const Json malformed = {{"fault", "radius must be a number, and centers a list of [x, y]"}};
  if (!radius.is_number() || !centers.is_array()) return malformed;
  const std::size_t k = request.at("k");
  // Judging a flood of centers could take hours.
  if (centers.size() > 2 * k + 100) return {{"fault", "count: there are far too many centers"}};
  Cover cover{.radius = radius, .link_ratio = request.at("link_ratio")};
  for (const Json& pair : centers) {
    if (!pair.is_array() || pair.size() != 2 || !pair[0].is_number() || !pair[1].is_number()) {
      return malformed;
    }
    cover.centers.push_back({pair[0], pair[1]});
  }
  if (const std::string fault = fault_of(parts, k, cover); !fault.empty()) {
    return {{"fault", fault}};
  }
  return {{"k", k},
          {"radius", cover.radius},
          {"lower_bound", lower_bound(Region(parts), k, cover.link_ratio)}};
}

Json outside_request(const std::vector<Polygon>& parts, const Json& request) {
  const OutsideRun run =
      run_outside({request.at("solver"), to_wkt(parts), request.at("k"), request.at("link_ratio"),
                   request.at("seed"), request.at("timeout")});
  if (!run.fault.empty()) return {{"fault", run.fault}, {"started", run.started}};
  const Json printed = Json::parse(run.output, nullptr, false);
  // The parser takes a zero byte for the end.
  if (!printed.contains("radius") || !printed.contains("centers") ||
      run.output.find('\0') != std::string::npos) {
    return {{"fault", "its output is not JSON with a finite radius and centers"}};
  }
  Json reply = judge_layout(parts, request, printed["radius"], printed["centers"]);
  reply["seconds"] = run.seconds;
  return reply;
}

Json answer(const Json& request) {
  const std::vector<Polygon> parts =
      request.contains("wkt")
          ? parse_wkt(request.at("wkt").get<std::string>())
          : generators::generate(generators::family_named(request.at("family").get<std::string>()),
                                 request.at("n"), request.at("seed"));
  if (request.contains("contender")) return solve_request(parts, request);
  if (request.contains("solver")) return outside_request(parts, request);
  if (request.contains("centers"))
    return judge_layout(parts, request, request.at("radius"), request.at("centers"));
  return {{"convex", Region(parts).is_convex()}};
}

}  // namespace
}  // namespace cdcp::bench

int main(int argc, char** argv) {
  using namespace cdcp::bench;
  try {
    const bool list = argc == 2 && std::string_view(argv[1]) == "--list";
    const Json reply = list ? contenders() : answer(Json::parse(std::cin));
    // A solver's last words may be any bytes.
    std::cout << reply.dump(-1, ' ', false, Json::error_handler_t::replace) << '\n';
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
