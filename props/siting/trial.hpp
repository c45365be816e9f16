// The properties of problems under a Siting, in the plane or in longitude and latitude.
#pragma once

#include <functional>
#include <variant>

#include "cdcp_generators/siting.hpp"
#include "cdcp_oracle/sited.hpp"
#include "properties/violation.hpp"

namespace cdcp::props {

// One solved case. The calls below go to the library, for whichever kind of region it has.
struct SitedTrial {
  std::variant<Region, GeoRegion> region;
  oracle::sited::Task task;
  std::size_t k;
  Options options;
  // The most that the solver's projection overstates a distance within the scene.
  double stretch = 1;
  Cover cover = {};
  std::vector<oracle::Fault> faults = {};  // of `cover`
  std::function<void(Verdict&)> tamper = nullptr;
  std::function<void(Cover&)> tamper_proof = nullptr;

  [[nodiscard]] Cover solve(std::size_t count, const Options& with) const;
  [[nodiscard]] Cover fewest_disks(double radius, const Options& with) const;
  [[nodiscard]] double lower_bound(std::size_t count, const Siting& siting) const;
  [[nodiscard]] Verdict verify(std::span<const Point> centers, std::optional<double> radius) const;
  [[nodiscard]] Verdict verify(const Cover& answer) const;

  // What the slack of both ends of a link, in the solver and in the oracle, can cost in radius.
  [[nodiscard]] double margin(double radius) const;
  // Whether a count of disks of this radius does not depend on how their centers round.
  [[nodiscard]] bool is_roomy(double radius) const { return radius > 1000 * margin(0); }
  // A place in the scene, or near one: from within the slack to a radius or two away.
  [[nodiscard]] Point some_place(generators::Random& random) const;
  // Throws a Violation unless the oracle accepts the answer.
  void require_sound(std::string_view what, std::optional<std::size_t> count,
                     const Cover& answer) const;
};

// There is no trial if geodesics cross, or if no center can stand anywhere and the library rightly
// says so. If sites exist, it then goes on with k = 0. options.siting is replaced by the scene's.
[[nodiscard]] std::optional<SitedTrial> start_sited_trial(
    const generators::Scene& scene, std::optional<Sides> sides, std::size_t k, Options options,
    const std::function<void(Cover&)>& tamper = nullptr);

// Each throws a Violation, or returns whether it applied.
using SitedCheck = bool(const SitedTrial&, generators::Random&);

SitedCheck sited_promises;
SitedCheck sited_bound;
SitedCheck sited_bound_falls;
SitedCheck sited_never_worse;
SitedCheck sited_repeatable;
SitedCheck sited_stops_early;
SitedCheck sited_paper_refuses;
SitedCheck sited_verify_layout;
SitedCheck sited_verify_answer;
SitedCheck sited_fewest;
SitedCheck sited_certificates;
SitedCheck sited_refusal;
SitedCheck sited_by_trial;

}  // namespace cdcp::props
