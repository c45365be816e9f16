// Which points one disk can hold, when its center must stand where a problem allows.
//
// The centers from which a disk holds a set of points make a convex cell. Either that cell meets an
// edge of the ground, or its corners are all on the ground. So it is enough to sweep along each
// edge and round each point.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "problem/problem.hpp"

namespace cdcp::detail {

// Points, indexed for boxes about `height` high.
class PointRows {
 public:
  PointRows(std::span<const Point> points, double height);

  // Calls visit(index, point) for at least the points in the box.
  template <class Visit>
  void query(const Box& box, Visit visit) const {
    const double last = row_of(box.max.y);
    for (auto at = first_from(row_of(box.min.y), box.min.x); at != end() && at->row <= last;) {
      if (at->point.x < box.min.x) {
        at = first_from(at->row, box.min.x);
      } else if (at->point.x > box.max.x) {
        at = first_from(std::max(at->row + 1, std::nextafter(at->row, infinity)), box.min.x);
      } else {
        visit(at->index, at->point);
        ++at;
      }
    }
  }

 private:
  struct Entry {
    double row;
    Point point;
    std::uint32_t index;
  };
  [[nodiscard]] double row_of(double y) const { return std::floor(y / height_); }
  [[nodiscard]] const Entry* end() const { return entries_.data() + entries_.size(); }
  [[nodiscard]] const Entry* first_from(double row, double x) const;

  double height_;
  std::vector<Entry> entries_;
};

// Disks, each with the indices of the points in it.
struct DiskFamily {
  std::vector<Point> centers;
  std::vector<std::uint32_t> members;
  std::vector<std::uint32_t> starts = {0};

  [[nodiscard]] std::size_t size() const { return centers.size(); }
  [[nodiscard]] std::span<const std::uint32_t> operator[](std::size_t disk) const {
    return std::span(members).subspan(starts[disk], starts[disk + 1] - starts[disk]);
  }
};

class DiskSweep {
 public:
  // Rounding is paid for by sweeping with disks that are larger by up to this share.
  static constexpr double margin = 2e-6;
  // The least radius, in the local frame, at which that is enough.
  static constexpr double least_radius = 1e-6;

  // If the ground has more than `most_edges` edges, centers are let stand anywhere.
  // Past `most_work`, a sweep throws TooCostly.
  DiskSweep(const Problem& problem, std::size_t most_edges, double most_work = infinity);

  // No disk holds more weight, even if each point moves by a few roundings.
  [[nodiscard]] std::uint64_t heaviest(std::span<const Point> points,
                                       std::span<const std::uint64_t> weights, double radius);

  // The disks to which no point can be added. Ties may hide one, so this proves nothing.
  [[nodiscard]] DiskFamily full_disks(std::span<const Point> points, double radius);

  // So far, in steps of about a nanosecond.
  [[nodiscard]] double work() const { return work_; }

 private:
  struct Event {
    double at;
    std::uint32_t point;
    bool enters;
  };

  [[nodiscard]] bool is_inside(Point center);
  void sort_events();
  template <class Visit>
  void round_points(std::span<const Point> points, std::span<const std::uint64_t> keys,
                    const PointRows& rows, double radius, Visit visit);
  template <class Visit>
  void along_edges(std::span<const std::uint64_t> keys, const PointRows& rows, double radius,
                   Visit visit);

  Ground ground_;
  double most_work_;
  bool anywhere_ = true;
  std::span<const SideTree::Side> edges_;
  std::vector<Event> events_;
  double work_ = 0;
};

}  // namespace cdcp::detail
