#include "methods/strips/lattice.hpp"

#include <algorithm>
#include <numbers>
#include <tuple>
#include <utility>

#include "geometry/tolerance.hpp"
#include "support/large_vector.hpp"

namespace cdcp::detail {
namespace {

// Inline, unlike std::floor on a baseline x86-64. Indices stay far below 2^53.
std::int64_t floor_index(double x) {
  const auto i = static_cast<std::int64_t>(x);
  return i - (static_cast<double>(i) > x ? 1 : 0);
}
std::int64_t ceil_index(double x) { return -floor_index(-x); }

}  // namespace

double best_spacing(double link_ratio) { return std::min(link_ratio, std::numbers::sqrt3); }

Lattice::Lattice(const Problem& problem, const Simplified& outline, Point along)
    : problem_(problem),
      along_(along),
      rings_(outline.rings),
      margin_(outline.error + construction_error * problem.shape.size()) {
  for (Ring& ring : rings_) {
    for (Point& p : ring) p = {dot(p, along), cross(along, p)};
    box_ = box_of(ring, box_);
  }
}

void Lattice::place(const Pattern& pattern, double radius) {
  radius_ = radius;
  spacing_ = pattern.spacing * radius;
  shoulder_ = radius * std::sqrt(1 - square(pattern.spacing) / 4);
  rise_ = radius + shoulder_;
  // Keeps the cells that would only touch the box clear of it.
  const double clear = margin_ + 2 * construction_error * problem_.shape.size();
  origin_ = {box_.min.x - clear + (0.5 - pattern.shift.x) * spacing_,
             box_.min.y - clear + shoulder_ - pattern.shift.y * rise_};
}

Point Lattice::center(std::int64_t row, std::int64_t cell) const {
  return {origin_.x + (static_cast<double>(cell) + (row % 2 != 0 ? 0.5 : 0)) * spacing_,
          origin_.y + static_cast<double>(row) * rise_};
}

Lattice::Run Lattice::run_between(std::int64_t row, double left, double right) const {
  const double zero = center(row, 0).x;
  return {row, ceil_index((left - zero) / spacing_), floor_index((right - zero) / spacing_)};
}

// Calls visit(row, left, right) with the range of x over which a row's cell would meet the side.
template <class Visit>
void Lattice::for_each_reach(Point a, Point b, Visit visit) const {
  if (b.y < a.y) std::swap(a, b);
  const double tip = radius_ + margin_;
  const double shoulder = shoulder_ + margin_;
  const double taper = spacing_ / 2 / (radius_ - shoulder_);
  const double per_height = 1 / std::max(b.y - a.y, 1e-100);
  const std::int64_t last = floor_index((b.y + tip - origin_.y) / rise_);
  for (std::int64_t row = ceil_index((a.y - tip - origin_.y) / rise_); row <= last; ++row) {
    const double start = a.y - center(row, 0).y;
    double left = infinity;
    double right = -infinity;
    // The cell's width is linear between these heights, so the extremes are at them.
    for (const double height : {-tip, -shoulder, shoulder, tip}) {
      const double t = std::clamp((height - start) * per_height, 0.0, 1.0);
      const double above = std::abs(start + t * (b.y - a.y));
      const double half = margin_ + std::clamp((tip - above) * taper, 0.0, spacing_ / 2);
      left = std::min(left, a.x + t * (b.x - a.x) - half);
      right = std::max(right, a.x + t * (b.x - a.x) + half);
    }
    visit(row, left, right);
  }
}

void Lattice::find_convex_runs() {
  constexpr std::int64_t lowest = -2;  // shifts are under one row
  const auto rows = floor_index((box_.max.y + margin_ - origin_.y) / rise_) + 3 - lowest;
  reaches_.assign(static_cast<std::size_t>(rows), {infinity, -infinity});
  for_each_side(rings_[0], [&](Point a, Point b) {
    for_each_reach(a, b, [&](std::int64_t row, double left, double right) {
      Point& reach = reaches_[static_cast<std::size_t>(row - lowest)];
      reach = {std::min(reach.x, left), std::max(reach.y, right)};
    });
  });
  for (std::int64_t i = 0; i < rows; ++i) {
    const Point reach = reaches_[static_cast<std::size_t>(i)];
    if (reach.x > reach.y) continue;
    const Run run = run_between(i + lowest, reach.x, reach.y);
    if (run.first <= run.last) runs_.push_back(run);
  }
}

void Lattice::append(std::vector<Run>& runs, const Run& run) {
  if (run.first > run.last) return;
  if (!runs.empty() && runs.back().row == run.row && runs.back().first <= run.first &&
      runs.back().last + 1 >= run.first) {
    runs.back().last = std::max(runs.back().last, run.last);
  } else {
    runs.push_back(run);
  }
}

void Lattice::merge(std::vector<Run>& runs) {
  std::vector<Run> pieces = std::exchange(runs, {});
  std::sort(pieces.begin(), pieces.end(), [](const Run& a, const Run& b) {
    return std::tie(a.row, a.first) < std::tie(b.row, b.first);
  });
  for (const Run& piece : pieces) append(runs, piece);
}

// The cells that meet a side, in no order.
void Lattice::find_shore_runs() {
  runs_.clear();
  crossings_.clear();
  for (const Ring& ring : rings_) {
    for_each_side(ring, [&](Point a, Point b) {
      for_each_reach(a, b, [&](std::int64_t row, double left, double right) {
        append(runs_, run_between(row, left, right));
        const double y = center(row, 0).y;
        if ((a.y <= y) == (b.y <= y)) return;
        crossings_.push_back({row, between(a, b, (y - a.y) / (b.y - a.y)).x, a.y <= y ? -1 : 1});
      });
    });
  }
}

// A cell that meets the region meets a side, or else its center is inside.
void Lattice::add_inner_runs() {
  std::sort(crossings_.begin(), crossings_.end(), [](const Crossing& a, const Crossing& b) {
    return std::tie(a.row, a.x) < std::tie(b.row, b.x);
  });
  int winding = 0;
  for (std::size_t i = 0; i + 1 < crossings_.size(); ++i) {
    winding += crossings_[i].winding;
    if (winding > 0)
      append(runs_, run_between(crossings_[i].row, crossings_[i].x, crossings_[i + 1].x));
  }
  merge(runs_);
}

void Lattice::find_runs() {
  if (problem_.projection_is_safe()) {
    runs_.clear();
    find_convex_runs();
  } else {
    find_shore_runs();
    add_inner_runs();
  }
}

// The cells that are neither on the shore nor next to it. A run begins and ends on the shore.
void Lattice::find_inland_runs(std::vector<Run> shore) {
  merge(shore);
  std::vector<Run> band;
  for (const Run& run : shore) {
    const std::int64_t odd = run.row % 2 != 0 ? 1 : 0;
    band.push_back({run.row, run.first - 1, run.last + 1});
    for (const std::int64_t row : {run.row - 1, run.row + 1}) {
      band.push_back({row, run.first - 1 + odd, run.last + odd});
    }
  }
  merge(band);
  inland_.clear();
  auto run = runs_.begin();
  for (std::size_t i = 1; i < band.size(); ++i) {
    const Run gap = {band[i].row, band[i - 1].last + 1, band[i].first - 1};
    if (band[i - 1].row != gap.row) continue;
    while (run != runs_.end() && std::tie(run->row, run->last) <= std::tie(gap.row, gap.last))
      ++run;
    if (run != runs_.end() && run->row == gap.row && run->first < gap.first) inland_.push_back(gap);
  }
}

Placement Lattice::lay_shore(const Pattern& pattern, double radius,
                             std::vector<Inland::Row>& rows) {
  place(pattern, radius);
  find_shore_runs();
  std::vector<Run> shore = runs_;
  add_inner_runs();
  find_inland_runs(std::move(shore));
  Placement layout = {radius};
  auto gap = inland_.begin();
  for (const Run& run : runs_) {
    for (std::int64_t cell = run.first; cell <= run.last; ++cell) {
      if (gap != inland_.end() && gap->row == run.row && gap->first == cell) {
        const auto count = static_cast<std::size_t>(gap->last - cell + 1);
        cell = gap++->last + 1;
        rows.push_back({layout.centers.back(), turned_back(center(run.row, cell)), count});
      }
      layout.centers.push_back(turned_back(center(run.row, cell)));
    }
  }
  return layout;
}

bool Lattice::is_inland(Point p) const {
  const Point at = {dot(p, along_), cross(along_, p)};
  const auto cell_in = [&](std::int64_t row) {
    return floor_index((at.x - center(row, 0).x) / spacing_ + 0.5);
  };
  std::int64_t row = floor_index((at.y - origin_.y) / rise_);
  if (norm2(center(row + 1, cell_in(row + 1)) - at) < norm2(center(row, cell_in(row)) - at)) ++row;
  const std::int64_t cell = cell_in(row);
  const auto run = std::partition_point(inland_.begin(), inland_.end(), [&](const Run& r) {
    return std::tie(r.row, r.last) < std::tie(row, cell);
  });
  return run != inland_.end() && run->row == row && run->first <= cell;
}

// Joins two runs where they are closest, at about the middle of the upper one.
Lattice::Bridge Lattice::bridge(const Run& lower, const Run& upper) const {
  const auto facing = [&](const Run& run, Point p) {
    const double cells = (p.x - center(run.row, 0).x) / spacing_;
    return std::clamp(floor_index(cells + 0.5), run.first, run.last);
  };
  const std::int64_t from = facing(lower, center(upper.row, (upper.first + upper.last) / 2));
  const std::int64_t to = facing(upper, center(lower.row, from));
  const double length = norm(center(upper.row, to) - center(lower.row, from));
  // At ρ = √3 neighbouring rows are exactly a link apart.
  const double links = length / (problem_.link_ratio * radius_) * (1 - 1e-13);
  return {from, to, ceil_index(links) - 1};
}

bool Lattice::fits(const Pattern& pattern, double radius, std::size_t budget) {
  place(pattern, radius);
  const bool convex = problem_.projection_is_safe();
  const double rows = (box_.max.y - box_.min.y) / rise_ - 1;
  if (convex && rows * std::max(1.0, 1.5 / problem_.link_ratio) > static_cast<double>(budget)) {
    return false;
  }
  find_runs();
  std::int64_t count = 0;
  for (std::size_t i = 0; i < runs_.size(); ++i) {
    count += runs_[i].last - runs_[i].first + 1;
    if (convex && i > 0) count += bridge(runs_[i - 1], runs_[i]).relays;
  }
  return static_cast<std::size_t>(count) <= budget;
}

Lattice::Census Lattice::census(const Pattern& pattern, double radius) {
  place(pattern, radius);
  find_runs();
  std::int64_t cells = 0;
  for (const Run& run : runs_) cells += run.last - run.first + 1;
  return {static_cast<double>(cells), static_cast<double>(runs_.size())};
}

double Lattice::shrink(const Pattern& pattern, double low, double high, std::size_t budget,
                       double precision) {
  while (high > low * (1 + precision)) {
    const double mid = std::sqrt(low * high);
    (fits(pattern, mid, budget) ? high : low) = mid;
  }
  return high;
}

Placement Lattice::lay(const Pattern& pattern, double radius) {
  place(pattern, radius);
  find_runs();
  const bool convex = problem_.projection_is_safe();
  Placement layout = {radius, large_vector<Point>(problem_.k),
                      large_vector<Link>(convex ? problem_.k : 0)};
  const auto add = [&](Point p) {
    layout.centers.push_back(turned_back(p));
    return static_cast<std::uint32_t>(layout.centers.size() - 1);
  };
  std::int64_t lower_zero = 0;  // the index that cell 0 of the run below would have
  for (std::size_t i = 0; i < runs_.size(); ++i) {
    const Run& run = runs_[i];
    const std::int64_t zero = std::ssize(layout.centers) - run.first;
    for (std::int64_t cell = run.first; cell <= run.last; ++cell) {
      const std::uint32_t index = add(center(run.row, cell));
      if (convex && cell > run.first) layout.links.push_back({index - 1, index});
    }
    if (convex && i > 0) {
      const Bridge way = bridge(runs_[i - 1], run);
      auto last = static_cast<std::uint32_t>(lower_zero + way.from);
      for (std::int64_t relay = 1; relay <= way.relays; ++relay) {
        const double t = static_cast<double>(relay) / static_cast<double>(way.relays + 1);
        const std::uint32_t index =
            add(between(center(runs_[i - 1].row, way.from), center(run.row, way.to), t));
        layout.links.push_back({std::exchange(last, index), index});
      }
      layout.links.push_back({last, static_cast<std::uint32_t>(zero + way.to)});
    }
    lower_zero = zero;
  }
  return layout;
}

}  // namespace cdcp::detail
