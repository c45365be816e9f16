// The bounds from the straits and from the widened area.
#include <algorithm>
#include <map>
#include <numbers>

#include "cdcp_oracle/proofs.hpp"
#include "index.hpp"

namespace cdcp::oracle {
namespace {

constexpr Real endless = std::numeric_limits<Real>::infinity();

struct Span {
  Real from = endless;
  Real to = -endless;

  void take(Real x) { *this = {std::min(from, x), std::max(to, x)}; }
  [[nodiscard]] Real gap_to(const Span& other) const {
    return std::max(other.from - to, from - other.to);
  }
};

// Where a side passes height y, counting its lower end only.
std::optional<Real> crossing(Vec a, Vec b, Real y) {
  if ((a.y <= y) == (b.y <= y)) return std::nullopt;
  return a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x);
}

struct Part {
  explicit Part(const Polygon& polygon) : sides(sides_of({polygon})) {
    for (const Side& side : sides) {
      x.take(side.from.x);
      y.take(side.from.y);
    }
  }

  [[nodiscard]] bool encloses(Vec point) const {
    const auto is_right = [&](const Side& side) {
      return crossing(side.from - point, side.to - point, 0).value_or(0) > 0;
    };
    return std::count_if(sides.begin(), sides.end(), is_right) % 2 == 1;
  }

  std::vector<Side> sides;
  Span x;
  Span y;
};

// The distance between two parts, or `limit` if that is less.
Real gap(const Part& a, const Part& b, Real limit) {
  if (std::max(a.x.gap_to(b.x), a.y.gap_to(b.y)) >= limit) return limit;
  if (a.encloses(b.sides[0].from) || b.encloses(a.sides[0].from)) return 0;
  const auto parts = [](const Side& s, const Side& t) {
    return cross(s.to - s.from, t.from - s.from) * cross(s.to - s.from, t.to - s.from) < 0;
  };
  const auto span_of = [](Real from, Real to) {
    return Span{std::min(from, to), std::max(from, to)};
  };
  for (const Side& s : a.sides) {
    const Span x = span_of(s.from.x, s.to.x);
    const Span y = span_of(s.from.y, s.to.y);
    for (const Side& t : b.sides) {
      const Real apart =
          std::max(x.gap_to(span_of(t.from.x, t.to.x)), y.gap_to(span_of(t.from.y, t.to.y)));
      if (apart >= limit) continue;
      if (apart <= 0 && parts(s, t) && parts(t, s)) return 0;
      limit = std::min({limit, distance(s, t.from), distance(t, s.from)});
    }
  }
  return limit;
}

// The points at height y that are within `reach` of a side.
Span slice(Vec a, Vec b, Real reach, Real y) {
  Span span;
  for (const Vec end : {a, b}) {
    const Real half2 = reach * reach - (y - end.y) * (y - end.y);
    if (half2 < 0) continue;
    span.take(end.x - std::sqrt(half2));
    span.take(end.x + std::sqrt(half2));
  }
  if (a == b) return span;
  const Vec out = reach / length(b - a) * Vec{a.y - b.y, b.x - a.x};
  for (const auto x : {crossing(a + out, b + out, y), crossing(a - out, b - out, y)}) {
    if (x) span.take(*x);
  }
  return span;
}

Real union_length(std::vector<Span>& spans) {
  std::sort(spans.begin(), spans.end(),
            [](const Span& a, const Span& b) { return a.from < b.from; });
  Real total = 0;
  Real done = -endless;
  for (const Span& span : spans) {
    if (span.to <= done) continue;
    total += span.to - std::max(span.from, done);
    done = span.to;
  }
  return total;
}

// A row of the widened region lies within the slice through its middle of one that is wider by half
// a row.
Real area_by_rows(const Parts& region, Real widening) {
  const Real pitch = widening / 32;
  const Real reach = widening + pitch / 2;
  const Vec origin = widen(region[0].outer[0]);
  std::map<long, std::vector<Span>> rows;
  for (const Polygon& part : region) {
    std::map<long, std::vector<Real>> shores;
    for (const Side& side : sides_of({part})) {
      const Vec a = side.from - origin;
      const Vec b = side.to - origin;
      const long last = std::lround((std::max(a.y, b.y) + reach) / pitch);
      for (long row = std::lround((std::min(a.y, b.y) - reach) / pitch); row <= last; ++row) {
        rows[row].push_back(slice(a, b, reach, row * pitch));
        if (const auto x = crossing(a, b, row * pitch)) shores[row].push_back(*x);
      }
    }
    for (auto& [row, xs] : shores) {
      std::sort(xs.begin(), xs.end());
      for (std::size_t i = 1; i < xs.size(); i += 2) rows[row].push_back({xs[i - 1], xs[i]});
    }
  }
  Real area = 0;
  for (auto& [row, spans] : rows) area += pitch * union_length(spans);
  return area;
}

// What a disk of this radius adds to an equal one whose center is `apart` away.
Real gain(Real radius, Real apart) {
  const Real t = std::min<Real>(apart / radius, 2);
  return radius * radius * (pi - 2 * std::acos(t / 2) + t / 2 * std::sqrt(4 - t * t));
}

}  // namespace

