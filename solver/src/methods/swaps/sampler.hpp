// Makes a problem finite at a given radius: candidates for the ground, and witnesses
// for the region. Every candidate is on the ground and every witness in the region.
//
// Allowed points that are thinned out link up exactly as all of them would. Continuous ground is
// sampled near the region, along its edges, and on the way from one piece to the next.
#pragma once

#include <span>
#include <vector>

#include "geometry/straits.hpp"
#include "problem/problem.hpp"

namespace cdcp::detail {

struct Focus {
  std::vector<Point> places = {};
  double reach = 0;  // from them; 0 for all of the region
};

class Sampler {
 public:
  // More effort, up to 1, samples continuous ground more finely.
  // If `is_taut`, a whole number of steps of its lattice make a link.
  Sampler(const Problem& problem, double effort, bool is_taut = false);

  // Both throw InputError if the radius is so small that the samples would not fit in memory.
  [[nodiscard]] std::vector<Point> candidates(double radius) const;
  [[nodiscard]] std::vector<Point> witnesses(double radius) const;

  // A small share takes few disks, and then only the ground round a few places is worth sampling.
  // The focus is on all of the region unless that dwarfs the disks round these centers.
  [[nodiscard]] Focus focus_on(std::vector<Point> centers, double radius) const;

  [[nodiscard]] std::vector<Point> candidates_near(const Focus& focus, double radius) const;
  [[nodiscard]] std::vector<Point> witnesses_near(const Focus& focus, double spacing) const;

  // Where the narrowest gap between two groups of sites is too wide for a link, another may still
  // narrow to one. Returns the ends of those that do. `sites` are the fixed centers, then
  // candidates.
  [[nodiscard]] std::vector<Point> other_crossings(std::span<const Point> sites,
                                                   double radius) const;

 private:
  [[nodiscard]] double disks_of(double radius) const;
  [[nodiscard]] double site_spacing(double radius) const;
  [[nodiscard]] Strait narrowed(Point from, Point to, bool from_is_fixed) const;
  [[nodiscard]] double spacing(double radius, double coarsest) const;
  [[nodiscard]] std::vector<Point> lattice_near_region(double spacing, double margin) const;
  [[nodiscard]] std::vector<Point> thinned_points(double spacing, double link) const;
  void add_edges(double spacing, double margin, std::vector<Point>& samples) const;
  bool add_bridges(double spacing, double link, std::vector<Point>& samples) const;

  Problem problem_;
  Ground ground_;
  bool is_taut_;
  double wanted_;                // samples
  double length_ = 0;            // of the region's outline
  double edge_length_ = 0;       // of the ground
  std::vector<Point> points_;    // those of the ground that stand alone
  std::vector<Strait> straits_;  // between them, if they are too many to keep
};

}  // namespace cdcp::detail
