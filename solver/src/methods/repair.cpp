#include "methods/repair.hpp"

#include <algorithm>
#include <array>
#include <unordered_set>

#include "certify/gaps.hpp"
#include "geometry/disjoint_sets.hpp"
#include "geometry/point_grid.hpp"
#include "geometry/spanning_tree.hpp"
#include "geometry/tolerance.hpp"

namespace cdcp::detail {
namespace {

// Filling aims this far below the worst flaw: just above 1/√2, which one round can reach.
constexpr double fill_step = 0.72;

// A link across water is only worth relays that shorten it to this share.
constexpr double useful_share = 0.98;

// Enough to tell whether relays can stand along a link.
constexpr double probed_pieces = 16;

// In radii. Centers whose cells meet in a covered region are two apart at most.
constexpr double longest_way = 2.5;

// Each round triangulates all centers, so those that add only a few are rationed.
constexpr int max_repair_rounds = 12;
constexpr int max_slow_rounds = 24;

// A gap at `to` whose nearest center is `from`, or a link between the two.
struct Flaw {
  double radius;  // that it needs
  Point from;
  Point to;
  bool is_link;
};

// The squares of a grid that new centers have taken, so that two do not close one gap.
class Claims {
 public:
  explicit Claims(double spacing) : scale_(1 / spacing) {}

  bool claim(Point p) {
    for (const double dx : {-1.0, 0.0, 1.0}) {
      for (const double dy : {-1.0, 0.0, 1.0}) {
        if (taken_.contains(key(p, dx, dy))) return false;
      }
    }
    taken_.insert(key(p, 0, 0));
    return true;
  }

 private:
  [[nodiscard]] std::uint64_t key(Point p, double dx, double dy) const {
    const auto cell = [&](double x, double shift) {
      return static_cast<std::uint64_t>(std::llround(std::clamp(x * scale_ + shift, -1e18, 1e18)));
    };
    return cell(p.x, dx) * 0x9e3779b97f4a7c15U + cell(p.y, dy);
  }

