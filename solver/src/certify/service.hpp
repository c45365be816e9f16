// What centers give a demand: how far each place is from the last of the sites that it needs, and
// what weight they cover at any radius. Points have true lengths, and areas and lines the plane's.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "certify/gaps.hpp"
#include "certify/weighing.hpp"

namespace cdcp::detail {

// The metric by which a problem's cover is judged.
Metric cover_metric(const Problem& problem);

class Service {
 public:
  // Gaps are kept if they are wider than `floor`. The weighing must outlive it.
  Service(const Problem& problem, const Weighing& weighing, std::span<const Point> centers,
          double floor = infinity, std::optional<Box> window = std::nullopt);

  // Its distance is infinite if there are too few centers.
  [[nodiscard]] const Gap& widest() const { return widest_; }
  [[nodiscard]] const std::vector<Gap>& gaps() const { return gaps_; }

  // Adds to the load of each place's nearest center, if `loads` is not empty.
  [[nodiscard]] double covered(double radius, std::span<double> loads = {}) const;
  // It is 1 only if there is no gap.
  [[nodiscard]] double share(double radius) const;
  // The least radius that meets the problem's share, but for rounding.
  [[nodiscard]] double needed_radius() const;
  [[nodiscard]] bool meets(double radius) const;

  struct Served {
    std::uint32_t nearest;
    double to_nearest;
    double to_last;
  };
  // For each of the weighing's points.
  [[nodiscard]] const std::vector<Served>& points() const { return points_; }

 private:
  struct Piece {
    Patchwork within;
    std::uint32_t nearest;
    Point last;
  };
  void see(const Gap& gap);
  void serve_points(const Problem& problem, std::span<const Point> centers);

  const Weighing& weighing_;
  double share_;
  double floor_;
  Gap widest_;
  std::vector<Gap> gaps_;
  std::vector<Served> points_;
  std::vector<Piece> pieces_;
};

// Whether the weight counts as that share of the total.
inline bool reaches_share(double weight, double share, const Weighing& weighing) {
  return weight >= (share - (weighing.region.sides.empty() ? 1e-12 : 1e-10)) * weighing.total;
}

}  // namespace cdcp::detail
