// An uncovered patch either touches a side of the region or is a hole among the disks.
//
// Sides are walked from circle to circle: wherever a side leaves one disk, another must hold that
// point. The deepest point of a hole is the middle of a circle through three centers that surround
// it. Halving the region's box finds the few triples that could do so, and each of those is tried.
// No Voronoi cell or triangulation is built, and piles of centers do not make the work quadratic.
#include <algorithm>

#include "index.hpp"

namespace cdcp::oracle {
namespace {

struct Reach {
  Real limit;  // a point farther than this from every center is a fault
  // Disks are drawn this much larger than `limit`. Each step of a walk then gains ground, and the
  // margin, at least half an ulp, is a thousand times the oracle's own rounding.
  Real margin;
  [[nodiscard]] Real drawn() const { return limit + margin; }
};

std::optional<Vec> gap_on_sides(const RegionIndex& region, const std::vector<Vec>& centers,
                                Reach reach) {
  const PointIndex index(centers);
  const Real limit2 = reach.limit * reach.limit;
  const Real drawn2 = reach.drawn() * reach.drawn();
  Vec center = centers.front();
  for (const Side& side : region.sides()) {
    const Real span = length(side.to - side.from);
    const Vec along = span > 0 ? (1 / span) * (side.to - side.from) : Vec{};
    for (Vec at = side.from;;) {
      if (square(at - center) > limit2) center = index.nearest(at);
      if (square(at - center) > limit2) return at;
      if (square(side.to - center) <= drawn2) break;
      const Real aside = cross(along, center - side.from);
      const Real exit = dot(along, center - side.from) + std::sqrt(drawn2 - aside * aside);
      at = side.from + std::min(exit, span) * along;
    }
  }
  return std::nullopt;
}

// Looks for holes, given that the sides are covered.
class HoleSearch {
 public:
  HoleSearch(const RegionIndex& region, std::vector<Vec> centers, Reach reach)
      : region_(region), reach_(reach), stack_(std::move(centers)) {}

  std::optional<Vec> run() { return search(region_.low(), region_.high(), 0, stack_.size()); }

 private:
  using Centers = std::span<const Vec>;

  // stack_[begin, end) holds every center that is nearest to some point of the box.
  std::optional<Vec> search(Vec low, Vec high, std::size_t begin, std::size_t end) {
    const Vec middle = 0.5L * (low + high);
    const Real spread = length(high - low) / 2 + reach_.margin / 4;
    const Vec closest = nearest(Centers(stack_).subspan(begin, end - begin), middle);
    const Real gap = length(closest - middle);
    if (gap + spread <= reach_.drawn()) return std::nullopt;
    // A box that is all uncovered holds no side, so its middle speaks for it; so does a tiny one's.
    if (gap - spread > reach_.drawn() || spread < reach_.margin / 2) {
      return gap > reach_.limit && region_.encloses(middle) ? std::optional(middle) : std::nullopt;
    }

    stack_.resize(end);
    const Real relevant = gap + 2 * spread;
    for (std::size_t i = begin; i < end; ++i) {
      if (square(stack_[i] - middle) <= relevant * relevant) stack_.push_back(stack_[i]);
    }
    const Centers near = Centers(stack_).subspan(end);
    // Halving a small box no longer thins out centers that lie on one circle.
    const std::size_t few = 16 * spread < gap ? 12 : 7;
    if (near.size() <= few) return hole_among(near, low, high);
    if (all_to_one_side(near, closest, middle, spread)) return std::nullopt;

    const bool wide = high.x - low.x > high.y - low.y;
    const std::size_t top = stack_.size();
    if (auto hole = search(low, wide ? Vec{middle.x, high.y} : Vec{high.x, middle.y}, end, top)) {
      return hole;
    }
    return search(wide ? Vec{middle.x, low.y} : Vec{low.x, middle.y}, high, end, top);
  }

  static Vec nearest(Centers centers, Vec to) {
    const Vec* best = centers.data();
    Real least = square(*best - to);
    for (const Vec& center : centers) {
      if (const Real apart = square(center - to); apart < least) {
        least = apart;
        best = &center;
      }
    }
    return *best;
  }

