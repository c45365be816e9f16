// cdcp_contest: gets one answer from a method or a baseline, and has the oracle judge it.
//
// With --list it prints the contenders. Otherwise it reads a JSON request on standard input:
//   the region    wkt; or family, n and seed; or folder, a saved case that may be sited or lon/lat
//   to solve      contender, k, link_ratio, effort or seconds, seed; max_radius; picture
//   to judge      centers and radius, or file, which holds them; k, link_ratio
//   to run        solver, a shell command; k, link_ratio, seed, timeout, seconds
// and prints k, radius, lower_bound, bound, seconds, centers and svg, or a fault. A solver also has
// cpu_seconds and peak_bytes. Given a region alone, it says what kind of case that is.
#include <sys/resource.h>

#include <chrono>
#include <iostream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "baselines/baselines.hpp"
#include "cdcp/io.hpp"
#include "cdcp_generators/families.hpp"
#include "cdcp_oracle/proofs.hpp"
#include "fair.hpp"
#include "judge.hpp"
#include "records.hpp"

namespace cdcp::bench {
namespace {

using Json = nlohmann::json;
using Seconds = std::chrono::duration<double>;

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
                   {"supports_siting", info != nullptr && info->supports_siting},
                   {"default", info != nullptr && info->method == Options().method}});
  };
  for (const MethodInfo& info : methods()) add(info.name, &info);
  for (const Baseline& baseline : baselines) add(baseline.name, nullptr);
  return all;
}

Options options_for(const Json& request) {
  return {
      .method = method_named(request.at("contender").get<std::string>()).value_or(Method::paper),
      .link_ratio = request.value("link_ratio", 1.0),
      .seed = request.value("seed", std::uint64_t{0}),
      .effort = request.value("effort", 1.0),
      .threads = request.contains("seconds") ? 1U : 0U};
}

// Given a time, the search runs at growing efforts until that is up. One run at a huge effort would
// be cut short before its last and most useful stages.
Cover in_time(const Json& request, Options options,
              const std::function<Cover(const Options&)>& run) {
  if (!request.contains("seconds") || !method_info(options.method).uses_effort) return run(options);
  const auto end = std::chrono::steady_clock::now() + Seconds(request.at("seconds").get<double>());
  std::optional<Cover> best;
  for (options.effort = 0.001; options.effort <= max_effort; options.effort *= 3) {
    const Seconds left = end - std::chrono::steady_clock::now();
    if (best && left.count() <= 0) break;
    options.time_limit = std::max(left, Seconds(1e-9));
    Cover cover = run(options);
    if (!best || cover.radius < best->radius) best = std::move(cover);
  }
  return *best;
}

Cover run(const Region& region, const Json& request) {
  const std::string name = request.at("contender");
  const std::size_t k = request.at("k");
  const Options options = options_for(request);
  if (method_named(name)) {
    if (request.contains("max_radius"))
      return fewest_disks(region, request.at("max_radius"), options);
    return in_time(request, options, [&](const Options& with) { return solve(region, k, with); });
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
  const Seconds time = std::chrono::steady_clock::now() - start;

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

Json solve_sited(const props::Case& input, const Json& request) {
  const props::Trial trial = quick_trial(input);
  Options options = options_for(request);
  options.siting = trial.options.siting;
  const auto start = std::chrono::steady_clock::now();
  const Cover cover =
      in_time(request, options, [&](const Options& with) { return trial.solve(input.k, with); });
  const Seconds time = std::chrono::steady_clock::now() - start;
  for (const oracle::Fault& fault : oracle::sited::judge(trial.task, input.k, cover))
    return {{"fault", std::string(oracle::name(fault.promise)) + ": " + fault.message}};
  return {{"k", input.k},
          {"radius", cover.radius},
          {"lower_bound", cover.lower_bound},
          {"bound", cover.bound},
          {"seconds", time.count()}};
}

Json judged(const props::Case& input, const props::Outcome& outcome) {
  if (!outcome.faults.empty()) {
    const props::Fault& fault = outcome.faults.front();
    return {{"fault", fault.property + ": " + fault.message},
            {"started", !fault.message.starts_with(props::could_not_start)}};
  }
  return {{"k", input.k},
          {"radius", outcome.radius},
          {"lower_bound", input.is_plain()
                              ? lower_bound(Region(input.region), input.k, input.link_ratio)
                              : quick_trial(input).cover.lower_bound}};
}

Json run_outside(const props::Case& input, const Json& request) {
  props::OutsideSolver solver{.command = request.at("solver"), .bound = HUGE_VAL};
  if (request.contains("seconds")) solver.seconds = request.at("seconds").get<double>();
  const props::Outcome outcome = outside_subject({}, solver).evaluate(input, request.at("timeout"));
  Json reply = judged(input, outcome);
  // The solver and what it started are the only children that this process has had.
  rusage used{};
  getrusage(RUSAGE_CHILDREN, &used);
  const auto seconds = [](timeval time) {
    return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
  };
  reply["seconds"] = outcome.seconds;
  reply["cpu_seconds"] = seconds(used.ru_utime) + seconds(used.ru_stime);
  reply["peak_bytes"] = 1024 * used.ru_maxrss;
  return reply;
}

Json judge_file(const props::Case& input, const std::string& file) {
  const std::string text = props::read_file(file);
  Json reply = judged(input, judge_printed(input, text, HUGE_VAL));
  if (reply.contains("fault")) return reply;
  if (const Json time = Json::parse(text).value("seconds", Json()); time.is_number() && time >= 0)
    reply["seconds"] = time;
  return reply;
}

props::Case case_of(const Json& request) {
  props::Case input;
  if (request.contains("folder")) {
    input = props::load_case(request.at("folder").get<std::string>(), false).input;
    input.radius.reset();
  } else if (request.contains("wkt")) {
    input.region = parse_wkt(request.at("wkt").get<std::string>());
  } else {
    input.region =
        generators::generate(generators::family_named(request.at("family").get<std::string>()),
                             request.at("n"), request.at("seed"));
  }
  input.k = request.value("k", input.k);
  input.link_ratio = request.value("link_ratio", input.link_ratio);
  input.seed = request.value("seed", input.seed);
  return input;
}

Json answer(const Json& request) {
  const props::Case input = case_of(request);
  if (request.contains("contender"))
    return input.is_plain() ? solve_request(input.region, request) : solve_sited(input, request);
  if (request.contains("solver")) return run_outside(input, request);
  if (request.contains("file")) return judge_file(input, request.at("file"));
  if (request.contains("centers"))
    return judged(input, judge_printed(input, request.dump(), HUGE_VAL));
  if (!input.is_plain()) (void)quick_trial(input);
  return {{"convex", input.is_plain() && Region(input.region).is_convex()},
          {"plain", input.is_plain()},
          {"k", input.k},
          {"link_ratio", input.link_ratio}};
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
