// A constrained problem at one radius, as set covering. It starts with few witnesses, and adds each
// gap that an exact check finds, so what it returns covers the whole region and obeys the link
// rule.
#pragma once

#include <optional>
#include <vector>

#include "methods/placement.hpp"
#include "methods/siting/sampler.hpp"
#include "methods/siting/swap_search.hpp"

namespace cdcp::detail {

class SetCover {
 public:
  // Starts from the centers `seeds`, which must be on the ground. `gaps` holds the witnesses that
  // were found at other radii, and gains those that are found here. It and `sampler` must
  // outlive this.
  SetCover(const Problem& problem, const Sampler& sampler, double radius,
           const std::vector<Point>& seeds, std::vector<Point>& gaps);
  SetCover(const SetCover&) = delete;
  SetCover& operator=(const SetCover&) = delete;

  // With however many new centers it takes. None if there is an obstacle().
  std::optional<Placement> any_cover();
  // At most k new centers. None if there is an obstacle(), or if work() passed the limit first.
  std::optional<Placement> cover_with(std::size_t k, double work_limit, Random& random, Run& run);

  // A place that no number of the candidates serves.
  struct Obstacle {
    Point place;
    std::size_t networks;  // that would serve every place so far; 0 if no number would
  };
  [[nodiscard]] const std::optional<Obstacle>& obstacle() const { return obstacle_; }

  // In list entries read.
  [[nodiscard]] double work() const { return work_ + (search_ ? search_->work() : 0); }

 private:
  using Site = SwapSearch::Site;

  void build(const std::vector<Point>& seeds);
  [[nodiscard]] std::vector<Site> coverers(Point witness) const;
  double choose_networks(const std::vector<std::vector<Site>>& lists);
  [[nodiscard]] Placement chosen_layout() const;
  bool add_gaps();

  Problem problem_;
  const Sampler& sampler_;
  double radius_;
  std::vector<Point>& gaps_;
  std::vector<Point> candidates_;
  std::vector<Point> witnesses_;
  std::vector<Point> sites_;  // the fixed centers, then the candidates
  std::optional<PointGrid> grid_;
  std::vector<bool> is_usable_;
  std::optional<SwapSearch> search_;
  std::optional<Obstacle> obstacle_;
  double work_ = 0;
};

}  // namespace cdcp::detail