  // Whether a line is found between the centers and the box, so that they surround none of it.
  static bool all_to_one_side(Centers centers, Vec closest, Vec middle, Real spread) {
    const auto hindmost = [&](Vec way) {
      return *std::min_element(centers.begin(), centers.end(), [&](const Vec& a, const Vec& b) {
        return dot(a - b, way) < 0;
      }) - middle;
    };
    const Vec a = closest - middle;
    if (square(a) <= spread * spread) return false;
    const Vec b = hindmost(a);
    const Real share = a == b ? 0 : std::clamp(dot(a, a - b) / square(a - b), 0.0L, 1.0L);
    const Vec way = a + share * (b - a);
    return dot(hindmost(way), way) > spread * length(way);
  }

  [[nodiscard]] std::optional<Vec> hole_among(Centers centers, Vec low, Vec high) const {
    // Beyond the box, a point may have a nearer center than any of these.
    const auto in_box = [&, pad = reach_.margin / 8](Vec p) {
      return p.x >= low.x - pad && p.x <= high.x + pad && p.y >= low.y - pad && p.y <= high.y + pad;
    };
    const Real limit2 = reach_.limit * reach_.limit;
    // Three points surround the middle of their circle if no angle is obtuse. The largest angle,
    // which faces the longest side, is then 60° to 90°, and so the longest side is at least √3
    // radii.
    for (const Vec& b : centers) {
      for (const Vec& c : centers.first(&b - centers.data())) {
        const Real longest = square(b - c);
        if (longest < 2.99L * limit2) continue;
        for (const Vec& apex : centers) {
          const Real ab = square(b - apex);
          const Real ac = square(c - apex);
          if (ab > longest || ac > longest || ab + ac < 0.999L * longest) continue;
          if (cross(b - apex, c - apex) == 0) continue;
          const Vec deepest = circumcenter(apex, b, c);
          if (in_box(deepest) && square(nearest(centers, deepest) - deepest) > limit2 &&
              region_.encloses(deepest)) {
            return deepest;
          }
        }
      }
    }
    return std::nullopt;
  }

  const RegionIndex& region_;
  Reach reach_;
  std::vector<Vec> stack_;
};

}  // namespace

std::optional<Point> uncovered_point(const Parts& region, std::span<const Point> centers,
                                     double radius) {
  const RegionIndex index(sides_of(region));
  if (index.sides().empty()) return std::nullopt;
  if (centers.empty()) return narrow(index.sides().front().from);
  const Real tolerance = slack(region, radius);
  const Reach reach{radius + tolerance, tolerance / 16};
  std::vector<Vec> sites = distinct(centers);
  std::optional<Vec> gap = gap_on_sides(index, sites, reach);
  if (!gap) gap = HoleSearch(index, std::move(sites), reach).run();
  return gap ? std::optional(narrow(*gap)) : std::nullopt;
}

std::optional<Gap> deepest_gap(const Parts& region, std::span<const Point> centers, double radius) {
  const auto gap_at = [&](Point place) {
    Real least = HUGE_VALL;
    for (const Point center : centers)
      least = std::min(least, length(widen(center) - widen(place)));
    return Gap{place, static_cast<double>(least)};
  };
  const std::optional<Point> first = uncovered_point(region, centers, radius);
  if (!first) return std::nullopt;
  Gap deepest = gap_at(*first);
  // Halves the range between a radius that leaves a gap and one that leaves none.
  double low = deepest.distance;
  double high = low + measure(region).diameter;
  while (std::isfinite(high) && high - low > slack(region, low)) {
    const double middle = low + (high - low) / 2;
    if (middle <= low || middle >= high) break;
    if (const std::optional<Point> place = uncovered_point(region, centers, middle)) {
      deepest = gap_at(*place);
      low = std::max(middle, deepest.distance);
    } else {
      high = middle;
    }
  }
  return deepest;
}

}  // namespace cdcp::oracle
