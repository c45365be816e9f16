#include "rows.hpp"

#include <algorithm>
#include <numeric>

#include "../plane.hpp"
#include "../text.hpp"
#include "cdcp_oracle/proofs.hpp"
#include "network.hpp"

namespace cdcp::oracle::sited {
namespace {

// From any site in use to a gateway, with k new ones.
std::size_t most_hops(const Task& task, std::size_t k) {
  return std::min<std::size_t>(k + task.siting.existing.size(),
                               task.siting.max_hops.value_or(no_gateway - 1));
}

bool is_past_every_chain(const Task& task, std::size_t k, double radius, Point place) {
  const double range = radius * (1 + task.link_ratio * static_cast<double>(most_hops(task, k)));
  const auto is_far = [&](const Site& gateway) { return task.apart(gateway.place, place) > range; };
  return task.needs_gateways() &&
         std::all_of(task.siting.gateways.begin(), task.siting.gateways.end(), is_far);
}

// The existing sites and then the allowed points, less those that no acceptable network can hold.
class Roster {
 public:
  Roster(const Task& task, std::size_t k, double radius)
      : task_(task), radius_(radius), places_(task.sites()), existing_(places_.size()) {
    const Terrain terrain(task);
    if (!terrain.has_only_points()) return;
    for (const Point point : terrain.points()) {
      if (terrain.footing(point, 0) == Footing::allowed) places_.push_back(point);
    }
    if (!task.needs_gateways()) return;
    const Indices hops = graph().hops();
    const std::size_t most = most_hops(task, k);
    std::vector<Point> kept;
    for (std::size_t i = 0, given = existing_; i < places_.size(); ++i) {
      if (hops[i] <= most) kept.push_back(places_[i]);
      existing_ -= hops[i] > most && i < given ? 1 : 0;
    }
    places_ = kept;
  }

  [[nodiscard]] std::size_t size() const { return places_.size(); }
  [[nodiscard]] std::size_t existing() const { return existing_; }
  [[nodiscard]] Graph graph() const {
    return {task_, places_, task_.siting.gateways.size(), task_.link_ratio * radius_};
  }

  [[nodiscard]] Indices coverers(Point place) const { return near(place, radius_, 0); }
  // The allowed points that are at this place, but for rounding.
  [[nodiscard]] Indices points_at(Point place) const {
    const Indices same = near(place, 0, existing_);
    return same.empty() ? near(place, task_.slack(0), existing_) : same;
  }
  // How many new sites a place with these coverers needs.
  [[nodiscard]] int need(const Indices& coverers) const {
    int left = static_cast<int>(task_.siting.backup) + 1;
    for (const std::uint32_t site : coverers) left -= site < existing_ ? 1 : 0;
    return std::max(left, 0);
  }

 private:
  [[nodiscard]] Indices near(Point place, double reach, std::size_t first) const {
    Indices found;
    for (auto i = static_cast<std::uint32_t>(first); i < places_.size(); ++i) {
      if (task_.apart(places_[i], place) <= reach) found.push_back(i);
    }
    return found;
  }

