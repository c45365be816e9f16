// The one family of properties, for problems with any siting or none, in the plane or in longitude
// and latitude.
#pragma once

#include <functional>
#include <variant>

#include "cdcp/prepared.hpp"
#include "cdcp_generators/siting.hpp"
#include "cdcp_oracle/sited.hpp"
#include "family/violation.hpp"

namespace cdcp::props {

// One solved case. The calls below go to the library, for whichever kind of region it has.
struct Trial {
  std::variant<Region, GeoRegion> region;
  oracle::sited::Task task;
  std::size_t k;
  Options options;
  Cover cover = {};
  std::vector<oracle::Fault> faults = {};  // of `cover`
  std::function<void(Verdict&)> tamper = nullptr;
  std::function<void(Cover&)> tamper_proof = nullptr;

  std::optional<PreparedProblem> own = std::nullopt;   // under the task's siting
  std::optional<double> budget_radius = std::nullopt;  // at which the most is to be covered

  [[nodiscard]] PreparedProblem prepared(const Siting& siting) const;
  [[nodiscard]] Cover solve(std::size_t count, const Options& with) const;
  [[nodiscard]] Cover fewest_disks(double radius, const Options& with) const;
  // Whatever share the siting asks for. There is no answer if nothing is said to be in reach.
  [[nodiscard]] std::optional<Cover> most_covered(double radius, Options with) const;
  [[nodiscard]] double lower_bound(std::size_t count, const Siting& siting) const;
  [[nodiscard]] Verdict verify(std::span<const Point> centers, std::optional<double> radius) const;
  [[nodiscard]] Verdict verify(const Cover& answer) const;

  // The paper's problem: an area, with the default siting.
  [[nodiscard]] bool is_plain() const {
    return task.kind == Region::Kind::area && task.siting == Siting{};
  }
  // A radius that this layout's true one may be stated as. Lengths in a projection are taken where
  // they are within 1e-5 of the true ones, and among many disks.
  [[nodiscard]] double as_stated(double radius) const;

  // What the slack of both ends of a link, in the solver and in the oracle, can cost in radius.
  [[nodiscard]] double margin(double radius) const;
  // Whether a count of disks of this radius does not depend on how their centers round.
  [[nodiscard]] bool is_roomy(double radius) const { return radius > 1000 * margin(0); }
  // A place in the scene, or near one: from within the slack to a radius or two away.
  [[nodiscard]] Point some_place(generators::Random& random) const;
  // Throws a Violation unless the oracle accepts the answer.
  void require_sound(std::string_view what, std::optional<std::size_t> count,
                     const Cover& answer) const;
  // fewest_disks() and most_covered(), with all that can be asked of such an answer alone.
  Cover judged_fewest(double radius, const Options& with) const;
  void judge_most(double radius, const Options& with) const;

  // The same case under another siting, with no answer of its own.
  [[nodiscard]] Trial under(const Siting& siting) const;
  // The allowed points, if there is no other ground and every choice of them can be tried.
  [[nodiscard]] std::optional<std::vector<Point>> few_points() const;

  // These throw a Violation unless the oracle accepts the certificate, with what it is said to
  // prove.
  void require_proof(const Certificate& certificate, std::size_t count, double radius) const;
  void require_proven_count(const Cover& answer, double asked) const;
  void require_proven_share(const Cover& answer) const;
  // Likewise unless the library's own check_proofs() accepts all that the answer claims.
  void require_checked(const Cover& answer) const;
};

[[nodiscard]] inline std::size_t new_centers(const Cover& cover) {
  return cover.centers.size() - cover.existing;
}

// Just enough for certificates to be sought.
inline constexpr double proving_effort = 0.06;

// There is no trial if geodesics cross, or if the library rightly says that there are too few sites
// for the backup, or that no center can stand anywhere. If sites exist, the last goes on with k =
// 0. options.siting is replaced by the scene's.
[[nodiscard]] std::optional<Trial> start_trial(const generators::Scene& scene,
                                               std::optional<Sides> sides, std::size_t k,
                                               Options options,
                                               const std::function<void(Cover&)>& tamper = nullptr);

// Each throws a Violation, or returns whether it applied.
using Check = bool(const Trial&, generators::Random&);

Check sound_bound, bound_falls, certificates;
Check never_worse, repeatable, stops_early, paper_refuses, ignores_far_ground, radius_is_measured;
Check verify_layout, verify_answer;
Check fewest, refusal, by_trial, exact_by_trial;
Check analysed, most_covered, reachable;
Check proofs_hold, forgeries_fail;

struct Property {
  std::string_view name;
  std::string_view description;
  Check* check;
  // A costly property sees one case in this many, and fewer still of those with many disks.
  double one_in = 1;
  // What it was called for lon/lat and for sited cases. Saved cases draw their chances by these.
  std::string_view lonlat_name = name;
  std::string_view sited_name = name;
};

// The first are the promises. The others take the answer to keep those.
[[nodiscard]] std::span<const Property> family();
inline constexpr std::size_t promise_count = 7;

}  // namespace cdcp::props
