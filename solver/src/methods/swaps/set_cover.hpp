// A problem at one radius, as set covering. It starts with few witnesses, and adds each
// gap that an exact check finds, so what it returns covers the whole region and obeys the link
// rule.
#pragma once

#include <optional>
#include <vector>

#include "methods/placement.hpp"
#include "methods/swaps/exhaustive.hpp"
#include "methods/swaps/sampler.hpp"
#include "methods/swaps/swap_search.hpp"

namespace cdcp::detail {

class SetCover {
 public:
  // No layout has over problem.k new centers.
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
  using Node = Discrete::Node;

  void build(const std::vector<Point>& seeds);
  Lists list_coverers();
  void choose_components(const Lists& lists);
  void add_witness(std::vector<Node> coverers);
  bool add_gaps(std::span<const Node> chosen);

  Problem problem_;
  const Sampler& sampler_;
  double radius_;
  std::vector<Point>& gaps_;
  std::vector<Point> candidates_;
  std::vector<Point> witnesses_;
  std::optional<Discrete> model_;
  std::vector<bool> is_usable_;  // by the swaps, which keep to one choice of components
  std::optional<SwapSearch> search_;
  std::optional<Exhaustive> trials_;
  std::optional<Obstacle> obstacle_;
  std::size_t grazed_ = 0;  // gaps that the ground only just reaches
  double work_ = 0;
};

}  // namespace cdcp::detail