// Prim's method.
std::vector<double> straits(const Parts& region) {
  std::vector<Part> parts(region.begin(), region.end());
  std::vector<Real> nearest(parts.size(), endless);
  std::vector<double> widths;
  while (parts.size() > 1) {
    const Part joined = std::move(parts.back());
    parts.pop_back();
    nearest.pop_back();
    for (std::size_t i = 0; i < parts.size(); ++i) nearest[i] = gap(joined, parts[i], nearest[i]);
    const auto next = std::min_element(nearest.begin(), nearest.end());
    if (*next > 0) widths.push_back(static_cast<double>(*next));
    std::swap(parts[next - nearest.begin()], parts.back());
    std::swap(*next, nearest.back());
  }
  std::sort(widths.rbegin(), widths.rend());
  return widths;
}

double strait_bound(const Parts& region, double link_ratio) {
  const std::vector<double> widths = straits(region);
  return widths.empty() ? 0 : widths[0] / std::max(link_ratio, 1.0);
}

double widened_area(const Parts& region, double widening) {
  return static_cast<double>(area_by_rows(region, widening));
}

double widened_bound(const Parts& region, std::size_t k, double link_ratio, double widening,
                     const Siting& siting) {
  const auto disks = static_cast<Real>(k + siting.existing.size() + siting.gateways.size());
  const auto wires = static_cast<Real>(std::max<std::size_t>(siting.gateways.size(), 1) - 1);
  const Real trees = std::min(static_cast<Real>(siting.networks) + wires, disks);
  const std::vector<double> widths = straits(region);
  const auto is_wide = [least = slack(region, 0)](double width) { return width > least; };
  const auto islands = static_cast<Real>(std::count_if(widths.begin(), widths.end(), is_wide) + 1);
  // Either the links order the disks, or the overlaps on each island do, or overlaps join the
  // trees.
  const auto most = [&](Real radius) {
    const Real grown = radius + widening;
    const auto area = [&](Real whole, Real touching) {
      return whole * pi * grown * grown + touching * gain(grown, 2 * radius) +
             (disks - whole - touching) * gain(grown, link_ratio * radius);
    };
    const Real apart = std::min(islands, disks);
    const Real roots = link_ratio <= 2 ? std::min(apart, trees) : trees;
    return std::min(area(apart, disks - apart), area(roots, trees - roots));
  };
  const Real area = area_by_rows(region, widening);
  Span radius{0, std::sqrt(area)};
  for (int step = 0; step < 64; ++step) {
    const Real middle = (radius.from + radius.to) / 2;
    (most(middle) < area ? radius.from : radius.to) = middle;
  }
  return static_cast<double>(radius.to);
}

}  // namespace cdcp::oracle
