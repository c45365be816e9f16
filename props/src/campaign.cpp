#include "campaign.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <list>
#include <thread>

#include "shrink.hpp"
#include "worker.hpp"

namespace cdcp::props {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

struct Queue {
  std::atomic<std::size_t> next{0};
  std::atomic<bool> stop{false};
};

struct Desk {
  std::size_t current = 0;
  Tally tally;
};

void note_ratio(Tally& tally, double ratio, std::size_t index) {
  if (ratio > tally.worst_ratio || (ratio == tally.worst_ratio && index < tally.worst_index)) {
    tally.worst_ratio = ratio;
    tally.worst_index = index;
  }
}

void add(Tally& total, const Tally& part) {
  total.cases += part.cases;
  for (std::size_t i = 0; i < Tally::capacity; ++i) {
    total.checked[i] += part.checked[i];
    for (std::size_t d = 0; d < dimensions.size(); ++d) total.spread[d][i] += part.spread[d][i];
  }
  note_ratio(total, part.worst_ratio, part.worst_index);
  total.slowest = std::max(total.slowest, part.slowest);
}

// Takes cases off the queue until one fails.
Outcome work(const Subject& subject, const Plan& plan, Queue& queue, Desk& desk) {
  Tally& tally = desk.tally;
  while (!queue.stop && (desk.current = queue.next++) < plan.cases) {
    const Case input = nth_case(plan.seed, desk.current, subject.scope);
    ++tally.cases;
    const auto buckets = buckets_of(input);
    for (std::size_t d = 0; d < dimensions.size(); ++d) ++tally.spread[d].at(buckets[d]);
    const auto start = Clock::now();
    Outcome outcome = subject.evaluate(input, plan.timeout);
    for (const std::size_t property : outcome.checked) ++tally.checked.at(property);
    if (!outcome.faults.empty()) {
      queue.stop = true;
      return outcome;
    }
    tally.slowest = std::max(tally.slowest, seconds_since(start));
    if (outcome.ratio) note_ratio(tally, *outcome.ratio, desk.current);
  }
  return {};
}

void watch(std::list<Worker>& workers, Queue& queue, const Plan& plan, Clock::time_point start) {
  constexpr double seconds_between_reports = 5;
  double next_report = seconds_between_reports;
  for (bool running = true; running;) {
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
    running = false;
    for (Worker& worker : workers) {
      // A worker ends only when there is no more to do, or by a failure.
      if (worker.done()) queue.stop = true;
      running = running || !worker.done();
    }
    const double elapsed = seconds_since(start);
    if (plan.seconds && elapsed > *plan.seconds && queue.next > 0) queue.stop = true;
    if (elapsed > next_report) {
      fmt::print(stderr, "props: {} cases in {:.0f} s\n", std::min(queue.next.load(), plan.cases),
                 elapsed);
      next_report = std::max(elapsed + seconds_between_reports, 1.1 * elapsed);
    }
  }
}

bool breaks(const Outcome& outcome, std::string_view property) {
  return std::any_of(outcome.faults.begin(), outcome.faults.end(),
                     [&](const Fault& fault) { return fault.property == property; });
}

}  // namespace

Outcome evaluate_apart(const Subject& subject, const Case& input, double timeout) {
  return Worker([&] { return subject.evaluate(input, timeout); }).result();
}

Campaign run_campaign(const Subject& subject, const Plan& plan) {
  const auto start = Clock::now();
  const auto queue = make_shared_with_workers<Queue>();
  std::vector<std::shared_ptr<Desk>> desks;
  std::list<Worker> workers;
  for (unsigned job = 0; job < plan.jobs; ++job) {
    Desk& desk = *desks.emplace_back(make_shared_with_workers<Desk>());
    workers.emplace_back([&] { return work(subject, plan, *queue, desk); });
  }
  watch(workers, *queue, plan, start);

  Campaign run;
  auto desk = desks.begin();
  for (Worker& worker : workers) {
    const auto& [index, tally] = **desk++;
    add(run.tally, tally);
    Outcome outcome = worker.result();
    if (outcome.faults.empty() || (run.failure && run.failure_index < index)) continue;
    run.failure = Tried{nth_case(plan.seed, index, subject.scope), std::move(outcome)};
    run.failure_index = index;
  }
  run.seconds = seconds_since(start);
  if (run.tally.worst_ratio > 0) {
    const Case worst = nth_case(plan.seed, run.tally.worst_index, subject.scope);
    run.worst = Tried{worst, evaluate_apart(subject, worst, plan.timeout)};
  }
  return run;
}

Tried shrink_failure(const Subject& subject, const Plan& plan, const Campaign& run) {
  Tried best = *run.failure;
  const std::string property = best.outcome.faults.front().property;
  // Waiting out the whole timeout would allow one trial of a hang. So anything far slower than the
  // cases that passed counts as one, and only the result is given the whole timeout.
  const bool hang = property == no_hang.name;
  const double patience =
      hang ? std::min(plan.timeout, std::max(0.5, 4 * run.tally.slowest)) : plan.timeout;
  const ShrinkRules rules{
      .scope = subject.scope,
      .deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(
                                     std::chrono::duration<double>(plan.shrink_seconds)),
      .trust_refusals = property != accepted.name};
  bool changed = false;
  best.input = shrunk(best.input, rules, [&](const Case& candidate) {
    Outcome outcome = evaluate_apart(subject, candidate, patience);
    if (!breaks(outcome, property)) return false;
    best.outcome = std::move(outcome);
    return changed = true;
  });
  if (changed && patience < plan.timeout) {
    best.outcome = evaluate_apart(subject, best.input, plan.timeout);
    if (!breaks(best.outcome, property)) return *run.failure;
  }
  std::stable_partition(best.outcome.faults.begin(), best.outcome.faults.end(),
                        [&](const Fault& fault) { return fault.property == property; });
  return best;
}

}  // namespace cdcp::props
