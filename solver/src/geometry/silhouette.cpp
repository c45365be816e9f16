#include "geometry/silhouette.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#include "geometry/vec.hpp"

namespace cdcp::detail {
namespace {

// Squares are numbered row by row, and those round the rim stay empty.
class Raster {
 public:
  Raster(const Box& box, double size)
      : origin_(box.min - Point{1.5 * size, 1.5 * size}),
        size_(size),
        columns_(static_cast<int>((box.max.x - box.min.x) / size) + 5),
        rows_(static_cast<int>((box.max.y - box.min.y) / size) + 5),
        full_(static_cast<std::size_t>(columns_) * rows_),
        winding_(full_.size()) {}

  void add_side(Point from, Point to) {
    Point a = (1 / size_) * (from - origin_);
    Point b = (1 / size_) * (to - origin_);
    const int sign = a.y < b.y ? -1 : 1;
    if (b.y < a.y) std::swap(a, b);
    const double slope = (b.x - a.x) / std::max(b.y - a.y, 1e-100);
    const auto x_at = [&](double y) { return y < b.y ? a.x + (y - a.y) * slope : b.x; };
    auto enter = static_cast<int>(a.x);
    for (auto row = static_cast<int>(a.y); row <= b.y; ++row) {
      const auto leave = static_cast<int>(x_at(row + 1));
      const int start = row * columns_;
      for (int i = std::min(enter, leave); i <= std::max(enter, leave); ++i) full_[start + i] = 1;
      // Every square between the two is full, so it does not matter which one takes the crossing.
      if (row + 1 <= b.y) winding_[start + leave] += sign;
      enter = leave;
    }
  }

  void fill_inside() {
    int winding = 0;
    for (std::size_t i = 0; i < full_.size(); ++i) {
      winding += winding_[i];
      if (winding > 0) full_[i] = 1;
    }
  }

  // Squares that meet only at a corner would make rings touch.
  void join_corners() {
    for (bool changed = true; changed;) {
      changed = false;
      for (int i = 0; i < (rows_ - 1) * columns_ - 1; ++i) {
        const int above = i + columns_;
        if (full_[i] == full_[i + 1] || full_[i] != full_[above + 1] || full_[i] == full_[above])
          continue;
        full_[i] = full_[i + 1] = 1;
        changed = true;
      }
    }
  }

  std::vector<Polygon> trace() {
    std::vector<Polygon> parts;
    std::vector<std::uint32_t> part(full_.size());  // counted from 1
    std::vector<bool> traced(full_.size());         // along its bottom
    for (int i = columns_; i < rows_ * columns_; ++i) {
      if (full_[i] == 0 || full_[i - columns_] != 0 || traced[i]) continue;
      // A part's lowest side is on its outer ring.
      if (part[i] == 0) {
        parts.push_back({ring_from(i, traced), {}});
        flood(i, static_cast<std::uint32_t>(parts.size()), part);
      } else {
        parts[part[i] - 1].holes.push_back(ring_from(i, traced));
      }
    }
    return parts;
  }

 private:
  // East, north, west and south.
  [[nodiscard]] std::array<int, 4> steps() const { return {1, columns_, -1, -columns_}; }

  void flood(int first, std::uint32_t number, std::vector<std::uint32_t>& part) const {
    part[first] = number;
    for (std::vector<int> pending = {first}; !pending.empty();) {
      const int at = pending.back();
      pending.pop_back();
      for (const int step : steps()) {
        if (full_[at + step] == 0 || part[at + step] != 0) continue;
        part[at + step] = number;
        pending.push_back(at + step);
      }
    }
  }

  // Walks with a full square on its left, from the bottom of the first.
  Ring ring_from(int first, std::vector<bool>& traced) const {
    constexpr std::array<Point, 4> corner_ahead = {{{1, 0}, {1, 1}, {0, 1}, {0, 0}}};
    Ring ring;
    int at = first;
    int heading = 0;
    do {
      if (heading == 0) traced[at] = true;
      const int ahead = at + steps()[heading];
      const int right = (heading + 3) % 4;
      if (full_[ahead] != 0 && full_[ahead + steps()[right]] == 0) {
        at = ahead;
        continue;
      }
      const int row = at / columns_;
      ring.push_back(origin_ +
                     size_ * (Point{1.0 * (at % columns_), 1.0 * row} + corner_ahead[heading]));
      if (full_[ahead] != 0) at = ahead + steps()[right];
      heading = full_[ahead] != 0 ? right : (heading + 1) % 4;
    } while (at != first || heading != 0);
    return ring;
  }

  Point origin_;
  double size_;
  int columns_;
  int rows_;
  std::vector<std::uint8_t> full_;
  std::vector<int> winding_;  // its change at each square, along the top of the row
};

}  // namespace

std::vector<Polygon> silhouette(std::span<const Ring> rings, double square_size) {
  Box box = empty_box;
  for (const Ring& ring : rings) box = box_of(ring, box);
  Raster raster(box, square_size);
  for (const Ring& ring : rings) {
    for_each_side(ring, [&](Point a, Point b) { raster.add_side(a, b); });
  }
  raster.fill_inside();
  raster.join_corners();
  return raster.trace();
}

}  // namespace cdcp::detail
