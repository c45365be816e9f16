// Neighbour queries. Boost.Geometry is slow to compile, so it stays behind these two classes.
#pragma once

#include <memory>

#include "plane.hpp"

namespace cdcp::oracle {

class PointIndex {
 public:
  explicit PointIndex(const std::vector<Vec>& points);
  ~PointIndex();

  // There must be a point.
  [[nodiscard]] Vec nearest(Vec to) const;
  // Replaces `found` by the indices of the points at most `reach` away.
  void within(Vec of, Real reach, std::vector<std::size_t>& found) const;

 private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
};

struct Side {
  Vec from;
  Vec to;
  std::size_t part;
  std::size_t ring;  // 0 is the outer one
};

// Every side of every ring, in order. A ring of one vertex has one side, of no length.
std::vector<Side> sides_of(const Parts& region);

Real distance(const Side& side, Vec point);

class RegionIndex {
 public:
  explicit RegionIndex(std::vector<Side> sides);
  ~RegionIndex();

  [[nodiscard]] const std::vector<Side>& sides() const { return sides_; }
  [[nodiscard]] Vec low() const { return low_; }
  [[nodiscard]] Vec high() const { return high_; }

  // Within rounding of a side, the answer may be either.
  [[nodiscard]] bool encloses(Vec point) const;
  [[nodiscard]] bool has_side_within(Vec point, Real reach) const;

 private:
  struct Tree;
  std::vector<Side> sides_;
  Vec low_;
  Vec high_;
  std::unique_ptr<Tree> tree_;
};

}  // namespace cdcp::oracle
