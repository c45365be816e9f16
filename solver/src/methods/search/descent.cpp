#include "methods/search/descent.hpp"

#include <algorithm>

#include "methods/search/tuning.hpp"

namespace cdcp::detail {

using namespace tuning;

Descent::Descent(const Terrain& terrain, std::size_t k, double link_ratio, Run& run,
                 const Patch* patch)
    : stress_(terrain, k, link_ratio, patch),
      memory_(k + 1),
      run_(run),
      k_(k),
      radius_scale_(radius_stiffness / std::sqrt(static_cast<double>(k))),
      now_{std::vector<Point>(k + 1), std::vector<Point>(k + 1)},
      next_(now_),
      direction_(k + 1) {}

void Descent::evaluate(State& state, bool relink) {
  const double radius = state.at[k_].x * radius_scale_;
  const Stress::Reading reading = stress_.evaluate(std::span(state.at).first(k_), radius, relink,
                                                   std::span(state.gradient).first(k_));
  state.gradient[k_].x = holds_radius_ ? 0 : (force_ - reading.pull) * radius_scale_;
  state.value = radius + reading.penalty / force_;
  // At a minimum the pull equals the force. Dividing by it also serves on the way there.
  state.estimate =
      radius + (reading.pull > 0 ? 2 * reading.penalty / reading.pull : reading.penalty);
  state.estimate = std::max(state.estimate, state.value);
}

// One step with a backtracking line search. False if it found no lower place.
bool Descent::step() {
  memory_.propose(now_.gradient, direction_);
  const auto slope_at = [&](const State& state) {
    double sum = 0;
    for (std::size_t i = 0; i <= k_; ++i) sum += dot(direction_[i], state.gradient[i]);
    return sum / force_;
  };
  const double slope = slope_at(now_);
  double longest2 = square(direction_[k_].x * radius_scale_);
  for (std::size_t i = 0; i < k_; ++i) longest2 = std::max(longest2, norm2(direction_[i]));
  if (!(slope < 0)) return false;
  double length = std::min(1.0, max_step / std::sqrt(longest2));
  for (int attempt = 0; attempt < max_backtracks; ++attempt) {
    for (std::size_t i = 0; i <= k_; ++i) next_.at[i] = now_.at[i] + length * direction_[i];
    evaluate(next_, false);
    const double rise = next_.value - now_.value;
    // The objective jumps where a corner appears or vanishes, so a step that has not overshot by
    // its slope is taken as well.
    if (rise <= armijo * length * slope || (rise < infinity && slope_at(next_) < -slope / 2)) {
      memory_.remember(now_.at, next_.at, now_.gradient, next_.gradient);
      std::swap(now_, next_);
      return true;
    }
    // To the minimum of the parabola through what is known.
    length *=
        std::clamp(-slope * length / (2 * (rise - slope * length)), backtrack.low, backtrack.high);
  }
  return false;
}

// Some steps with one spanning tree, and then the choice of the next.
void Descent::round(int steps) {
  for (int i = 0; i < steps; ++i) {
    if (step()) continue;
    if (memory_.is_empty()) break;
    memory_.forget();
  }
  evaluate(now_, true);
}

// At one pressure. False if it had to stop, or the basin is not worth going on with.
bool Descent::minimise(const Schedule& schedule, double work_limit) {
  const double pressure = force_ / static_cast<double>(k_);
  const double enough = idle_gain * pressure / square(schedule.patience);
  memory_.forget();
  evaluate(now_, true);
  double best = now_.value;
  for (int idle = 0; now_.value < infinity;) {
    round(steps_per_round);
    if (work() > work_limit) return false;
    if (work() > next_poll_) {
      next_poll_ = work() + poll_interval;
      if (run_.must_stop()) return false;
    }
    const double gain = best - now_.value;
    best = std::min(best, now_.value);
    if (now_.value - rounds_of_hope * std::abs(gain) > schedule.give_up_above) return false;
    idle = gain > enough ? 0 : idle + 1;
    if (idle >= schedule.patience)
      return (now_.value + 3 * now_.estimate) / 4 <= schedule.give_up_above;
  }
  return false;
}

void Descent::begin(const Candidate& candidate) {
  stress_.forget();
  memory_.forget();
  std::copy(candidate.centers.begin(), candidate.centers.end(), now_.at.begin());
  now_.at[k_] = {candidate.radius / radius_scale_, 0};
}

void Descent::end(Candidate& candidate) const {
  std::copy(now_.at.begin(), now_.at.end() - 1, candidate.centers.begin());
  candidate.violations = stress_.violations();
}

void Descent::descend(Candidate& candidate, const Schedule& schedule, double work_limit) {
  holds_radius_ = false;
  begin(candidate);
  for (double pressure = schedule.first_pressure;; pressure /= pressure_drop) {
    force_ = std::max(pressure, schedule.last_pressure) * static_cast<double>(k_);
    if (!minimise(schedule, work_limit) || pressure <= schedule.last_pressure) break;
  }
  end(candidate);
  candidate.radius = now_.estimate;
}

double Descent::relax(Candidate& candidate, double enough, double give_up_above) {
  holds_radius_ = true;
  force_ = 1;
  begin(candidate);
  evaluate(now_, true);
  const auto penalty = [&] { return now_.value - radius(); };
  for (int i = 0; i < max_window_rounds && penalty() > enough && penalty() < infinity; ++i) {
    const double before = penalty();
    round(window_round);
    const double gain = before - penalty();
    if (gain < enough || penalty() - window_hope * gain > give_up_above) break;
  }
  end(candidate);
  return penalty();
}

}  // namespace cdcp::detail
