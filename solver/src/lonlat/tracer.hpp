// Replaces the sides of a lon/lat ring by chords in the projection, as few as a limit allows.
//
// No point of a side is farther than error() from its chords, and a side that two rings share gets
// the same points in both. An empty ring stays empty, and a side of no length adds no point.
#pragma once

#include <cstddef>

#include "cdcp/lonlat.hpp"

namespace cdcp::lonlat {

// Of the tolerance, chords may stray by this share, and joining contacts may add as much again.
inline constexpr double chord_share = 0.4;

// The degrees of longitude from a to b: as written up to 180, and otherwise the short way.
double eastward(Point a, Point b);

class Tracer {
 public:
  Tracer(Point middle, double limit, Sides sides) : middle_(middle), limit_(limit), sides_(sides) {}

  [[nodiscard]] Point middle() const { return middle_; }
  [[nodiscard]] Sides sides() const { return sides_; }
  [[nodiscard]] double error() const { return error_; }

  // Throws InputError once more than max_vertices have been added.
  Ring trace(const Ring& ring);

 private:
  struct End {
    Point lonlat, in_plane;
  };

  [[nodiscard]] End at(Point lonlat) const;
  void split_geodesic(const End& a, const End& b, Ring& out);
  void split_straight(const End& a, const End& b, Ring& out);
  void count_vertex();

  Point middle_;
  double limit_;
  Sides sides_;
  double error_ = 0;
  std::size_t added_ = 0;
};

}  // namespace cdcp::lonlat
