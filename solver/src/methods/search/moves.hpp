// Where descents begin: fresh layouts, and changes to good ones. Lengths are in the search's units.
// Each gives exactly k centers, which need not be in the region: the descent draws them in.
#pragma once

#include "geometry/simplify.hpp"
#include "methods/placement.hpp"
#include "methods/search/descent.hpp"
#include "methods/search/random.hpp"

namespace cdcp::detail {

// Takes a regular layout off its ties and saddles.
void jiggle(std::span<Point> centers, Random& random);

// A center with little to do, as the least strained of a few among the first `count`.
std::size_t idle_center(const Candidate& layout, std::size_t count, Random& random);

// Near a corner or a link that is strained, as the worst of a few. There must be one.
Point strained_place(const Candidate& layout, Random& random);

// Relocates a disk or shakes a cluster, within the layout's own ground. It must be strained.
std::vector<Point> hop_nearby(const Candidate& from, Random& random);

class Moves {
 public:
  // `unit` is the search's unit of length, in the local frame.
  Moves(const Problem& problem, const Terrain& terrain, double unit);

  // A strip pattern that makes way for the fixed centers, or their own chains continued, or for
  // small K perhaps random points. `radius` is the best so far. Adds its cost to `work`.
  [[nodiscard]] std::vector<Point> start(double radius, Random& random, double& work) const;

  // Relocates a disk, shakes a cluster, shakes all, or makes a relay of a disk.
  [[nodiscard]] std::vector<Point> hop(const Candidate& from, Random& random) const;

 private:
  [[nodiscard]] std::vector<Point> pattern_start(Random& random, double& work) const;
  [[nodiscard]] std::vector<Point> chained_start(double radius, Random& random, double& work) const;
  bool make_relay(std::span<Point> centers, Random& random) const;
  [[nodiscard]] Point random_place(Random& random) const;
  [[nodiscard]] std::vector<Point> random_lattice(Random& random) const;
  [[nodiscard]] Point tight_place(const Candidate& layout, Random& random) const;
  void relocate(const Candidate& from, std::span<Point> centers, Random& random) const;
  void shake_cluster(const Candidate& from, std::span<Point> centers, Random& random) const;
  void thin(std::vector<Point>& centers, Random& random) const;

  Problem problem_;
  Problem pattern_;  // with a disk for each fixed center too
  const Terrain& terrain_;
  double unit_;
  Simplified outline_;
  std::vector<Point> directions_;
};

}  // namespace cdcp::detail
