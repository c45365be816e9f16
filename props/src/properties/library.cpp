// The list of the library's properties.
#include <sys/time.h>

#include <cmath>

#include "siting/trial.hpp"
#include "subject.hpp"
#include "trial.hpp"

namespace cdcp::props {
namespace {

using oracle::Promise;

template <Promise promise>
bool kept(const Trial& trial, Random& /*random*/) {
  for (const oracle::Fault& fault : trial.faults) {
    if (fault.promise == promise) throw Violation{fault.message, fault.place};
  }
  return promise != Promise::bound || (trial.convex && trial.input.link_ratio == 1);
}

template <typename Signature>
struct Property {
  PropertyInfo info;
  Signature* check;
  // A costly property sees one case in this many, and fewer still of those with many disks.
  double one_in = 1;
};

constexpr Property<Check> properties[] = {
    {{"finite", "no number is NaN or infinite"}, kept<Promise::finite>},
    {{"count", "there are exactly K centers"}, kept<Promise::count>},
    {{"inside", "every center is in the region"}, kept<Promise::inside>},
    {{"coverage", "every point of the region is in a disk"}, kept<Promise::coverage>},
    {{"connectivity", "the links are a short enough spanning tree"}, kept<Promise::connectivity>},
    {{"bound", "radius ≤ 2.81 × the oracle's lower bound"}, kept<Promise::bound>},
    {{"lower-bound", "the lower bound is at most the radius"}, kept<Promise::lower_bound>},
    {{"proven-bound", "the lower bound is the one that the oracle proves"}, proven_bound},
    {{"bound-monotone", "the lower bound never grows with K"}, bound_never_grows, 8},
    {{"certificate", "the oracle accepts the proofs that search finds"}, searched_bounds, 10},
    {{"optimum", "one disk, a segment and a point are solved exactly"}, known_optimum},
    {{"region", "Region's measures, hull and nearest points are right"}, region_measures, 2},
    {{"paper-plain", "paper and paper-plain give the same answer"}, plain_equals_paper},
    {{"monotone", "the paper's radius never grows with K"}, radius_never_grows},
    {{"invariance", "the paper's radius follows turns, mirrors, scales and moves"}, invariant},
    {{"never-worse", "no method loses to the one before it"}, never_worse, 2},
    {{"distinct", "strips and search waste no center on a duplicate"}, distinct_centers},
    {{"repeatable", "the same seed gives the same bytes on any threads"}, repeatable, 8},
    {{"stop", "a run that is stopped early still keeps its promises"}, stops_early, 20},
    {{"fewest-disks", "fewest_disks keeps its promises, and proves its minimum"}, fewest, 10},
    {{"verify", "verify agrees with the oracle on arbitrary layouts"}, verify_layout},
    {{"verify-answer", "verify accepts the answer, and rejects it once spoiled"}, verify_answer, 4},
    {{"geojson", "GeoJSON draws the centers, the links and the disks"}, draws_geojson, 10},
    {{"svg", "so does SVG, by its own scale bar"}, draws_svg, 5},
};

constexpr Property<GroundCheck> ground_properties[] = {
    {{"lonlat-promises", "an answer keeps its promises on the ellipsoid"}, ground_promises},
    {{"lonlat-bound", "its lower bound is below what it reaches there"}, ground_bound},
    {{"lonlat-region", "GeoRegion's tolerance, scale, sides and area are right"}, ground_region, 2},
    {{"lonlat-fewest", "fewest_disks keeps its promises, and proves its minimum"},
     ground_fewest,
     6},
    {{"lonlat-certificate", "the oracle accepts the proofs that search finds"},
     ground_certificates,
     8},
    {{"lonlat-verify", "verify agrees with the oracle on arbitrary layouts"}, ground_verify_layout},
    {{"lonlat-edges", "and just inside and outside each tolerance"}, ground_verify_edges, 2},
    {{"lonlat-answer", "verify accepts the answer, and rejects it once spoiled"},
     ground_verify_answer,
     2},
    {{"lonlat-geojson", "GeoJSON draws the answer at its size on the ground"},
     ground_draws_geojson,
     3},
    {{"lonlat-kml", "so does KML"}, ground_draws_kml, 3},
    {{"lonlat-svg", "so does SVG, by its own scale bar"}, ground_draws_svg, 3},
};

constexpr Property<SitedCheck> sited_properties[] = {
    {{"siting-promises", "an answer keeps its promises under the siting"}, sited_promises},
    {{"siting-bound", "no lower bound is above a radius that is reached"}, sited_bound, 2},
    {{"siting-monotone", "one more existing site never raises the bound"}, sited_bound_falls, 2},
    {{"siting-verify", "verify agrees with the oracle on good and spoiled layouts"},
     sited_verify_layout},
    {{"siting-answer", "verify accepts the answer, and rejects it once spoiled"},
     sited_verify_answer},
    {{"siting-fewest", "fewest_disks keeps its promises, and proves its minimum"}, sited_fewest, 3},
    {{"siting-certificate", "the oracle accepts the proofs that search finds"},
     sited_certificates,
     8},
    {{"siting-refusal", "a refusal has a place, and the radius it suggests works"},
     sited_refusal,
     3},
    {{"siting-trial", "a few allowed points give what trying every choice gives"}, sited_by_trial},
    {{"siting-strips", "search never loses to strips"}, sited_never_worse, 2},
    {{"siting-threads", "the same seed gives the same bytes on any threads"}, sited_repeatable, 6},
    {{"siting-stop", "a run that is stopped early still keeps its promises"},
     sited_stops_early,
     10},
    {{"siting-paper", "the paper's methods refuse, and say why"}, sited_paper_refuses, 4},
};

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

Trial start_trial(const Case& input, const Tampering& tampering) {
  const Region region(input.region);
  const Options options = options_of(input);
  Cover cover = solve(region, input.k, options);
  // The oracle must judge by the ratio that was asked for.
  require(cover.link_ratio == input.link_ratio && cover.method == input.method && !cover.cut_short,
          "the answer misstates its method or link ratio, or claims to be cut short");
  std::vector<oracle::Fault> faults = oracle::judge(input.region, input.k, cover);
  return {input,
          tampering,
          region,
          options,
          std::move(cover),
          std::move(faults),
          oracle::measure(input.region),
          oracle::slack(input.region, 0) / 8,
          oracle::is_convex(input.region)};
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
  outcome.centers = trial.cover.centers;
  outcome.radius = trial.cover.radius;
  for (const auto& property : list) {
    const std::size_t own_index = index++;
    const std::string_view name = property.info.name;
    // After the promises, properties take the answer to be sound.
    if ((name == "proven-bound" || name == "lonlat-bound" || name == "siting-bound") &&
        !trial.faults.empty())
      return;
    Random random = random_for(input, name);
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
  if (input.is_sited()) {
    auto trial =
        start_sited_trial(input.scene(), input.sides, input.k, options_of(input), tampering.answer);
    if (!trial) return;
    trial->tamper = tampering.verdict;
    trial->tamper_proof = tampering.proof;
    check_list(input, *trial, sited_properties,
               std::size(implicit) + std::size(properties) + std::size(ground_properties), thorough,
               outcome);
    return;
  }
  if (input.sides) {
    if (const auto trial = start_ground_trial(input, options_of(input), tampering))
      check_list(input, *trial, ground_properties, std::size(implicit) + std::size(properties),
                 thorough, outcome);
    return;
  }
  const Trial trial = start_trial(input, tampering);
  check_list(input, trial, properties, std::size(implicit), thorough, outcome);
  // In a region only a few ulp across, the radius is mostly rounding.
  if (trial.convex && input.link_ratio == 1 && trial.cover.radius > roomy_ulps * trial.ulp) {
    outcome.ratio = trial.cover.radius / oracle::lower_bound(input.region, input.k);
  }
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
  for (const auto& property : properties) subject.properties.push_back(property.info);
  for (const auto& property : ground_properties) subject.properties.push_back(property.info);
  for (const auto& property : sited_properties) subject.properties.push_back(property.info);
  return subject;
}

}  // namespace cdcp::props
