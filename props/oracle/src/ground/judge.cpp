#include <algorithm>
#include <numeric>

#include "../text.hpp"
#include "cdcp_oracle/sited.hpp"
#include "shore.hpp"

namespace cdcp::oracle::ground {
namespace {

using Finding = std::optional<Fault>;
using Centers = std::span<const Point>;

bool is_place(Point point) { return std::abs(point.x) <= 180 && std::abs(point.y) <= 90; }

// The sorted lengths of the links, if they are a spanning tree.
std::optional<std::vector<double>> tree_lengths(Centers centers, const std::vector<Link>& links) {
  if (links.size() + 1 != centers.size()) return std::nullopt;
  std::vector<std::size_t> group(centers.size());
  std::iota(group.begin(), group.end(), 0);
  std::vector<double> lengths;
  for (const auto [from, to] : links) {
    if (std::max(from, to) >= centers.size() || group[from] == group[to]) return std::nullopt;
    std::replace(group.begin(), group.end(), std::size_t{group[from]}, std::size_t{group[to]});
    lengths.push_back(apart(centers[from], centers[to]));
  }
  std::sort(lengths.begin(), lengths.end());
  return lengths;
}

struct Edge {
  std::size_t from, to;
  double length;
};

// A minimum spanning tree by Prim's method, shortest link first.
std::vector<Edge> shortest_tree(Centers centers) {
  std::vector<Edge> tree;
  for (std::size_t i = 1; i < centers.size(); ++i)
    tree.push_back({0, i, apart(centers[0], centers[i])});
  const auto shorter = [](const Edge& a, const Edge& b) { return a.length < b.length; };
  for (auto next = tree.begin(); next != tree.end(); ++next) {
    std::iter_swap(next, std::min_element(next, tree.end(), shorter));
    for (auto rest = next + 1; rest != tree.end(); ++rest) {
      const Edge edge{next->to, rest->to, apart(centers[next->to], centers[rest->to])};
      *rest = std::min(*rest, edge, shorter);
    }
  }
  std::sort(tree.begin(), tree.end(), shorter);
  return tree;
}

Finding check_coverage(const Land& land, Centers centers, double radius, double tolerance) {
  const std::optional<Gap> gap = deepest_gap(land, centers, radius, tolerance);
  if (!gap) return std::nullopt;
  return Fault{
      Promise::coverage,
      text("no disk holds ", text(gap->place), ", the deepest such point: the nearest center is ",
           gap->distance, " m away, and the radius is ", radius),
      gap->place};
}

// Whether `said` is right of `length ≤ limit + allowed`, or that is too close to call.
bool agrees(bool said, double length, double limit, double allowed) {
  return said ? length <= limit + 1.5 * allowed : length > limit + allowed / 2;
}

Finding audit_coverage(const Land& land, Centers centers, const Verdict& verdict,
                       double tolerance) {
  const double claimed = verdict.cover_radius;
  if (!std::isfinite(claimed) || claimed < 0 || !is_place(verdict.worst_gap))
    return Fault{Promise::finite,
                 text("the cover radius is ", claimed, " at ", text(verdict.worst_gap))};
  if (Finding fault = check_coverage(land, centers, claimed, tolerance)) {
    fault->message = "the cover radius is too small: " + fault->message;
    return fault;
  }
  const double allowed = slack(tolerance, claimed);
  double depth = HUGE_VAL;
  for (const Point center : centers) depth = std::min(depth, apart(center, verdict.worst_gap));
  const double out = distance(land, verdict.worst_gap);
  if (out > allowed || std::abs(depth - claimed) > allowed) {
    return Fault{Promise::coverage,
                 text("the cover radius is ", claimed, ", but the worst gap is ", depth,
                      " m from a center and ", out, " m outside the region"),
                 verdict.worst_gap};
  }
  if (agrees(verdict.covered, claimed, verdict.radius, tolerance)) return std::nullopt;
  return Fault{Promise::coverage,
               text("covered is ", verdict.covered ? "true" : "false", " at radius ",
                    verdict.radius, ", and the cover radius is ", claimed),
               verdict.worst_gap};
}

Finding audit_links(Centers centers, double link_ratio, const Verdict& verdict, double tolerance) {
  const auto fault = [](const auto&... words) {
    return Fault{Promise::connectivity, text(words...)};
  };
  const auto lengths = tree_lengths(centers, verdict.links);
  if (!lengths) return fault("the links are no spanning tree");
  const std::vector<Edge> tree = shortest_tree(centers);
  const double longest = tree.empty() ? 0 : tree.back().length;
  const double allowed = slack(tolerance, longest);
  for (std::size_t i = 0; i < tree.size(); ++i) {
    if ((*lengths)[i] > tree[i].length + allowed)
      return fault("a link is ", (*lengths)[i], " m long, where ", tree[i].length, " would do");
  }
  if (!(std::abs(verdict.longest_link - longest) <= allowed))
    return fault("the longest link is ", verdict.longest_link, ", not ", longest);
  const double needed = std::max(verdict.cover_radius, verdict.longest_link / link_ratio);
  if (!(std::abs(verdict.needed_radius - needed) <= 1e-15 * needed))
    return fault("the needed radius is ", verdict.needed_radius, ", not ", needed);

  if (verdict.group.size() != centers.size()) return fault("not every center has a group");
  const double reach = link_ratio * verdict.radius;
  std::size_t groups = 1;
  for (const auto [from, to] : verdict.links) {
    const bool joined = verdict.group[from] == verdict.group[to];
    const double length = apart(centers[from], centers[to]);
    groups += joined ? 0 : 1;
    // The oracle's own error grows with the length, which the tolerance does not.
    if (!agrees(joined, length + (joined ? -1e-10 : 1e-10) * length, reach, tolerance))
      return fault("a link of ", length, " m ", joined ? "holds" : "breaks", " at a reach of ",
                   reach);
  }
  if (verdict.group_count == groups && verdict.connected == (groups == 1)) return std::nullopt;
  return fault("connected is ", verdict.connected ? "true" : "false", " with ", verdict.group_count,
               " groups, and there are ", groups);
}

Finding audit_inside(const Land& land, Centers centers, const Verdict& verdict, Accuracy accuracy) {
  const Shore shore(land);
  const std::vector<std::uint32_t>& listed = verdict.outside;
  for (std::uint32_t i = 0; i < centers.size(); ++i) {
    const double out = shore.distance(Place(centers[i]));
    const bool outside = std::binary_search(listed.begin(), listed.end(), i);
    if (outside ? out + accuracy.side_error > accuracy.tolerance / 2
                : out - accuracy.side_error <= 1.5 * slack(accuracy.tolerance, verdict.radius)) {
      continue;
    }
    return Fault{Promise::inside,
                 text("center ", i, " is ", out, " m from the region, but is taken to be ",
                      outside ? "outside" : "inside"),
                 centers[i]};
  }
  if (verdict.inside == listed.empty()) return std::nullopt;
  return Fault{Promise::inside, "inside disagrees with the list of centers outside"};
}

}  // namespace

std::vector<Fault> judge(const Land& land, std::size_t k, const Cover& cover, double tolerance) {
  return sited::judge({land.parts,
                       {},
                       cover.link_ratio,
                       land.straight ? Sides::straight : Sides::geodesic,
                       tolerance},
                      k, cover);
}

std::optional<Fault> judge(const Land& land, std::span<const Point> centers, double link_ratio,
                           const Verdict& verdict, Accuracy accuracy) {
  if (Finding fault = audit_coverage(land, centers, verdict, accuracy.tolerance)) return fault;
  if (Finding fault = audit_links(centers, link_ratio, verdict, accuracy.tolerance)) return fault;
  return audit_inside(land, centers, verdict, accuracy);
}

}  // namespace cdcp::oracle::ground
