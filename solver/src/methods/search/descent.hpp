// Takes a layout down to a local minimum of its radius, by minimising Stress at falling pressures.
// A descent is deterministic. If the centers cannot be triangulated, as when two coincide, the
// radius comes back infinite.
#pragma once

#include <vector>

#include "methods/run.hpp"
#include "methods/search/lbfgs.hpp"
#include "methods/search/stress.hpp"

namespace cdcp::detail {

struct Candidate {
  std::vector<Point> centers;
  double radius = infinity;  // an estimate, from just below, of what its basin reaches
  std::vector<Violation> violations = {};  // at the last pressure: where it is tight
};

struct Schedule {
  double first_pressure;
  double last_pressure;
  double patience;  // 1 for ranking basins; more converges further
  double give_up_above = infinity;
};

class Descent {
 public:
  Descent(const Terrain& terrain, std::size_t k, double link_ratio, Run& run,
          const Patch* patch = nullptr);

  // `candidate.radius` is where r starts. Stops early once work() passes `work_limit`.
  void descend(Candidate& candidate, const Schedule& schedule, double work_limit);

  // Holds r at `candidate.radius`, and returns the penalty. Stops once a round gains less than
  // `enough`, or leaves no hope of getting below `give_up_above`.
  double relax(Candidate& candidate, double enough, double give_up_above);

  [[nodiscard]] double work() const { return stress_.work(); }
  // Where the last descent ended. Under pressure, r is less than the layout needs.
  [[nodiscard]] double radius() const { return now_.at[k_].x * radius_scale_; }
  [[nodiscard]] const Stress& stress() const { return stress_; }

 private:
  // The centers, and r as the x of one more point, scaled to be about as stiff as they are.
  struct State {
    std::vector<Point> at;
    std::vector<Point> gradient;
    double value = 0;     // the objective / (pressure × K), which is a radius
    double estimate = 0;  // the same, extrapolated to no pressure
  };

  void evaluate(State& state, bool relink);
  void begin(const Candidate& candidate);
  void end(Candidate& candidate) const;
  bool step();
  void round(int steps);
  bool minimise(const Schedule& schedule, double work_limit);

  Stress stress_;
  Lbfgs memory_;
  Run& run_;
  std::size_t k_;
  double radius_scale_;
  double force_ = 0;  // pressure × K
  bool holds_radius_ = false;
  double next_poll_ = 0;
  State now_;
  State next_;
  std::vector<Point> direction_;
};

}  // namespace cdcp::detail
