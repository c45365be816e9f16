// Radii that no layout can beat, in the local frame. docs/methods.md has the proofs.
//
// Each bound declares the problems that it holds for, and is rounded down. A bound that is too low
// only weakens a proof; one that is too high is a false proof.
#pragma once

#include <string_view>

#include "certify/remoteness.hpp"
#include "problem/problem.hpp"

namespace cdcp::detail {

struct LowerBound {
  double radius = 0;
  std::string_view name = {};  // of the argument that proves it
  double widening = 0;         // if that is the widened area
};

// The best of the bounds that need no preparing, in the plane.
LowerBound lower_bound(const Problem& problem);

// All the bounds that need no search, for any number of new centers. None grows with k, nor with
// one more existing site. For k = 0 there must be such a site. One thread at a time may use it.
class Bounds {
 public:
  // Does not look at problem.k.
  explicit Bounds(const Problem& problem);
  Bounds(const Bounds&) = delete;
  Bounds& operator=(const Bounds&) = delete;

  // With each place among the fixed centers once, unless repeats help.
  [[nodiscard]] const Problem& problem() const { return problem_; }

  [[nodiscard]] LowerBound at(std::size_t k) { return on_surface(in_plane(k), k); }
  [[nodiscard]] LowerBound in_plane(std::size_t k);
  // In the plane, by at least the bound of that name. `widening` is the δ of a widened area, in the
  // user's unit.
  [[nodiscard]] LowerBound named(std::string_view name, std::size_t k, double widening);
  // As if links did not matter.
  [[nodiscard]] LowerBound unlinked(std::size_t k);

  // What a bound in the plane proves of true lengths.
  [[nodiscard]] LowerBound on_surface(LowerBound bound, std::size_t k);
  // A layout of this true radius has one of at most so much in the plane.
  [[nodiscard]] double plane_radius(double radius, std::size_t k) const;

 private:
  [[nodiscard]] std::size_t repeats() const { return problem_.fixed.size() - places_.fixed.size(); }

  std::vector<Point> fixed_;
  Problem places_;  // a second site at a place may close a loop, but covers nothing new
  Problem problem_;
  Remoteness remoteness_;
  std::optional<double> least_area_;
};

// Whether Bounds has one of that name.
bool is_quick_bound(std::string_view name);

// As Bounds::plane_radius(), for problem.k new centers.
double plane_radius(const Problem& problem, double radius);

// What the disks can cover as often as is needed, at a radius of 1.
double most_area(const Problem& problem);

// What the straits need, whatever the number of disks; 0 if that argument does not hold.
double strait_bound(const Problem& problem);

// The center in the region that needs the least radius alone, and bounds on that radius.
EnclosingCircle best_single_disk(const Shape& shape);

}  // namespace cdcp::detail
