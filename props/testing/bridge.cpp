#include "bridge.hpp"

#include <thread>

#include "fair.hpp"

namespace cdcp::testing {
namespace {

void require_between(std::string_view name, double value, double least, double most) {
  if (value >= least && value <= most) return;
  throw std::invalid_argument(
      fmt::format("Settings::{} must be from {} to {}, not {}", name, least, most, value));
}

}  // namespace

Case as_given(const props::Case& input) {
  using Either = std::variant<Region, GeoRegion>;
  const Either region = input.is_plain() ? Either(Region(input.region)) : quick_trial(input).region;
  const auto* ground = std::get_if<GeoRegion>(&region);
  return {.region = ground != nullptr ? ground->plane() : std::get<Region>(region),
          .k = input.k,
          .link_ratio = input.link_ratio,
          .seed = input.seed,
          .siting = input.siting.value_or(Siting{}),
          .radius = input.radius,
          .lonlat = ground != nullptr ? std::optional(*ground) : std::nullopt};
}

props::Reply as_reply(Answer answer) {
  return {answer.radius, std::move(answer.centers), static_cast<double>(answer.min_disks),
          std::move(answer.unused)};
}

props::Scope scope_of(const Settings& settings) {
  require_between("max_k", static_cast<double>(settings.max_k), 1, 1e5);
  require_between("link_ratio", settings.link_ratio.value_or(1), min_link_ratio, max_link_ratio);
  require_between("bound", settings.bound.value_or(1), 1, HUGE_VAL);
  return {.outside = true,
          .non_convex = settings.non_convex,
          .fewest = settings.fewest,
          .max_k = settings.max_k,
          .link_ratio = settings.link_ratio,
          .crs = settings.crs,
          .sited = settings.siting};
}

props::Settings session_of(const Solver& solver, const Settings& settings) {
  if (!solver) throw std::invalid_argument("the solver is empty");
  require_between("cases", static_cast<double>(settings.cases.value_or(1)), 1, 1e18);
  require_between("seconds", settings.seconds.value_or(0), 0, 1e9);
  require_between("jobs", settings.jobs, 0, 1024);
  require_between("timeout", settings.timeout, 0.001, 1e6);
  require_between("shrink_seconds", settings.shrink_seconds, 0, 1e6);
  if (settings.output.empty()) throw std::invalid_argument("Settings::output is empty");
  props::Settings session;
  session.plan = {
      .cases = settings.cases.value_or(0),
      .seed = settings.seed ? *settings.seed : props::fresh_seed(),
      .seconds = settings.seconds,
      .jobs = settings.jobs > 0 ? settings.jobs : std::max(1U, std::thread::hardware_concurrency()),
      .timeout = settings.timeout,
      .shrink_seconds = settings.shrink_seconds,
      .keep_going = settings.keep_going};
  session.scope = scope_of(settings);
  session.solver = {.command = "a C++ callable",
                    .bound = settings.bound,
                    .callable = [solver](const props::Case& input) {
                      return [&solver, given = as_given(input)] { return as_reply(solver(given)); };
                    }};
  session.output = settings.output;
  session.failures =
      settings.failures.empty() ? settings.output.parent_path() / "failures" : settings.failures;
  session.junit = settings.junit;
  session.replay = settings.replay;
  session.shrink_replays = settings.shrink;
  return session;
}

}  // namespace cdcp::testing
