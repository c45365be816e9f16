#include "geometry/calipers.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "geometry/tolerance.hpp"

namespace cdcp::detail {
namespace {

constexpr double tie = 1e-6;  // well above the rounding of a plot in map coordinates
constexpr double same_length = 64 * epsilon;
constexpr std::size_t max_ties = 8;

// The hull with its indices running on, since no caliper gets a full turn ahead of the base.
class Loop {
 public:
  explicit Loop(std::span<const Point> hull) : hull_(hull) {}

  [[nodiscard]] std::size_t size() const { return hull_.size(); }
  [[nodiscard]] std::size_t wrap(std::size_t i) const {
    return i < size() ? i : i < 2 * size() ? i - size() : i - 2 * size();
  }
  [[nodiscard]] Point vertex(std::size_t i) const { return hull_[wrap(i)]; }
  [[nodiscard]] Point side(std::size_t i) const { return vertex(i + 1) - vertex(i); }

 private:
  std::span<const Point> hull_;
};

// The items whose scores tie for the lowest.
template <class Item>
class Ties {
 public:
  [[nodiscard]] bool is_best(double score) const { return score <= least_; }
  [[nodiscard]] bool is_tied(double score) const {
    return score <= least_ + tie * std::abs(least_);
  }

  void offer(double score, Item item) {
    least_ = std::min(least_, score);
    if (is_tied(score)) entries_.emplace_back(score, item);
  }

  [[nodiscard]] std::vector<Item> items() const {
    std::vector<Item> tied;
    for (const auto& [score, item] : entries_) {
      if (is_tied(score)) tied.push_back(item);
    }
    return tied;
  }

 private:
  double least_ = infinity;
  std::vector<std::pair<double, Item>> entries_;
};

// The two sides of a direction's rectangle tell apart those that tie.
struct Direction {
  Point along;
  double shape;
  double other_side;
};

// The smallest of the rectangles that have this shape but for rounding.
Direction smallest_with(double shape, std::span<const Direction> tied) {
  Direction best = {{}, shape, infinity};
  for (const Direction& d : tied) {
    const bool same = std::abs(d.shape - shape) <= same_length * (d.shape + d.other_side);
    if (same && d.other_side < best.other_side) best = d;
  }
  return best;
}

// Near-regular polygons tie everywhere. Keeping the two extreme shapes leaves nothing to rounding.
std::vector<Direction> few_of(std::vector<Direction> tied) {
  if (tied.size() <= max_ties) return tied;
  const auto ends =
      std::minmax_element(tied.begin(), tied.end(),
                          [](const Direction& a, const Direction& b) { return a.shape < b.shape; });
  return {smallest_with(ends.first->shape, tied), smallest_with(ends.second->shape, tied)};
}

using Chord = std::pair<std::uint32_t, std::uint32_t>;

// Whether a chord is longer than any next to it.
bool joins_tips(const Loop& loop, Chord chord) {
  const auto is_tip = [&](std::size_t i, Point along) {
    constexpr double square_on = 1e-9;  // a right angle is no tip, however it rounds
    return dot(unit(loop.side(i)), along) < -square_on &&
           dot(unit(loop.side(i + loop.size() - 1)), along) > square_on;
  };
  const Point along = unit(loop.vertex(chord.second) - loop.vertex(chord.first));
  return is_tip(chord.second, along) && is_tip(chord.first, -1 * along);
}

// In a fine regular polygon every chord ties, and few are worth keeping.
[[gnu::noinline]] void offer_tied(const Loop& loop, Chord chord, double length,
                                  Ties<Chord>& longest) {
  if (longest.is_best(-length) || joins_tips(loop, chord)) longest.offer(-length, chord);
}

// How far the vertices after `from` and before `to` get from the chord between those two.
double bulge(const Loop& loop, std::size_t from, std::size_t to, Point along) {
  const Point start = loop.vertex(from);
  while (from < to) {
    const std::size_t mid = (from + to) / 2;
    if (cross(along, loop.side(mid)) < 0) {
      from = mid + 1;
    } else {
      to = mid;
    }
  }
  return cross(loop.vertex(from) - start, along);
}

// Of the chords that tie, the longest and those that join tips.
std::vector<Direction> diameters(const Loop& loop, std::vector<Chord> chords, double diameter) {
  std::sort(chords.begin(), chords.end());
  chords.erase(std::unique(chords.begin(), chords.end()), chords.end());
  std::vector<Direction> directions;
  for (const auto& [i, j] : chords) {
    const Point chord = loop.vertex(j) - loop.vertex(i);
    const Point along = unit(chord);
    if (norm(chord) < diameter && !joins_tips(loop, {i, j})) continue;
    directions.push_back({along,
                          bulge(loop, i, j, along) + bulge(loop, j, i + loop.size(), -1 * along),
                          norm(chord)});
  }
  return directions;
}

Rectangle enclose(std::span<const Point> hull, Point along) {
  const Point across = left_of(along);
  Box box = empty_box;
  for (const Point p : hull) extend(box, {dot(p - hull[0], along), dot(p - hull[0], across)});
  const Point size = box.max - box.min;
  if (size.x >= size.y) {
    return {hull[0] + (box.min.x * along + box.min.y * across), along, size.x, size.y};
  }
  return {hull[0] + (box.max.x * along + box.min.y * across), across, size.y, size.x};
}

}  // namespace

Calipers rotate_calipers(std::span<const Point> hull) {
  const std::size_t n = hull.size();
  if (n < 3) return {norm(hull.back() - hull[0]), {enclose(hull, unit(hull.back() - hull[0]))}};
  const Loop loop(hull);
  Calipers result;
  Ties<Chord> longest;
  Ties<Direction> smallest;
  const auto offer_chord = [&](std::size_t i, std::size_t j) {
    const double length = norm(loop.vertex(j) - loop.vertex(i));
    result.diameter = std::max(result.diameter, length);
    if (!longest.is_tied(-length)) return;
    offer_tied(loop, std::minmax({loop.wrap(i), loop.wrap(j)}), length, longest);
  };
  // Calipers advance by the directions of sides: heights would stall on nearly flat runs.
  std::size_t right = 0;
  std::size_t top = 0;
  std::size_t left = 0;
  for (std::size_t i = 0; i < n; ++i) {
    const Point base = loop.side(i);
    const std::size_t last = i + n;
    for (right = std::max(right, i + 1); right < last && dot(base, loop.side(right)) > 0;) ++right;
    for (top = std::max(top, right);
         top < last && dot(base, loop.side(top)) <= 0 && cross(base, loop.side(top)) > 0; ++top) {
      offer_chord(i, top);
    }
    for (left = std::max(left, top); left < last && dot(base, loop.side(left)) < 0;) ++left;
    offer_chord(i, top);
    offer_chord(i + 1, top);
    offer_chord(i, top + 1);
    offer_chord(right, left);
    const Point along = unit(base);
    const double length = dot(along, loop.vertex(right) - loop.vertex(left));
    const double height = cross(along, loop.vertex(top) - loop.vertex(i));
    smallest.offer(length * height, {along, std::max(length, height), std::min(length, height)});
  }
  for (const std::vector<Direction>& kind :
       {few_of(diameters(loop, longest.items(), result.diameter)), few_of(smallest.items())}) {
    for (const Direction& d : kind) result.rectangles.push_back(enclose(hull, d.along));
  }
  return result;
}

}  // namespace cdcp::detail
