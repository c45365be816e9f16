// One input to the properties, and what came of it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cdcp/io.hpp"
#include "cdcp/lonlat.hpp"
#include "cdcp/solve.hpp"
#include "cdcp_generators/random.hpp"
#include "cdcp_generators/siting.hpp"

namespace cdcp::props {

using Parts = std::vector<Polygon>;

struct Case {
  Parts region;
  std::size_t k = 1;
  Method method = Method::paper;
  double link_ratio = 1;
  double effort = 0.001;
  std::uint64_t seed = 0;          // of the solver, and of every choice that a property makes
  std::vector<Point> layout = {};  // arbitrary centers for verify(); may be empty
  std::string family = {};
  // Asks an outside solver for the fewest disks of this radius, which k disks are known to reach.
  std::optional<double> radius = std::nullopt;
  // If it is set, the region and the layout are in longitude and latitude.
  std::optional<Sides> sides = std::nullopt;
  // A case with either gets the siting properties. Its region is as in generators::Scene.
  std::optional<Siting> siting = std::nullopt;
  std::optional<Region::Kind> cover = std::nullopt;
  std::optional<double> most_within = std::nullopt;  // as in generators::Scene

  [[nodiscard]] bool is_sited() const { return siting || cover; }
  [[nodiscard]] bool is_plain() const { return !is_sited() && !sides; }
  [[nodiscard]] generators::Scene scene() const {
    return {region, cover.value_or(Region::Kind::area), siting.value_or(Siting{}), most_within};
  }
  // Whether it has options that only the library's own properties check.
  [[nodiscard]] bool has_rules() const {
    return most_within ||
           (siting && (siting->survive > 0 || siting->backup > 0 || siting->max_hops ||
                       siting->share || !siting->weights.empty()));
  }
};

// Which cases may be drawn, and shrunk to.
struct Scope {
  bool outside = false;  // outside solvers get only cases that are is_fair()
  bool non_convex = true;
  bool fewest = false;  // whether cases have a radius
  std::size_t max_k = 2000;
  std::optional<double> link_ratio = std::nullopt;  // of every case, or else any
  // Likewise; but an outside solver gets neither lon/lat nor siting unless it asks.
  std::optional<Crs> crs = std::nullopt;
  std::optional<bool> sited = std::nullopt;
};

struct Fault {
  std::string property;
  std::string message;
  std::optional<Point> place = std::nullopt;
  std::string cause = {};  // tells faults of one property apart, where the message would not do
};

struct Outcome {
  std::vector<Fault> faults = {};
  std::vector<std::size_t> checked = {};  // indices of the properties that applied
  // The layout that was judged, if it got that far.
  std::vector<Point> centers = {};
  double radius = 0;
  std::optional<double> ratio = std::nullopt;  // to the lower bound, where 2.81 is promised
  std::string answer = {};                     // as the solver gave it; kept only with a fault
  std::string errors = {};                     // the end of its standard error, likewise
  double seconds = 0;                          // that a command took
};

// A region this many ulp wide is still a polygon to any reasonable program.
inline constexpr double roomy_ulps = 1000;

[[nodiscard]] Case draw_case(std::uint64_t seed, Scope scope);
[[nodiscard]] Case draw_ground_case(std::uint64_t seed, Scope scope);
[[nodiscard]] Case draw_sited_case(std::uint64_t seed, Scope scope);
[[nodiscard]] double draw_link_ratio(generators::Random& random);

// A case in longitude and latitude as metres on a chart, to which `others` are moved too. Any other
// case stays as it is.
[[nodiscard]] Case flattened(Case input, std::vector<Point>* others = nullptr);

// Whether an outside solver can be expected to answer: the region is valid and roomy, and the
// siting leaves an answer.
[[nodiscard]] bool is_fair(const Case& input);

// A round radius that the case's k disks are known to reach. The region must be valid.
[[nodiscard]] double reachable_radius(const Case& input);

// `count` centers in and around the region, in the patterns that trouble geometric code.
[[nodiscard]] std::vector<Point> draw_layout(const Parts& region, std::size_t count,
                                             std::uint64_t seed);

}  // namespace cdcp::props
