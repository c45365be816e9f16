// Areas are cut into upright slabs at every vertex and crossing. Within a slab no two sides or arcs
// cross, so their order is that of the areas under them, which have closed forms; a patch is the
// difference of two that are next to each other. If rounding swaps two, they enclose no more than
// that rounding. Nothing is sampled, and no outline of a union is traced.
//
// The error is then what moving every side by the slack can do, which is a thousand times the
// rounding of a closed form while the radius is under a million times the region's size.
#include "patches.hpp"

#include <algorithm>

#include "../index.hpp"
#include "cdcp_oracle/ground.hpp"
#include "charter.hpp"

namespace cdcp::oracle::sited {
namespace {

using Visit = std::function<void(const Patch&)>;

constexpr std::size_t no_part = std::numeric_limits<std::size_t>::max();
constexpr double chord_error = 1e-6;  // of the region's size, on the ellipsoid

// The fraction of the way along a side at which it meets the line through another.
Real fraction_to(const Side& side, const Side& other) {
  const Vec way = other.to - other.from;
  return cross(other.from - side.from, way) / cross(side.to - side.from, way);
}

Real area_of(const Ring& ring) {
  Real sum = 0;
  for (std::size_t i = 2; i < ring.size(); ++i)
    sum += cross(widen(ring[i - 1]) - widen(ring[0]), widen(ring[i]) - widen(ring[0]));
  return std::abs(sum) / 2;
}

// Works in the plane, with the region's first vertex for the origin.
class Cutter {
 public:
  Cutter(const Task& task, Centers centers, double radius, double blur, bool with_nearest,
         const Visit& visit)
      : task_(task),
        sides_(oracle::sides_of(task.region)),
        radius_(radius),
        blur_(blur),
        with_nearest_(with_nearest),
        visit_(visit) {
    const Vec origin = sides_[0].from;
    for (Side& side : sides_) {
      side.from = side.from - origin;
      side.to = side.to - origin;
      low_ = {std::min(low_.x, side.to.x), std::min(low_.y, side.to.y)};
      high_ = {std::max(high_.x, side.to.x), std::max(high_.y, side.to.y)};
    }
    for (const Point center : centers) centers_.push_back(widen(center) - origin);
    for (std::size_t i = 0; i < centers_.size() && with_nearest; ++i) {
      for (std::size_t j = 0; j < i; ++j) add_border(centers_[i], centers_[j]);
    }
  }

  Weighing run() {
    const bool is_area = task_.kind == Region::Kind::area;
    const std::vector<double>& weights = task_.siting.weights;
    std::vector<Real> outlines(task_.region.size());
    for (const Side& side : sides_) outlines[side.part] += length(side.to - side.from);
    Weighing weighing;
    for (std::size_t part = 0; part < outlines.size(); ++part) {
      // The ring of a line goes there and back.
      Real size = is_area ? area_of(task_.region[part].outer) : outlines[part] / 2;
      for (const Ring& hole : task_.region[part].holes) size -= area_of(hole);
      const Real doubt = blur_ * (is_area ? outlines[part] : 2.0L * (centers_.size() + 1));
      const bool is_void = !weights.empty() && size <= doubt;
      densities_.push_back(weights.empty() ? 1 : is_void ? 0 : weights[part] / size);
      weighing.error += is_void ? weights[part] : 2 * densities_[part] * doubt;
      total_ += is_void ? weights[part] : 0;
    }
    is_area ? cut_area() : cut_lines();
    weighing.total = total_;
    weighing.error += 1e-9L * total_;
    return weighing;
  }

 private:
  struct Curve {
    Real under;  // the area between it and the x axis, within the slab
    std::size_t part;
    std::uint32_t center;
  };

  // The stretch of their bisector to which no other center is nearer.
  void add_border(Vec a, Vec b) {
    if (a == b) return;
    const Vec middle = 0.5L * (a + b);
    const Vec way = (1 / length(b - a)) * Vec{a.y - b.y, b.x - a.x};
    const Real foot = dot(0.5L * (low_ + high_) - middle, way);
    Real first = foot - length(high_ - low_);
    Real last = foot + length(high_ - low_);
    for (const Vec other : centers_) {
      if (other == a || other == b) continue;
      const Real rate = 2 * dot(way, other - a);
      const Real room =
          dot(other - a, (other - middle) + (a - middle));  // right for near twins too
      if (rate > 0) last = std::min(last, room / rate);
      if (rate < 0) first = std::max(first, room / rate);
      if (first >= last || (rate == 0 && room < 0)) return;
    }
    borders_.push_back({middle + first * way, middle + last * way, no_part, 0});
  }

