// The list of the library's properties.
#include <sys/time.h>

#include <cmath>

#include "family/trial.hpp"
#include "subject.hpp"
#include "views.hpp"

namespace cdcp::props {
namespace {

template <typename Signature>
struct Extra {
  std::string_view name;
  std::string_view description;
  Signature* check;
  double one_in = 1;  // as in Property
};

constexpr Extra<PlaneCheck> in_plane[] = {
    {"proven-bound", "the lower bound is the one that the oracle proves", proven_bound},
    {"optimum", "one disk, a segment and a point are solved exactly", known_optimum},
    {"region", "Region's measures, hull and nearest points are right", region_measures, 2},
    {"paper-plain", "paper and paper-plain give the same answer", plain_equals_paper},
    {"monotone", "the paper's radius never grows with K", radius_never_grows},
    {"invariance", "the paper's radius follows turns, mirrors, scales and moves", invariant},
    {"distinct", "strips and search waste no center on a duplicate", distinct_centers},
    {"verify", "verify agrees with the oracle on arbitrary layouts", verify_any_layout},
    {"geojson", "GeoJSON draws the centers, the links and the disks", draws_geojson, 10},
    {"svg", "so does SVG, by its own scale bar", draws_svg, 5},
};

constexpr Extra<GroundCheck> on_ground[] = {
    {"lonlat-region", "GeoRegion's tolerance, scale, sides and area are right", ground_region, 2},
    {"lonlat-verify", "verify agrees with the oracle on arbitrary layouts", ground_verify_layout},
    {"lonlat-edges", "and just inside and outside each tolerance", ground_verify_edges, 2},
    {"lonlat-geojson", "GeoJSON draws the answer at its size on the ground", ground_draws_geojson,
     3},
    {"lonlat-kml", "so does KML", ground_draws_kml, 3},
    {"lonlat-svg", "so does SVG, by its own scale bar", ground_draws_svg, 3},
};

const Property by_gdal[] = {
    {"gdal", "GDAL reads every site of a map, and GEOS finds its ground valid", gdal_reads_map, 2}};

// These hold if the others get to the end.
constexpr PropertyInfo implicit[] = {no_crash, no_hang, accepted};

// SIGALRM ends the process after this long, or never if it is 0.
void set_alarm(double seconds) {
  itimerval timer{};
  timer.it_value.tv_sec = static_cast<time_t>(seconds);
  timer.it_value.tv_usec = static_cast<suseconds_t>(1e6 * (seconds - std::floor(seconds)));
  setitimer(ITIMER_REAL, &timer, nullptr);
}

Options options_of(const Case& input) {
  return {.method = input.method,
          .link_ratio = input.link_ratio,
          .seed = input.seed,
          .effort = input.effort,
          .threads = 1};
}

// Depends on the name, so that adding a property changes no saved failure of another.
Random random_for(const Case& input, std::string_view property) {
  std::uint64_t seed = input.seed;
  for (const char letter : property) seed = Random(seed + letter).bits();
  return Random(seed);
}

// Not by the library's writer, which may be the very thing that is broken.
std::string answer_text(const Cover& cover) {
  std::string centers;
  for (const auto [x, y] : cover.centers)
    centers += fmt::format("{}[{}, {}]", centers.empty() ? "" : ", ", x, y);
  std::string links;
  for (const auto [from, to] : cover.links)
    links += fmt::format("{}[{}, {}]", links.empty() ? "" : ", ", from, to);
  return fmt::format(
      R"({{"radius": {}, "lower_bound": {}, "link_ratio": {}, "centers": [{}], "links": [{}]}})"
      "\n",
      cover.radius, cover.lower_bound, cover.link_ratio, centers, links);
}

// `index` is that of the list's first property among all of the subject's.
template <typename AnyTrial, typename List>
void check_list(const Case& input, const AnyTrial& trial, const List& list, std::size_t index,
                bool thorough, Outcome& outcome) {
  for (const auto& property : list) {
    const std::size_t own_index = index++;
    const std::string_view name = property.name;
    std::string_view saved_as = name;
    if constexpr (std::is_same_v<AnyTrial, Trial>)
      saved_as = input.is_sited() ? property.sited_name : input.sides ? property.lonlat_name : name;
    Random random = random_for(input, saved_as);
    // Shrinking K never makes a property that was chosen drop out.
    const double rarity = 1 + (property.one_in - 1) * (1 + static_cast<double>(input.k) / 100);
    if (!random.chance(1 / rarity) && !thorough) continue;
    std::optional<Violation> violation;
    try {
      if (!property.check(trial, random)) continue;
    } catch (const Violation& caught) {
      violation = caught;
    } catch (const InputError& error) {
      violation = {std::string("refused: ") + error.what(), error.place()};
    }
    outcome.checked.push_back(own_index);
    if (!violation) continue;
    outcome.faults.push_back({std::string(name), violation->message, violation->place});
    if (outcome.faults.size() > 1) continue;
    outcome.answer = answer_text(trial.cover);
    if (name == "verify" || name == "lonlat-verify") outcome.centers = input.layout;
  }
}

void check_all(const Case& input, bool thorough, const Tampering& tampering, Outcome& outcome) {
  std::optional<Trial> trial =
      start_trial(input.scene(), input.sides, input.k, options_of(input), tampering.answer);
  if (!trial) return;
  trial->tamper = tampering.verdict;
  trial->tamper_proof = tampering.proof;
  const Cover& cover = trial->cover;
  outcome.centers = cover.centers;
  outcome.radius = cover.radius;
  check_list(input, *trial, trial->faults.empty() ? family() : family().first(promise_count),
             std::size(implicit), thorough, outcome);
  if (!trial->faults.empty()) return;
  check_list(input, *trial, by_gdal, std::size(implicit) + family().size(), thorough, outcome);
  if (!trial->is_plain()) return;
  const std::size_t index = std::size(implicit) + family().size() + std::size(by_gdal);
  if (const auto* region = std::get_if<GeoRegion>(&trial->region)) {
    const GroundView view = {
        input,   tampering,      {input.region, input.sides == Sides::straight},
        *region, trial->options, cover};
    return check_list(input, view, on_ground, index + std::size(in_plane), thorough, outcome);
  }
  const PlaneView view = {input,
                          tampering,
                          std::get<Region>(trial->region),
                          trial->options,
                          cover,
                          oracle::measure(input.region),
                          oracle::slack(input.region, 0) / 8,
                          oracle::is_convex(input.region)};
  check_list(input, view, in_plane, index, thorough, outcome);
  // In a region only a few ulp across, the radius is mostly rounding.
  if (view.convex && input.link_ratio == 1 && cover.radius > roomy_ulps * view.ulp)
    outcome.ratio = cover.radius / oracle::lower_bound(input.region, input.k);
}

Outcome evaluate(const Case& input, double timeout, bool thorough, const Tampering& tampering) {
  Outcome outcome{.checked = {0, 1, 2}};
  set_alarm(timeout);
  try {
    check_all(input, thorough, tampering, outcome);
  } catch (const Violation& violation) {
    outcome.faults.push_back({std::string(accepted.name), violation.message});
  } catch (const InputError& error) {
    outcome.faults.push_back({std::string(accepted.name), error.what(), error.place()});
  } catch (const std::exception& error) {
    outcome.faults.push_back({std::string(no_crash.name), std::string("threw ") + error.what()});
  }
  set_alarm(0);
  return outcome;
}

}  // namespace

Subject library_subject(Scope scope, bool thorough, const Tampering& tampering) {
  Subject subject{.scope = scope,
                  .properties = {std::begin(implicit), std::end(implicit)},
                  .evaluate = [thorough, tampering](const Case& input, double timeout) {
                    return evaluate(input, timeout, thorough, tampering);
                  }};
  const auto add = [&](const auto& list) {
    for (const auto& property : list)
      subject.properties.push_back({property.name, property.description});
  };
  add(family());
  add(by_gdal);
  add(in_plane);
  add(on_ground);
  return subject;
}

}  // namespace cdcp::props
