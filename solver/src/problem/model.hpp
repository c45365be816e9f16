// A problem as the user gave it: checked, brought into the local frame, and indexed. It never
// changes, and threads may share it.
#pragma once

#include <memory>
#include <vector>

#include "cdcp/prepared.hpp"
#include "problem/problem.hpp"

namespace cdcp::detail {

class Model {
 public:
  // Throws InputError for a bad coordinate or polygon, for no networks, and past the limits.
  Model(std::unique_ptr<const Surface> surface, Siting siting);

  static const Model& of(const PreparedProblem& prepared) { return *prepared.model_; }

  [[nodiscard]] const Surface& surface() const { return *surface_; }
  [[nodiscard]] const Siting& siting() const { return siting_; }
  [[nodiscard]] const Shape& shape() const { return Shape::of(framed_); }

  // It measures true lengths, which for the plane's own problem are the plane's.
  [[nodiscard]] Problem problem(std::size_t k, double link_ratio, unsigned threads) const;

  // Tells the problem that a proof is for from any other. It is never 0. A bound on the share is
  // for no share in particular.
  [[nodiscard]] std::uint64_t digest(double link_ratio, bool with_share) const;

  // Into the user's coordinates. A center on a point that was given gets its very digits.
  void to_user(std::span<Point> centers, unsigned threads) const;

 private:
  std::unique_ptr<const Surface> surface_;
  Siting siting_;
  Region framed_;  // only a single point needs another frame than its own
  Ground ground_;
  std::vector<Point> fixed_;
  std::vector<Point> allowed_points_;  // in the local frame
  Surface::Traced traced_;
};

}  // namespace cdcp::detail