  void report(Real weight, const Indices& coverers, Vec inside) {
    total_ += weight;
    nearest_.clear();
    if (with_nearest_ && !coverers.empty()) {
      const auto away = [&](std::uint32_t i) { return length(centers_[i] - inside); };
      const std::uint32_t best = *std::min_element(
          coverers.begin(), coverers.end(), [&](auto a, auto b) { return away(a) < away(b); });
      // Rounding turns the bisector of two centers that all but coincide.
      for (const std::uint32_t i : coverers) {
        if (away(i) <= away(best) + blur_ || length(centers_[i] - centers_[best]) <= 1000 * blur_)
          nearest_.push_back(i);
      }
    }
    visit_({weight, coverers, nearest_});
  }

  void cut_lines() {
    for (const Side& side : sides_) {
      const Vec way = side.to - side.from;
      if (square(way) == 0) continue;
      std::vector<Real> cuts = {0, 1};
      for (const Vec center : centers_) {
        for (const Real t : meetings(side.from, side.to, center, radius_)) cuts.push_back(t);
        cuts.push_back(dot(center - side.from, way) / square(way));  // where it may only touch
      }
      for (const Side& border : borders_) cuts.push_back(fraction_to(side, border));
      std::erase_if(cuts, [](Real t) { return !(t >= 0 && t <= 1); });
      std::sort(cuts.begin(), cuts.end());
      for (std::size_t i = 1; i < cuts.size(); ++i) {
        const Vec inside = side.from + ((cuts[i - 1] + cuts[i]) / 2) * way;
        Indices coverers;
        for (std::uint32_t c = 0; c < centers_.size(); ++c) {
          if (square(centers_[c] - inside) <= radius_ * radius_) coverers.push_back(c);
        }
        report(densities_[side.part] * (cuts[i] - cuts[i - 1]) * length(way) / 2, coverers, inside);
      }
    }
  }

  [[nodiscard]] std::vector<Real> slab_edges() const {
    std::vector<Real> edges;
    // Above and below the region, curves may cross as they like.
    const auto add = [&](Vec p) {
      if (p.y >= low_.y - blur_ && p.y <= high_.y + blur_) edges.push_back(p.x);
    };
    for (const Side& side : sides_) {
      const Vec way = side.to - side.from;
      edges.insert(edges.end(), {side.from.x, side.to.x});
      for (const Vec center : centers_) {
        for (const Real t : meetings(side.from, side.to, center, radius_)) add(side.from + t * way);
      }
      for (const Side& other : std::span(sides_.data(), &side)) {
        if (other.part == side.part) continue;
        const Real own = fraction_to(side, other);
        if (own > 0 && own < 1 && std::abs(fraction_to(other, side) - 0.5L) < 0.501L)
          add(side.from + own * way);
      }
    }
    for (std::size_t i = 0; i < centers_.size(); ++i) {
      edges.insert(edges.end(), {centers_[i].x - radius_, centers_[i].x + radius_});
      for (std::size_t j = 0; j < i; ++j) {
        for (const Vec place : crossings(centers_[i], centers_[j], radius_)) add(place);
      }
    }
    std::erase_if(edges, [&](Real x) { return x < low_.x || x > high_.x; });
    std::sort(edges.begin(), edges.end());
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
    return edges;
  }

  // Of the half disk at the origin, from its middle to x.
  [[nodiscard]] Real half_disk_up_to(Real x) const {
    x = std::clamp(x, -radius_, radius_);
    const Real height = std::sqrt((radius_ - x) * (radius_ + x));
    return (x * height + radius_ * radius_ * std::atan2(x, height)) / 2;
  }

  [[nodiscard]] std::vector<Curve> curves_between(Real left, Real right) const {
    const Real x = (left + right) / 2;
    std::vector<Curve> curves;
    for (const Side& side : sides_) {
      if ((side.from.x <= left) == (side.to.x <= left)) continue;
      const Vec way = side.to - side.from;
      const Real height = side.from.y + (x - side.from.x) / way.x * way.y;
      curves.push_back({height * (right - left), side.part, no_gateway});
    }
    for (std::uint32_t i = 0; i < centers_.size(); ++i) {
      const Vec center = centers_[i];
      if (std::abs(x - center.x) >= radius_) continue;
      const Real half = half_disk_up_to(right - center.x) - half_disk_up_to(left - center.x);
      for (const Real rise : {-half, half})
        curves.push_back({center.y * (right - left) + rise, no_part, i});
    }
    std::sort(curves.begin(), curves.end(),
              [](const Curve& a, const Curve& b) { return a.under < b.under; });
    return curves;
  }

