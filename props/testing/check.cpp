// The generators and the properties, in a user's own tests.
#include <fmt/format.h>

#include <ostream>

#include "bridge.hpp"
#include "judge.hpp"
#include "shrink.hpp"

namespace cdcp {

void showValue(const Region& region, std::ostream& out) { out << to_wkt(region.parts()); }

}  // namespace cdcp

namespace cdcp::testing {

rc::Gen<Case> cases(const Settings& settings) {
  return [scope = scope_of(settings)](const rc::Random& random, int /*size*/) {
    const props::Case drawn = props::draw_case(rc::Random(random).next(), scope);
    return rc::shrinkable::map(props::shrinkable_case(drawn, scope), as_given);
  };
}

rc::Gen<Region> regions(const Settings& settings) {
  return rc::gen::map(cases({.max_k = 1, .non_convex = settings.non_convex}),
                      [](const Case& given) { return given.region; });
}

std::ostream& operator<<(std::ostream& out, const Case& given) {
  out << fmt::format("K = {}, link ratio {}, seed {}, ", given.k, given.link_ratio, given.seed);
  if (given.radius) out << fmt::format("fewest disks of radius {}, ", *given.radius);
  if (!given.siting.is_default()) out << "with siting, ";
  if (given.lonlat) {
    const Point middle = given.lonlat->to_lonlat({});
    out << fmt::format("in metres from ({}, {}), ", middle.x, middle.y);
  }
  return out << to_wkt(given.region.parts());
}

std::ostream& operator<<(std::ostream& out, const Result& result) {
  out << (result.ok() ? "passed " : "failed within ") << result.cases << " cases from seed "
      << result.seed;
  for (const Failure& failure : result.failures)
    out << '\n' << failure.property << ": " << failure.message << "\n  " << failure.folder.string();
  return out;
}

Result check(const Solver& solver, const Settings& settings) {
  const props::Settings session = session_of(solver, settings);
  const props::Summary summary = props::run_session(session);
  std::fflush(stdout);
  Result result{summary.cases, session.plan.seed};
  for (const props::Finding& finding : summary.findings)
    result.failures.push_back({finding.fault.property, finding.fault.message, finding.folder});
  return result;
}

std::vector<Failure> judge(const Case& given, const Answer& answer, const Settings& settings) {
  if (given.lonlat) throw std::invalid_argument("judge() takes planar cases; check() takes all");
  (void)scope_of(settings);
  props::Case input{.region = given.region.parts(),
                    .k = given.k,
                    .link_ratio = given.link_ratio,
                    .radius = given.radius};
  if (!given.siting.is_default()) input.siting = given.siting;
  if (given.region.kind() != Region::Kind::area) input.cover = given.region.kind();
  std::vector<Failure> failures;
  for (const props::Fault& fault : judge_reply(input, as_reply(answer), settings.bound).faults)
    failures.push_back({fault.property, fault.message, {}});
  return failures;
}

}  // namespace cdcp::testing