  const Task& task_;
  double radius_;
  std::vector<Point> places_;
  std::size_t existing_;
};

// Why a layout may do with none of the `removed` points, if it may.
const char* flaw_of(const Task& task, const Roster& roster, Graph graph, const Separator& separator,
                    const Indices& removed) {
  if (task.networks() != 1) return "is among several networks";
  if (!separator.from && !task.needs_gateways()) return "starts at gateways that are not needed";
  Indices starts(task.siting.gateways.size());
  std::iota(starts.begin(), starts.end(), 0);
  if (separator.from) starts = roster.coverers(*separator.from);
  const Indices ends = roster.coverers(separator.to);
  for (const std::uint32_t site : removed) graph.fail(site);
  const Indices hops = graph.hops_to(starts);
  const auto is_reached = [&](std::uint32_t site) { return hops[site] != no_gateway; };
  return std::any_of(ends.begin(), ends.end(), is_reached) ? "does not part its ends" : nullptr;
}

// A network that survives needs two of them, unless one that covers an end can serve that end
// alone.
int demand_of(const Task& task, const Roster& roster, const Separator& separator,
              const Indices& removed) {
  if (task.siting.survive == 0) return 1;
  const auto is_served = [&](Point end) {
    const Indices near = roster.coverers(end);
    return std::find_first_of(near.begin(), near.end(), removed.begin(), removed.end()) !=
           near.end();
  };
  const bool serves = is_served(separator.to) || (separator.from && is_served(*separator.from));
  return serves && task.siting.backup == 0 ? 1 : 2;
}

}  // namespace

Finding check_rows(const Task& task, const Certificate& certificate, std::size_t k, double radius) {
  const auto fault = [](const auto&... words) {
    return Fault{Promise::lower_bound, text(words...)};
  };
  if (!Terrain(task).has_only_points()) return fault("rows prove nothing but among allowed points");
  const double proven = radius - 3 * task.slack(radius) / std::min(task.link_ratio, 1.0);
  if (proven <= 0) return std::nullopt;
  const auto is_stray = [&](Point p) {
    return !(task.distance(task.region, p) <= task.slack(radius));
  };
  const Roster roster(task, k, proven);
  std::vector<Real> loads(roster.size());
  Real demand = 0;
  for (const Witness& witness : certificate.witnesses) {
    if (is_stray(witness.place)) return fault("a witness is outside the region");
    const Indices coverers = roster.coverers(witness.place);
    if (roster.need(coverers) == 0) continue;
    demand += static_cast<Real>(roster.need(coverers)) * witness.weight;
    for (const std::uint32_t site : coverers) loads[site] += witness.weight;
  }
  const Graph graph = roster.graph();
  for (const Separator& separator : certificate.separators) {
    if (is_stray(separator.to) || (separator.from && is_stray(*separator.from)))
      return fault("an end of a separator is outside the region");
    Indices removed;
    for (const Point place : separator.sites) {
      for (const std::uint32_t site : roster.points_at(place)) {
        if (std::count(removed.begin(), removed.end(), site) == 0) removed.push_back(site);
      }
    }
    if (const char* flaw = flaw_of(task, roster, graph, separator, removed))
      return fault("the separator before ", text(separator.to), " ", flaw);
    demand += static_cast<Real>(demand_of(task, roster, separator, removed)) * separator.weight;
    for (const std::uint32_t site : removed) loads[site] += separator.weight;
  }
  for (std::size_t i = roster.existing(); i < loads.size(); ++i)
    demand -= std::max<Real>(loads[i] - certificate.unit, 0);
  if (demand > static_cast<Real>(k) * certificate.unit) return std::nullopt;
  return fault("the rows prove only ", demand / certificate.unit, " points to be needed at radius ",
               radius, ", and not more than ", k);
}

double priced_share(const Task& task, std::span<const std::uint32_t> multipliers, std::size_t k,
                    double radius, double error) {
  constexpr std::uint32_t whole = 65'535;
  if (task.kind != Region::Kind::points || multipliers.size() != task.region.size() ||
      *std::max_element(multipliers.begin(), multipliers.end()) > whole)
    return 1;
  const double allowed = task.slack(radius) + error;
  const double proven = radius - 3 * allowed / std::min(task.link_ratio, 1.0);
  if (proven <= 0) return 0;
  std::vector<double> weights = task.siting.weights;
  weights.resize(multipliers.size(), 1);
  const Real total = std::accumulate(weights.begin(), weights.end(), Real{0});
  const Roster roster(task, k, proven);
  constexpr Real grain = 0x1p-60L;
  std::vector<Real> loads(roster.size());
  std::vector<Point> places;
  std::vector<std::uint64_t> grains;
  Real share = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (is_past_every_chain(task, k, proven, task.region[i].outer[0])) continue;
    const Indices coverers = roster.coverers(task.region[i].outer[0]);
    const int need = roster.need(coverers);
    const Real paid = need == 0 ? 0 : weights[i] / total * multipliers[i] / whole;
    share += weights[i] / total - paid;
    if (paid == 0) continue;
    for (const std::uint32_t site : coverers) loads[site] += paid / need;
    places.push_back(task.region[i].outer[0]);
    grains.push_back(static_cast<std::uint64_t>(paid / need / grain));
  }
  // Whole weights add up to a whole number.
  const auto rounded = [&](Real bound) {
    const bool are_whole =
        std::all_of(weights.begin(), weights.end(), [](double w) { return w == std::floor(w); });
    return static_cast<double>(are_whole ? std::floor(bound * total * (1 + 1e-17L)) / total
                                         : bound);
  };
  if (!Terrain(task).has_only_points()) {
    const auto heaviest =
        heaviest_load(task.region, task.siting, places, grains, proven, allowed / 2);
    return rounded(share + static_cast<Real>(k) * grain * static_cast<Real>(heaviest));
  }
  loads.erase(loads.begin(), loads.begin() + static_cast<std::ptrdiff_t>(roster.existing()));
  std::sort(loads.rbegin(), loads.rend());
  loads.resize(std::min(k, loads.size()));
  return rounded(std::accumulate(loads.begin(), loads.end(), share));
}

}  // namespace cdcp::oracle::sited