  void cut_area() {
    const auto toggle = [](Indices& set, std::size_t item) {
      if (std::erase(set, item) == 0) set.push_back(static_cast<std::uint32_t>(item));
    };
    sides_.insert(sides_.end(), borders_.begin(), borders_.end());
    const std::vector<Real> edges = slab_edges();
    for (std::size_t e = 1; e < edges.size(); ++e) {
      const Real width = edges[e] - edges[e - 1];
      const std::vector<Curve> curves = curves_between(edges[e - 1], edges[e]);
      Indices parts;
      Indices coverers;
      for (std::size_t i = 1; i < curves.size(); ++i) {
        const Curve& below = curves[i - 1];
        if (below.part != no_part) toggle(parts, below.part);
        if (below.center != no_gateway) toggle(coverers, below.center);
        if (parts.empty()) continue;
        Real density = 0;
        for (const std::uint32_t part : parts) density += densities_[part];
        report((task_.siting.weights.empty() ? 1 : density) * (curves[i].under - below.under),
               coverers, {edges[e] - width / 2, (below.under + curves[i].under) / (2 * width)});
      }
    }
  }

  const Task& task_;
  std::vector<Side> sides_;
  std::vector<Side> borders_;
  std::vector<Vec> centers_;
  std::vector<Real> densities_;
  Indices nearest_;
  Vec low_;
  Vec high_;
  Real radius_;
  Real blur_;
  Real total_ = 0;
  bool with_nearest_;
  const Visit& visit_;
};

Weighing weigh_points(const Task& task, Centers centers, double radius, Lean lean,
                      const Visit& visit) {
  const double slack = task.slack(radius);
  // The promise forgives the slack, so a point at the very radius is covered.
  const double reach = radius + (lean == Lean::more ? slack : slack / 4);
  Weighing weighing;
  bool are_whole = true;
  std::vector<double> away(centers.size());
  for (std::size_t part = 0; part < task.region.size(); ++part) {
    double least = HUGE_VAL;
    for (std::size_t i = 0; i < centers.size(); ++i)
      least = std::min(least, away[i] = task.apart(centers[i], task.region[part].outer[0]));
    Indices coverers;
    Indices nearest;
    for (std::uint32_t i = 0; i < centers.size(); ++i) {
      if (away[i] <= reach) coverers.push_back(i);
      if (away[i] <= least + slack) nearest.push_back(i);
    }
    const double weight = task.siting.weights.empty() ? 1 : task.siting.weights[part];
    are_whole = are_whole && weight == std::floor(weight);
    weighing.total += weight;
    visit({weight, coverers, nearest});
  }
  // Whole numbers add up exactly, so a share that is just met is met.
  const bool is_exact = are_whole && lean == Lean::less && weighing.total < 0x1p53L;
  weighing.error = is_exact ? 0 : 1e-12L * weighing.total;
  return weighing;
}

double share_covered(const Task& task, Centers centers, double radius, Lean lean) {
  Real covered = 0;
  const Weighing weighing =
      for_each_patch(task, centers, radius, lean, false, [&](const Patch& patch) {
        covered += patch.coverers.size() > task.siting.backup ? patch.weight : 0;
      });
  return lean == Lean::less ? weighing.least(covered) : weighing.most(covered);
}

}  // namespace

double Weighing::least(Real weight) const {
  if (total <= 0 || weight <= error) return 0;
  const auto share = static_cast<double>((weight - error) / total);
  return share * total > weight - error ? std::nextafter(share, 0) : share;
}

double Weighing::most(Real weight) const {
  return weight + error >= total ? 1 : static_cast<double>((weight + error) / total);
}

Weighing for_each_patch(const Task& task, Centers centers, double radius, Lean lean,
                        bool with_nearest, const Visit& visit) {
  if (task.kind == Region::Kind::points) return weigh_points(task, centers, radius, lean, visit);
  double blur = task.slack(std::max(radius, 0.0));
  const auto cut = [&](const Task& flat, Centers places) {
    const double drawn = std::max(0.0, radius + (lean == Lean::more ? blur : -blur));
    return Cutter(flat, places, drawn, blur, with_nearest, visit).run();
  };
  if (!task.sides) return cut(task, centers);
  double size = 0;
  for (const Polygon& part : task.region) {
    for (const Point vertex : part.outer) size = std::max(size, task.apart(task.middle, vertex));
  }
  const double stray = std::max(chord_error * size, size * size / 1e10) + task.tolerance;
  blur += stray;
  std::vector<Point> places;
  for (const Point center : centers) places.push_back(ground::Chart{task.middle}.to_plane(center));
  const Task demand{task.region, {.weights = task.siting.weights}, 1, task.sides, 0, task.kind};
  return cut(on_chart(demand, task.middle, stray), places);
}

double least_share(const Task& task, Centers centers, double radius) {
  return share_covered(task, centers, radius, Lean::less);
}

double most_share(const Task& task, Centers centers, double radius) {
  return share_covered(task, centers, radius, Lean::more);
}

}  // namespace cdcp::oracle::sited
