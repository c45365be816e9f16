#include "methods/patch.hpp"

#include <algorithm>
#include <optional>
#include <unordered_set>

#include "certify/gaps.hpp"
#include "geometry/spanning_tree.hpp"
#include "geometry/tolerance.hpp"

namespace cdcp::detail {
namespace {

// Filling aims this far below the worst flaw: just above 1/√2, which one round can reach.
constexpr double fill_step = 0.72;

// A link across water is only worth relays that shorten it to this share.
constexpr double useful_share = 0.98;

constexpr int max_repair_rounds = 12;

// A gap at `to` whose nearest center is `from`, or a link between the two.
struct Flaw {
  double radius;  // that it needs
  Point from;
  Point to;
  bool is_link;
};

// The squares of a grid that new centers have taken, so that two do not mend one gap.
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

// Points of the region that cut a link into `pieces`; none if they would not shorten it.
std::vector<Point> relays(Locator& locator, Point from, Point to, double pieces) {
  const double length = norm(to - from);
  std::vector<Point> points;
  Point last = from;
  double longest = 0;
  for (int i = 1; i < pieces; ++i) {
    const Point p = locator.nearest(between(from, to, i / pieces));
    const double apart = length / pieces / 64;
    if (norm(p - last) < apart || norm(p - to) < apart) continue;
    longest = std::max(longest, norm(p - last));
    points.push_back(last = p);
  }
  if (std::max(longest, norm(to - last)) > useful_share * length) points.clear();
  return points;
}

// One round, on the flaws beyond `radius`, or else on the worst ones. False if it added nothing.
bool add_centers(const Problem& problem, std::optional<double> radius,
                 std::vector<Point>& centers) {
  const Delaunay mesh(centers, problem.threads);
  Locator locator(problem.shape);
  double goal = radius ? *radius : fill_step * widest_gap(problem.shape, mesh).distance;
  std::vector<Flaw> flaws;
  for (const Link link : minimum_spanning_tree(mesh)) {
    const Point from = centers[link.from];
    const Point to = centers[link.to];
    const double needed = norm(to - from) / problem.link_ratio;
    if (needed <= goal) continue;
    flaws.push_back({needed, from, to, true});
    if (!radius && fill_step * needed > goal && !relays(locator, from, to, 2).empty()) {
      goal = fill_step * needed;
    }
  }
  if (goal == 0) return false;
  for (const Gap& gap : gaps_wider_than(goal, problem.shape, mesh)) {
    flaws.push_back({gap.distance, centers[gap.center], gap.place, false});
  }
  std::stable_sort(flaws.begin(), flaws.end(),
                   [](const Flaw& a, const Flaw& b) { return a.radius > b.radius; });

  const std::size_t before = centers.size();
  Claims claims(goal / 2);
  for (const Flaw& flaw : flaws) {
    if (flaw.radius <= goal || centers.size() == problem.k) break;
    if (flaw.is_link) {
      const auto room = static_cast<double>(problem.k - centers.size());
      const double pieces = std::min(std::ceil(flaw.radius / goal), room + 1);
      for (const Point p : relays(locator, flaw.from, flaw.to, pieces)) centers.push_back(p);
    } else if (claims.claim(flaw.to)) {
      // With short links, a filler stops where it is still linked, if there is land there.
      const Point linked = between(flaw.from, flaw.to, problem.link_ratio * fill_step);
      const bool stops = !radius && problem.link_ratio < 1 &&
                         (problem.shape.convex() != nullptr || locator.contains(linked));
      centers.push_back(stops ? linked : flaw.to);
    }
  }
  if (problem.shape.convex() == nullptr) {
    // Relays may be drawn to one point of a shore.
    Layout layout = {goal, std::move(centers)};
    merge_duplicates(problem.shape, layout);
    centers = std::move(layout.centers);
  }
  return centers.size() > before;
}

}  // namespace

void repair(const Problem& problem, double radius, std::vector<Point>& centers) {
  for (int round = 0; round < max_repair_rounds && centers.size() < problem.k; ++round) {
    if (!add_centers(problem, radius * (1 + relative_slack), centers)) return;
  }
}

void fill(const Problem& problem, std::vector<Point>& centers) {
  while (centers.size() < problem.k) {
    // A region of a few points has no room for more centers.
    if (!add_centers(problem, std::nullopt, centers)) centers.resize(problem.k, centers[0]);
  }
}

Layout complete(const Problem& problem, std::vector<Point> centers, double radius) {
  project(problem.shape, centers);
  Layout layout = {radius, std::move(centers)};
  merge_duplicates(problem.shape, layout);
  fill(problem, layout.centers);
  return measure(problem, std::move(layout.centers));
}

}  // namespace cdcp::detail
