// verify() against the oracle.
#include "cdcp/verify.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "views.hpp"

namespace cdcp::props {
namespace {

double apart(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

// From above, since the disks cover; from below, since one point of the region is that far out.
void check_cover_radius(const PlaneView& trial, const Verdict& verdict) {
  const Case& input = trial.input;
  const double radius = verdict.cover_radius;
  require(std::isfinite(radius) && radius >= 0, "the cover radius is {}", radius);
  if (const auto gap = oracle::deepest_gap(input.region, input.layout, radius)) {
    throw Violation{fmt::format("the cover radius is {}, but ({}, {}) is {} from every center",
                                radius, gap->place.x, gap->place.y, gap->distance),
                    gap->place};
  }
  const Point worst = verdict.worst_gap;
  const double outside = oracle::distance(input.region, worst);
  if (!(outside <= trial.slack(radius))) {
    throw Violation{fmt::format("the worst gap is {} outside the region", outside), worst};
  }
  double gap = HUGE_VAL;
  for (const Point center : input.layout) gap = std::min(gap, apart(center, worst));
  require_near("the distance from the worst gap to a center", gap, radius, trial.slack(radius));
}

// The sorted link lengths of any minimum spanning tree, by Prim's method.
std::vector<double> shortest_links(std::vector<Point> centers) {
  std::vector<double> lengths;
  std::vector<double> reach(centers.size(), HUGE_VAL);
  while (centers.size() > 1) {
    const Point joined = centers.back();
    centers.pop_back();
    reach.pop_back();
    for (std::size_t i = 0; i < centers.size(); ++i) {
      // The cheap test first, because hypot() is slow.
      if (std::abs(centers[i].x - joined.x) < reach[i]) {
        reach[i] = std::min(reach[i], apart(centers[i], joined));
      }
    }
    const auto next = std::min_element(reach.begin(), reach.end()) - reach.begin();
    std::swap(centers[next], centers.back());
    std::swap(reach[next], reach.back());
    lengths.push_back(reach.back());
  }
  std::sort(lengths.begin(), lengths.end());
  return lengths;
}

void check_tree(const PlaneView& trial, const Verdict& verdict) {
  const std::vector<Point>& layout = trial.input.layout;
  require(verdict.links.size() + 1 == layout.size(), "{} links join {} centers",
          verdict.links.size(), layout.size());
  std::vector<std::size_t> leader(layout.size());
  std::iota(leader.begin(), leader.end(), 0);
  const auto leader_of = [&](std::size_t i) {
    while (leader[i] != i) i = leader[i] = leader[leader[i]];
    return i;
  };
  std::vector<double> lengths;
  for (const Link link : verdict.links) {
    require(std::max(link.from, link.to) < layout.size(), "a link names no center");
    const std::size_t from = leader_of(link.from);
    const std::size_t to = leader_of(link.to);
    require(from != to, "link {}-{} closes a loop", link.from, link.to);
    leader[from] = to;
    lengths.push_back(apart(layout[link.from], layout[link.to]));
  }
  std::sort(lengths.begin(), lengths.end());
  const double longest = lengths.empty() ? 0 : lengths.back();
  require_near("the longest link", verdict.longest_link, longest, trial.slack(longest));
  if (layout.size() <= 600) {
    const std::vector<double> least = shortest_links(layout);
    for (std::size_t i = 0; i < least.size(); ++i) {
      require_near("a link of the minimum tree", lengths[i], least[i], trial.slack(longest));
    }
  } else if (longest > trial.slack(longest)) {
    const auto group = oracle::groups(layout, longest - trial.slack(longest));
    require(*std::max_element(group.begin(), group.end()) > 0,
            "links shorter than {} would join all centers", longest);
  }
}

// Whether centers that share a group of `fine` also share one of `coarse`.
template <typename Fine, typename Coarse>
bool refines(const Fine& fine, const Coarse& coarse) {
  std::map<std::size_t, std::size_t> within;
  for (std::size_t i = 0; i < fine.size(); ++i) {
    if (within.try_emplace(fine[i], coarse[i]).first->second != coarse[i]) return false;
  }
  return true;
}

// The slack itself is rounded, so verdicts are pinned at half of it and at one and a half.
void check_judgement(const PlaneView& trial, const Verdict& verdict) {
  const Case& input = trial.input;
  const double slack = trial.slack(verdict.radius);
  const double excess = verdict.cover_radius - verdict.radius;
  require(verdict.covered ? excess <= 1.5 * slack : excess > slack / 2,
          "covered is {} at radius {}, and the cover radius is {}", verdict.covered, verdict.radius,
          verdict.cover_radius);

  const auto surely = oracle::outside(input.region, input.layout, 1.5 * slack);
  const auto maybe = oracle::outside(input.region, input.layout, slack / 2);
  const auto& listed = verdict.outside;
  require(std::includes(listed.begin(), listed.end(), surely.begin(), surely.end()) &&
              std::includes(maybe.begin(), maybe.end(), listed.begin(), listed.end()) &&
              verdict.inside == listed.empty(),
          "at radius {}, {} centers are listed as outside, and the oracle finds {} to {}",
          verdict.radius, listed.size(), surely.size(), maybe.size());

  const double reach = input.link_ratio * verdict.radius;
  require(verdict.group.size() == input.layout.size() &&
              refines(oracle::groups(input.layout, reach + slack / 2), verdict.group) &&
              refines(verdict.group, oracle::groups(input.layout, reach + 1.5 * slack)),
          "the groups at radius {} are wrong", verdict.radius);
  std::vector<std::size_t> sizes(verdict.group_count);
  for (const std::size_t group : verdict.group) {
    require(group < sizes.size(), "there is a group {} of {}", group, sizes.size());
    ++sizes[group];
  }
  require(sizes.back() > 0 && std::is_sorted(sizes.rbegin(), sizes.rend()),
          "the groups are not numbered from the largest down");
  require(verdict.connected == (sizes.size() == 1), "connected is {} with {} groups",
          verdict.connected, sizes.size());
}

}  // namespace

bool verify_any_layout(const PlaneView& trial, Random& random) {
  const Case& input = trial.input;
  if (input.layout.empty()) return false;
  const Verdict free = verify(trial.region, input.layout, std::nullopt, input.link_ratio, 1);
  check_cover_radius(trial, free);
  check_tree(trial, free);
  const double linking = free.longest_link / input.link_ratio;
  const double needed = std::max(free.cover_radius, linking);
  require_near("the needed radius", free.needed_radius, needed, 1e-15 * needed);
  require(free.radius == free.needed_radius && free.covered && free.connected,
          "the layout fails at the radius that it needs");
  const double bound = lower_bound(trial.region, input.layout.size(), input.link_ratio);
  require(
      !free.inside || bound <= needed + 2 * trial.slack(needed) / std::min(input.link_ratio, 1.0),
      "the lower bound is {}, and this layout reaches {}", bound, needed);

  // Just either side of where a verdict changes, or well away from it.
  const double edge = random.chance(0.5) ? free.cover_radius : linking;
  const double radii[] = {edge - trial.slack(edge) / 4, edge - 3 * trial.slack(edge),
                          edge * random.log_uniform(0.03, 1.5)};
  const double radius = std::max(0.0, random.pick(radii));
  const auto threads = static_cast<unsigned>(random.below(4));
  const Verdict judged = verify(trial.region, input.layout, radius, input.link_ratio, threads);
  require(judged.radius == radius && judged.cover_radius == free.cover_radius &&
              judged.worst_gap == free.worst_gap && judged.links == free.links &&
              judged.longest_link == free.longest_link,
          "the measures change with the radius, or with threads = {}", threads);
  check_judgement(trial, judged);
  return true;
}

}  // namespace cdcp::props
