#include "job/hints.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "geometry/vec.hpp"
#include "gis/systems.hpp"
#include "job/files.hpp"
#include "job/placing.hpp"

namespace cdcp::job {
namespace {

// Spreadsheets round to so many decimals, or to so many significant digits.
double last_digit_along(const Ring& points, double Point::*axis) {
  constexpr int all_digits = 16;
  int finest = 0;
  int most_digits = 1;
  int largest = -400;
  for (const Point& point : points) {
    if (point.*axis == 0) continue;
    std::array<char, 32> text = {};
    char* end = std::to_chars(text.data(), text.data() + text.size() - 1, std::abs(point.*axis),
                              std::chars_format::scientific)
                    .ptr;
    const char* mark = std::find(text.data(), end, 'e');
    const int exponent = std::atoi(mark + 1);
    const int digits = std::max(1, static_cast<int>(mark - text.data()) - 1);
    if (digits >= all_digits) return 0;
    finest = std::min(finest, exponent - digits + 1);
    most_digits = std::max(most_digits, digits);
    largest = std::max(largest, exponent);
  }
  return std::pow(10, std::min(0, std::max(finest, largest - most_digits + 1)));
}

// Some radios blur a position, and so send one a little off (0, 0).
bool has_no_fix(Point point, Crs crs) {
  return std::max(std::abs(point.x), std::abs(point.y)) <= (crs == Crs::lonlat ? 0.5 : 0);
}

void note_no_fix(std::size_t count, const std::string& path, Notes& notes) {
  if (count == 0) return;
  notes.push_back(
      about(path, fmt::format("points at (0, 0), far from the region, may be receivers with no "
                              "fix; remove them or leave their position empty: {}",
                              count)));
}

}  // namespace

void hint_at_points_with_no_fix(const Shapes& region, const Job& job, Notes& notes) {
  Ring rest;
  std::size_t count = 0;
  const auto see = [&](Point p) { has_no_fix(p, job.crs) ? void(++count) : rest.push_back(p); };
  std::for_each(region.points.begin(), region.points.end(), see);
  for (const NamedLine& line : region.lines)
    std::for_each(line.points.begin(), line.points.end(), see);
  if (count == 0 || rest.size() < 2) return;
  const Box box = detail::box_of(rest);
  if (detail::distance2_to_box({}, box) > detail::square(3 * detail::extent(box)))
    note_no_fix(count, job.path, notes);
}

void hint_at_far_points(const Ring& written, const Ring& placed, const gis::Space& from,
                        const gis::Space& to, const std::string& path, const Job& job,
                        Notes& notes) {
  if (placed.empty()) return;
  const Box box = box_of(job.parts);
  const double size = std::max(box.max.x - box.min.x, box.max.y - box.min.y);
  const auto is_near = [&](Point point) {
    double east = point.x - (box.min.x + box.max.x) / 2;
    if (job.crs == Crs::lonlat) east = std::remainder(east, 360);
    return std::hypot(east, point.y - (box.min.y + box.max.y) / 2) <= 3 * size;
  };
  const auto would_be_near = [&](Point point) {
    try {
      Shapes moved = {.points = {point}};
      gis::reproject(moved, from, to);
      return is_near(moved.points[0]);
    } catch (const InputError&) {
      return false;
    }
  };
  std::size_t at_zero = 0;
  std::optional<Point> far;
  for (std::size_t i = 0; i < placed.size(); ++i) {
    if (is_near(placed[i])) continue;
    if (has_no_fix(written[i], from.crs)) {
      ++at_zero;
    } else if (!far) {
      far = written[i];
    }
  }
  note_no_fix(at_zero, path, notes);
  if (!far) return;
  std::string_view cause;
  if (from.crs == Crs::planar && !to.system.empty() && gis::looks_like_degrees({*far, *far})) {
    return notes.push_back(about(
        path,
        fmt::format(
            "({}, {}) is far from the region, and looks like degrees; if it is, use {},crs=lonlat",
            far->x, far->y, shell_word(path))));
  }
  if (would_be_near({far->y, far->x})) {
    cause = from.crs == Crs::lonlat
                ? "its coordinates swapped; head the columns lat and lon as they are, or use --crs "
                  "latlon"
                : "its coordinates swapped; head the columns x and y as they are";
  } else if (from.crs == Crs::lonlat &&
             (would_be_near({-far->x, far->y}) || would_be_near({far->x, -far->y}) ||
              would_be_near({-far->x, -far->y}))) {
    cause = "another sign; west and south are negative";
  }
  if (cause.empty()) return;
  notes.push_back(
      about(path, fmt::format("({}, {}) is far from the region, but would be near it with {}",
                              far->x, far->y, cause)));
}

Point rounding_of(const Ring& points, double last_digit) {
  const Point digit = {last_digit_along(points, &Point::x), last_digit_along(points, &Point::y)};
  const double finest = std::min(digit.x, digit.y);
  if (last_digit > 0 && std::abs(last_digit - finest) > 1e-6 * last_digit)
    return {last_digit / 2, last_digit / 2};
  return {digit.x / 2, digit.y / 2};
}

}  // namespace cdcp::job