  double scale_;
  std::unordered_set<std::uint64_t> taken_;
};

void drop_duplicates(const Shape& shape, double radius, std::vector<Point>& centers) {
  Placement layout = {radius, std::move(centers)};
  merge_duplicates(shape, layout);
  centers = std::move(layout.centers);
}

// Points of the region that cut a link into `pieces`; none if they would not shorten it, or would
// leave a hop longer than `most`.
std::vector<Point> relays(Projector& projector, Point from, Point to, double pieces,
                          double most = infinity) {
  const double length = norm(to - from);
  std::vector<Point> points;
  Point last = from;
  double longest = 0;
  for (int i = 1; i < pieces; ++i) {
    const Point p = projector.nearest(between(from, to, i / pieces));
    const double apart = length / pieces / 64;
    if (norm(p - last) < apart || norm(p - to) < apart) continue;
    longest = std::max(longest, norm(p - last));
    points.push_back(last = p);
  }
  if (std::max(longest, norm(to - last)) > std::min(useful_share * length, most)) points.clear();
  return points;
}

// Whether a filler may cross a strait that would lengthen the links.
enum class Straits { avoid, cross };

// With short links, a filler stops where it is still linked. If that is in the water it goes all
// the way, or stays on its own side.
Point filler(const Problem& problem, Projector& projector, const Flaw& gap, double goal,
             Straits straits) {
  const double ratio = problem.link_ratio;
  if (ratio >= 1) return gap.to;
  const Point linked = between(gap.from, gap.to, ratio * fill_step);
  if (problem.projection_is_safe() || projector.contains(linked)) return linked;
  if (straits == Straits::cross || problem.shape.widest_strait() <= ratio * goal) return gap.to;
  return projector.nearest(between(gap.from, gap.to, ratio / 2));
}

// The links that need more than `radius`.
std::vector<Flaw> long_links(const Problem& problem, std::span<const Point> centers,
                             std::span<const Link> tree, double radius) {
  std::vector<Flaw> flaws;
  for (const Link link : tree) {
    const Point from = centers[link.from];
    const Point to = centers[link.to];
    const double needed = norm(to - from) / problem.link_ratio;
    if (needed > radius) flaws.push_back({needed, from, to, true});
  }
  return flaws;
}

// Each further network spares the longest link, if that needs more than `radius`.
std::vector<Link> needed_links(const Problem& problem, std::span<const Point> centers,
                               std::vector<Link> tree, double radius) {
  if (problem.rule.networks == 1) return tree;
  const auto length = [&](Link link) { return norm(centers[link.from] - centers[link.to]); };
  const auto too_long = std::partition(tree.begin(), tree.end(), [&](Link link) {
    return length(link) <= problem.link_ratio * radius;
  });
  std::sort(too_long, tree.end(), [&](Link a, Link b) { return length(a) < length(b); });
  tree.resize(tree.size() -
              std::min<std::size_t>(tree.end() - too_long, problem.rule.networks - 1));
  return tree;
}

// Kruskal's method: the links that `accept` takes and that join two sets, shortest first.
template <class Accept>
std::vector<Link> joining(std::span<const Point> centers, std::span<const Link> links,
                          DisjointSets& joined, Accept accept) {
  std::vector<std::pair<double, std::size_t>> order;
  for (std::size_t i = 0; i < links.size(); ++i) {
    order.emplace_back(norm2(centers[links[i].from] - centers[links[i].to]), i);
  }
  std::sort(order.begin(), order.end());
  std::vector<Link> kept;
  for (const auto& entry : order) {
    const Link link = links[entry.second];
    if (joined.find(link.from) == joined.find(link.to) || !accept(link)) continue;
    joined.unite(link.from, link.to);
    kept.push_back(link);
  }
  return kept;
}

// The links to put relays on. The shortest way may be across water, where none can stand; it is
// then replaced by a longer way over land, if there is one. `joined` knows the links not in `tree`.
std::vector<Flaw> links_to_relay(const Problem& problem, std::span<const Point> centers,
                                 const Delaunay& mesh, std::span<const Link> tree,
                                 DisjointSets joined, double goal) {
  std::vector<Flaw> flaws = long_links(problem, centers, tree, goal);
  Projector projector(problem);
  const double hop = problem.link_ratio * goal;
  const auto can_relay = [&](Point from, Point to, double most) {
    const double pieces = std::min(std::ceil(norm(to - from) / hop), probed_pieces);
    return !relays(projector, from, to, pieces, most).empty();
  };
  const auto can_close = [&](Point from, Point to) {
    return can_relay(from, to, hop) ||
           (can_relay(from, to, infinity) &&
            !relays(projector, from, to, probed_pieces, std::max(hop, norm(to - from) / 4))
                 .empty());
  };
  const auto is_fine = [&](const Flaw& flaw) { return can_close(flaw.from, flaw.to); };
  if (problem.projection_is_safe() || std::all_of(flaws.begin(), flaws.end(), is_fine))
    return flaws;
  const auto length = [&](Link link) { return norm(centers[link.from] - centers[link.to]); };
  for (const Link link : tree) {
    if (length(link) / problem.link_ratio <= goal) joined.unite(link.from, link.to);
  }
  std::vector<Link> ways;
  for (Delaunay::HalfEdge a = 0; a < mesh.half_edge_count(); a += 2) {
    if (mesh.origin(a) == Delaunay::none) continue;
    const Link link = {mesh.index(mesh.origin(a)), mesh.index(mesh.target(a))};
    if (length(link) <= longest_way * goal && joined.find(link.from) != joined.find(link.to))
      ways.push_back(link);
  }
  ways.insert(ways.end(), tree.begin(), tree.end());
  std::vector<Link> chosen = joining(centers, ways, joined, [&](Link link) {
    return can_close(centers[link.from], centers[link.to]);
  });
  // Failing that, relays on the two shores at least shorten the crossing.
  const std::vector<Link> crossings = joining(centers, ways, joined, [&](Link link) {
    return can_relay(centers[link.from], centers[link.to], infinity);
  });
  chosen.insert(chosen.end(), crossings.begin(), crossings.end());
  return long_links(problem, centers, chosen, goal);
}

// Adds centers for the given links and gaps, worst first, if they need more than `goal`. A gap gets
// a center at place(gap).
template <class Place>
void add_at_flaws(const Problem& problem, std::span<const Gap> gaps, std::vector<Flaw> flaws,
                  double goal, Place place, std::vector<Point>& centers) {
  for (const Gap& gap : gaps)
    flaws.push_back({gap.distance, centers[gap.center], gap.place, false});
  std::stable_sort(flaws.begin(), flaws.end(),
                   [](const Flaw& a, const Flaw& b) { return a.radius > b.radius; });
  Projector projector(problem);
  Claims claims(goal / 2);
  for (const Flaw& flaw : flaws) {
    if (flaw.radius <= goal || centers.size() == problem.k) break;
    if (flaw.is_link) {
      const auto room = static_cast<double>(problem.k - centers.size());
      const double pieces = std::min(std::ceil(flaw.radius / goal), room + 1);
      for (const Point p : relays(projector, flaw.from, flaw.to, pieces)) centers.push_back(p);
    } else if (claims.claim(flaw.to)) {
      centers.push_back(place(flaw));
    }
  }
  // Several flaws may draw their centers to one point of a shore.
  if (!problem.projection_is_safe()) drop_duplicates(problem.shape, goal, centers);
}

// One round of filling, which aims a step below the worst flaw that can be repaired.
void fill_worst(const Problem& problem, Straits straits, std::vector<Point>& centers) {
  const Delaunay mesh(centers, problem.threads);
  Projector projector(problem);
  double goal = fill_step * widest_gap(problem.shape, mesh).distance;
  std::vector<Flaw> links = long_links(
      problem, centers, needed_links(problem, centers, minimum_spanning_tree(mesh), goal), goal);
  for (const Flaw& link : links) {
    if (fill_step * link.radius > goal && !relays(projector, link.from, link.to, 2).empty()) {
      goal = fill_step * link.radius;
    }
  }
  const auto place = [&](const Flaw& gap) {
    return filler(problem, projector, gap, goal, straits);
  };
  if (goal == 0) return;
  add_at_flaws(problem, gaps_wider_than(goal, problem.shape, mesh), std::move(links), goal, place,
               centers);
}

Point in_the_gap(const Flaw& gap) { return gap.to; }

// For when the widest gaps are across the water, or slow to fill: a filler towards every gap.
void add_anywhere_linked(const Problem& problem, std::vector<Point>& centers) {
  Projector projector(problem);
  for (const Gap& gap : gaps_wider_than(0, problem.shape, Delaunay(centers, problem.threads))) {
    const Point p = between(centers[gap.center], gap.place, std::min(problem.link_ratio, 1.0) / 2);
    const Point shore = projector.nearest(p);
    if (norm(shore - centers[gap.center]) > norm(p - centers[gap.center]) / 2) {
      centers.push_back(shore);
    }
  }
  // In this order, so that duplicates do not take up the last free places.
  drop_duplicates(problem.shape, problem.shape.size(), centers);
  centers.resize(std::min(centers.size(), problem.k));
}

}  // namespace

void repair(const Problem& problem, double radius, std::vector<Point>& centers) {
  const double goal = radius * (1 + relative_slack);
  if (goal == 0) return;
  for (int round = 0; round < max_repair_rounds && centers.size() < problem.k; ++round) {
    const std::size_t before = centers.size();
    const Delaunay mesh(centers, problem.threads);
    add_at_flaws(problem, gaps_wider_than(goal, problem.shape, mesh),
                 links_to_relay(problem, centers, mesh,
                                needed_links(problem, centers, minimum_spanning_tree(mesh), goal),
                                DisjointSets(before), goal),
                 goal, in_the_gap, centers);
    if (centers.size() <= before) return;
  }
}

// What is uncovered cannot reach across the rim of the inland. So its farthest point is a corner
// outside the inland, and the corners within it are only those of the centers that are left out.
Placement repair_shore(const Problem& problem, double radius, std::vector<Point> centers,
                       Inland& inland) {
  const double goal = radius * (1 + relative_slack);
  for (int round = 0;; ++round) {
    const Delaunay mesh(centers, problem.threads);
    DisjointSets by_rows(centers.size());
    // Lakes cut a row into pieces, so the end that is next to this one was found some steps ago.
    std::array<Delaunay::Site, 32> recent = {};
    std::size_t found = 0;
    const auto center_at = [&](Point end) {
      const auto nearer = [&](Delaunay::Site a, Delaunay::Site b) {
        return norm2(mesh.point(a) - end) < norm2(mesh.point(b) - end);
      };
      const Delaunay::Site site =
          mesh.nearest(end, *std::min_element(recent.begin(), recent.end(), nearer));
      recent[found++ % recent.size()] = site;
      return mesh.index(site);
    };
    for (Inland::Row& row : inland.rows) {
      row.ends = {center_at(row.from), center_at(row.to)};
      by_rows.unite(row.ends.from, row.ends.to);
    }
    std::vector<Link> tree = minimum_spanning_tree(mesh);
    DisjointSets joined = by_rows;
    tree = needed_links(problem, centers,
                        joining(centers, tree, joined, [](Link /*link*/) { return true; }), goal);
    std::vector<Gap> gaps = gaps_wider_than(goal, problem.shape, mesh);
    std::erase_if(gaps, [&](const Gap& gap) { return inland.holds(gap.place); });
    std::vector<Point> more = centers;
    if (round < max_repair_rounds) {
      add_at_flaws(problem, gaps,
                   links_to_relay(problem, centers, mesh, tree, std::move(by_rows), goal), goal,
                   in_the_gap, more);
    }
    if (more.size() > centers.size()) {
      centers = std::move(more);
      continue;
    }
    double needed = goal;
    for (const Gap& gap : gaps) needed = std::max(needed, gap.distance);
    for (const Flaw& link : long_links(problem, centers, tree, goal))
      needed = std::max(needed, link.radius);
    return {needed, std::move(centers), std::move(tree)};
  }
}

void fill(const Problem& problem, std::vector<Point>& centers) {
  for (int slow_rounds = 0; centers.size() < problem.k;) {
    const std::size_t before = centers.size();
    if (slow_rounds < max_slow_rounds) fill_worst(problem, Straits::avoid, centers);
    if (centers.size() <= before) add_anywhere_linked(problem, centers);
    if (centers.size() <= before) fill_worst(problem, Straits::cross, centers);
    // A region of a few points has no room for more.
    if (centers.size() <= before) centers.resize(problem.k, centers[0]);
    if (centers.size() - before <= before / 8) ++slow_rounds;
  }
}

Placement fill_and_measure(const Problem& problem, std::vector<Point> centers, double radius) {
  project(problem, centers);
  if (problem.demand.need > 1 || problem.rule.survive) {
    for (Point& center : centers) center = snap(center);
    return measure(problem, std::move(centers));
  }
  drop_duplicates(problem.shape, radius, centers);
  if (problem.suits_patterns()) {
    fill(problem, centers);
  } else {
    for (Point& center : centers) center = snap(center);
    centers = one_per_cell(centers, 0);
  }
  return measure(problem, std::move(centers));
}

}  // namespace cdcp::detail
