#include "geometry/calipers.hpp"

#include <algorithm>

namespace cdcp::detail {
namespace {

constexpr double tie = 1e-6;  // well above the rounding of a plot in map coordinates
constexpr std::size_t max_ties = 8;

// The directions with the lowest scores.
class Shortlist {
 public:
  void offer(double score, Point towards) {
    if (entries_.size() == max_ties && score >= entries_.back().score) return;
    const auto is_repeat = [&](const Entry& e) {
      return e.towards == towards || e.towards == -1 * towards;
    };
    if (std::any_of(entries_.begin(), entries_.end(), is_repeat)) return;
    if (entries_.size() == max_ties) entries_.pop_back();
    const auto is_worse = [&](const Entry& e) { return e.score > score; };
    entries_.insert(std::find_if(entries_.begin(), entries_.end(), is_worse), {score, towards});
  }

  [[nodiscard]] double best() const { return entries_[0].score; }

  [[nodiscard]] std::vector<Point> ties() const {
    std::vector<Point> directions;
    for (const Entry& e : entries_) {
      if (e.score <= best() + tie * std::abs(best())) directions.push_back(unit(e.towards));
    }
    return directions;
  }

 private:
  struct Entry {
    double score;
    Point towards;
  };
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
  Shortlist longest;
  Shortlist smallest;
  const auto offer_chord = [&](std::size_t i, std::size_t j) {
    const Point chord = vertex(j) - vertex(i);
    longest.offer(-norm(chord), chord);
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
    const double length = dot(base, vertex(right) - vertex(left));
    const double height = cross(base, vertex(top) - vertex(i));
    smallest.offer(length * height / norm2(base), base);
  }
  Calipers result = {-longest.best(), {}};
  for (const Shortlist* list : {&longest, &smallest}) {
    for (const Point along : list->ties()) result.rectangles.push_back(enclose(hull, along));
  }
  return result;
}

}  // namespace cdcp::detail
