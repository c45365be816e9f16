// What a length is. All work is done in a plane that never understates one, and a Surface says how
// that plane stands to the user's coordinates. This class is the plane itself.
#pragma once

#include <span>
#include <vector>

#include "cdcp/error.hpp"
#include "cdcp/siting.hpp"
#include "cdcp/verify.hpp"
#include "geometry/vec.hpp"

namespace cdcp::detail {

class Surface {
 public:
  explicit Surface(const Region& plane) : plane_(plane) {}
  Surface(const Surface&) = delete;
  Surface& operator=(const Surface&) = delete;
  virtual ~Surface() = default;

  // What to cover.
  [[nodiscard]] const Region& plane() const { return plane_; }
  [[nodiscard]] virtual bool is_plane() const { return true; }
  [[nodiscard]] virtual Point to_plane(Point p) const { return p; }
  [[nodiscard]] virtual Point from_plane(Point p) const { return p; }

  // Points to cover, as they were given, where the plane does not keep their digits.
  [[nodiscard]] virtual std::span<const Point> given_points() const { return {}; }
  // A fault that was found in the plane, with its place in the user's coordinates.
  [[nodiscard]] virtual InputError placed(const InputError& error) const { return error; }

  struct Traced {
    double reach = 0;       // of the region and the siting, from the origin
    double side_error = 0;  // of the siting's own sides
  };
  // Brings a siting into the plane.
  virtual Traced trace(Siting& /*siting*/) const { return {}; }

  // Between two points in the user's coordinates.
  [[nodiscard]] virtual double length(Point a, Point b) const {
    // hypot() is slow, and only needed where squares overflow or underflow.
    const double length2 = norm2(a - b);
    return length2 > 1e-280 ? std::sqrt(length2) : world_distance(a, b);
  }
  // The tolerance of every promise.
  [[nodiscard]] virtual double slack(double radius) const { return plane_.slack(radius); }
  // How far the sides of plane() stray from the true ones, and what a conversion adds to that.
  [[nodiscard]] virtual double side_error() const { return 0; }
  [[nodiscard]] virtual double noise() const { return 0; }
  [[nodiscard]] virtual bool has_geodesic_sides() const { return true; }
  // The most that the plane overstates a length within so far of its origin, as a factor.
  [[nodiscard]] virtual double scale_within(double /*reach*/) const { return 1; }
  // No more than the true area, on a surface where no disk is larger than in the plane.
  [[nodiscard]] virtual double least_area() const { return 0; }

  // Takes cover_radius, worst_gap and any links as they were measured in the plane, and makes them
  // true. worst_gap stays a point of the plane. `scale` holds for all the centers.
  virtual void correct(std::span<const Point> /*centers*/, double /*scale*/,
                       Verdict& /*verdict*/) const {}

 private:
  Region plane_;
};

}  // namespace cdcp::detail
