// Few new centers that meet the demand at one radius. The search works on witnesses, and the exact
// measure of each layout that it finds either passes that layout or corrects the witnesses.
#pragma once

#include <functional>
#include <optional>

#include "methods/anneal/incidence.hpp"
#include "methods/anneal/supply.hpp"
#include "methods/placement.hpp"
#include "methods/run.hpp"
#include "methods/search/random.hpp"

namespace cdcp::detail {

// The sites of the supply that are kept, or with `all` every one.
Incidence::Sites sites_of(const Problem& problem, const Supply& supply, bool all);

// The work that an effort pays for.
double annealing_work(const Incidence& model, double effort);

// The heat at a fraction of a run that has so many steps for each center.
double heat_at(double fraction, double steps_per_center);

// What these centers cover at the radius, with the fixed ones that they can use. Its radius is
// infinite if they break the rule.
struct Served {
  Placement layout;
  double weight = 0;
  bool meets = false;
  std::vector<Gap> gaps = {};
};
Served serve(const Problem& problem, const Weighing& weighing, double radius,
             std::vector<Point> centers);

class Covering {
 public:
  // The supply must suffice. All the arguments must outlive this.
  Covering(const Problem& problem, const Weighing& weighing, double radius, const Supply& supply);

  // Greedily, and with the seeds where they are of use.
  void start(std::span<const Point> seeds, double effort);
  // Anneals towards `enough` centers, for about so much work. Calls found() for each better layout.
  void reduce(std::size_t enough, double work, Random random, Run& run,
              const std::function<void(double)>& found = nullptr);

  // Sets the layout aside, and starts from a part of it, until the better of the two is kept.
  void rebuild(double effort, Random random);
  void keep_the_better();

  [[nodiscard]] const Placement& best() const { return best_; }
  [[nodiscard]] const Incidence& model() const { return model_; }
  [[nodiscard]] double work() const { return work_; }

 private:
  [[nodiscard]] Witnesses first_witnesses();
  enum class Outcome { passed, corrected, stuck };
  Outcome check(std::span<const Incidence::Node> chosen, double lacking);
  bool add_gaps(std::vector<Gap> gaps, double weight);

  const Problem& problem_;
  const Weighing& weighing_;
  double radius_;
  const Supply& supply_;
  double spare_;    // the weight in reach that need not be covered
  bool is_whole_;   // whether that is none
  double allowed_;  // the same, as the witnesses have it
  bool is_exact_ = false;
  bool has_rims_ = false;
  Incidence model_;
  std::vector<Incidence::Node> chosen_;
  Placement best_;
  std::optional<std::pair<Placement, std::vector<Incidence::Node>>> set_aside_;
  double work_ = 0;
};

}  // namespace cdcp::detail
