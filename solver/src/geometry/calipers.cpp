#include "geometry/calipers.hpp"

#include <algorithm>

namespace cdcp::detail {
namespace {

constexpr double tie = 1e-6;  // well above the rounding of a plot in map coordinates
constexpr std::size_t max_ties = 8;

class LongestChords {
 public:
  void offer(Point chord) {
    if (chords_.size() == max_ties && norm2(chord) <= norm2(chords_.back())) return;
    const auto is_repeat = [&](Point c) { return c == chord || c == -1 * chord; };
    if (std::any_of(chords_.begin(), chords_.end(), is_repeat)) return;
    if (chords_.size() == max_ties) chords_.pop_back();
    const auto is_shorter = [&](Point c) { return norm2(c) < norm2(chord); };
    chords_.insert(std::find_if(chords_.begin(), chords_.end(), is_shorter), chord);
  }

  [[nodiscard]] double diameter() const { return norm(chords_[0]); }

  [[nodiscard]] std::vector<Point> ties() const {
    std::vector<Point> directions;
    for (const Point chord : chords_) {
      if (norm(chord) >= diameter() * (1 - tie)) directions.push_back(unit(chord));
    }
    return directions;
  }

 private:
  std::vector<Point> chords_;  // longest first
};

// The sides that give the least area. Every side of a slightly squeezed regular polygon does, so
// when they are many this goes by shape, and keeps the longest and the shortest rectangle.
class SmallestRectangles {
 public:
  void offer(double length, double height, Point along) {
    least_ = std::min(least_, length * height);
    const Entry entry = {length * height, std::max(length, height), along};
    if (is_tied(entry)) entries_.push_back(entry);
  }

  [[nodiscard]] std::vector<Point> ties() {
    std::erase_if(entries_, [&](const Entry& e) { return !is_tied(e); });
    if (entries_.size() > max_ties) {
      const auto ends =
          std::minmax_element(entries_.begin(), entries_.end(),
                              [](const Entry& a, const Entry& b) { return a.length < b.length; });
      return {ends.first->along, ends.second->along};
    }
    std::vector<Point> directions;
    for (const Entry& e : entries_) directions.push_back(e.along);
    return directions;
  }

 private:
  struct Entry {
    double area;
    double length;
    Point along;
  };
  [[nodiscard]] bool is_tied(const Entry& e) const {
    return e.area <= least_ + tie * std::abs(least_);
  }

  double least_ = infinity;
  std::vector<Entry> entries_;
};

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
  // No caliper gets a full turn ahead of the base.
  const auto vertex = [&](std::size_t i) {
    return hull[i < n ? i : i < 2 * n ? i - n : i - 2 * n];
  };
  const auto side = [&](std::size_t i) { return vertex(i + 1) - vertex(i); };
  LongestChords longest;
  SmallestRectangles smallest;
  const auto offer_chord = [&](std::size_t i, std::size_t j) {
    longest.offer(vertex(j) - vertex(i));
  };
  // Calipers advance by the directions of sides: heights would stall on nearly flat runs.
  std::size_t right = 0;
  std::size_t top = 0;
  std::size_t left = 0;
  for (std::size_t i = 0; i < n; ++i) {
    const Point base = side(i);
    const std::size_t last = i + n;
    for (right = std::max(right, i + 1); right < last && dot(base, side(right)) > 0;) ++right;
    for (top = std::max(top, right);
         top < last && dot(base, side(top)) <= 0 && cross(base, side(top)) > 0; ++top) {
      offer_chord(i, top);
    }
    for (left = std::max(left, top); left < last && dot(base, side(left)) < 0;) ++left;
    offer_chord(i, top);
    offer_chord(i + 1, top);
    offer_chord(i, top + 1);
    offer_chord(right, left);
    const Point along = unit(base);
    smallest.offer(dot(along, vertex(right) - vertex(left)), cross(along, vertex(top) - vertex(i)),
                   along);
  }
  Calipers result = {longest.diameter(), {}};
  for (const std::vector<Point>& directions : {longest.ties(), smallest.ties()}) {
    for (const Point along : directions) result.rectangles.push_back(enclose(hull, along));
  }
  return result;
}

}  // namespace cdcp::detail
