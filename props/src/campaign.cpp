#include "campaign.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <list>
#include <map>
#include <sstream>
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

// The cases of a campaign from `first` to before `end`.
struct Round {
  const Source& source;
  std::size_t first;
  std::size_t end;

  [[nodiscard]] Case case_at(std::size_t index) const { return source.case_at(index - first); }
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
Outcome work(const Subject& subject, const Plan& plan, const Round& round, Queue& queue,
             Desk& desk) {
  Tally& tally = desk.tally;
  while (!queue.stop && (desk.current = queue.next++) < round.end) {
    const Case input = round.case_at(desk.current);
    Worker::forget_errors();
    ++tally.cases;
    const auto buckets = buckets_of(input);
    for (std::size_t d = 0; d < dimensions.size(); ++d) ++tally.spread[d].at(buckets[d]);
    const auto start = Clock::now();
    Outcome outcome = subject.evaluate(input, plan.timeout);
    for (const std::size_t property : outcome.checked) ++tally.checked.at(property);
    if (!outcome.faults.empty()) {
      if (!plan.keep_going) queue.stop = true;
      return outcome;
    }
    tally.slowest = std::max(tally.slowest, seconds_since(start));
    if (!outcome.ratio) continue;
    note_ratio(tally, *outcome.ratio, desk.current);
    if (round.source.note_ratio)
      round.source.note_ratio(desk.current - round.first, *outcome.ratio);
  }
  return {};
}

// Faults are the same if their property and their words are, leaving out numbers and paths.
std::string signature(const Fault& fault) {
  std::string kept = fault.property;
  std::istringstream words(fault.cause.empty() ? fault.message : fault.cause);
  for (std::string word; words >> word;) {
    if (word.find_first_of("0123456789/") == std::string::npos) kept += " " + word;
  }
  return kept;
}

template <typename Test>
bool move_to_front(Outcome& outcome, Test test) {
  return std::stable_partition(outcome.faults.begin(), outcome.faults.end(), test) !=
         outcome.faults.begin();
}

// The first case that shows each distinct fault.
class Findings {
 public:
  Findings(const Subject& subject, const Plan& plan) : subject_(subject), plan_(plan) {}

  void add(std::size_t index, const Outcome& outcome, Tally& tally) {
    for (std::size_t i = 0; i < subject_.properties.size(); ++i) {
      tally.failed.at(i) += std::any_of(
          outcome.faults.begin(), outcome.faults.end(),
          [&](const Fault& fault) { return fault.property == subject_.properties[i].name; });
    }
    for (const Fault& fault : outcome.faults) {
      const std::string key = plan_.keep_going ? signature(fault) : "";
      const auto [known, fresh] = first_.try_emplace(key);
      if (!fresh && known->second.index <= index) continue;
      known->second = {{{}, outcome}, index};
      move_to_front(known->second.tried.outcome,
                    [&](const Fault& other) { return signature(other) == signature(fault); });
    }
  }

  // The cases of a round can be had only until the next.
  void close(const Round& round) {
    for (auto& entry : first_) {
      Failure& failure = entry.second;
      if (failure.index >= round.first) failure.tried.input = round.case_at(failure.index);
    }
  }

  [[nodiscard]] bool empty() const { return first_.empty(); }

  [[nodiscard]] std::vector<Failure> sorted() && {
    std::vector<Failure> failures;
    for (auto& entry : first_) failures.push_back(std::move(entry.second));
    std::stable_sort(failures.begin(), failures.end(),
                     [](const Failure& a, const Failure& b) { return a.index < b.index; });
    return failures;
  }

 private:
  const Subject& subject_;
  const Plan& plan_;
  std::map<std::string, Failure> first_;
};

struct Job {
  std::shared_ptr<Desk> desk = make_shared_with_workers<Desk>();
  std::optional<Worker> worker;
};

// Whether `fails` holds each time, in a few tries or a few seconds.
bool always(const std::function<bool()>& fails, int tries) {
  constexpr double enough_seconds = 2;
  const auto start = Clock::now();
  for (; tries > 0 && seconds_since(start) < enough_seconds; --tries) {
    if (!fails()) return false;
  }
  return true;
}

}  // namespace

Outcome evaluate_apart(const Subject& subject, const Case& input, double timeout) {
  return Worker([&] { return subject.evaluate(input, timeout); }).result();
}

Source random_source(const Plan& plan, Scope scope) {
  return {[cases = plan.cases] { return cases; },
          [seed = plan.seed, scope](std::size_t index) { return nth_case(seed, index, scope); }};
}

Campaign run_campaign(const Subject& subject, const Plan& plan, const Source& source) {
  const auto start = Clock::now();
  const auto is_late = [&] { return plan.seconds && seconds_since(start) > *plan.seconds; };
  Campaign run;
  Findings findings(subject, plan);
  constexpr double seconds_between_reports = 5;
  double next_report = seconds_between_reports;

  const auto play = [&](const Round& round) {
    const auto queue = make_shared_with_workers<Queue>();
    queue->next = round.first;
    const auto launch = [&](Job& job) {
      job.worker.emplace([&] { return work(subject, plan, round, *queue, *job.desk); });
    };
    std::list<Job> jobs(plan.jobs);
    for (Job& job : jobs) launch(job);
    while (!jobs.empty()) {
      std::this_thread::sleep_for(std::chrono::milliseconds(5));
      // A worker ends only when there is no more to do, or by a failure.
      jobs.remove_if([&](Job& job) {
        if (!job.worker || !job.worker->done()) return false;
        const Outcome outcome = job.worker->result();
        findings.add(job.desk->current, outcome, run.tally);
        if (plan.keep_going && !outcome.faults.empty()) {
          launch(job);
          return false;
        }
        queue->stop = true;
        add(run.tally, job.desk->tally);
        return true;
      });
      if (is_late() && queue->next > 0) queue->stop = true;
      if (const double elapsed = seconds_since(start); elapsed > next_report) {
        fmt::print(stderr, "props: {} cases in {:.0f} s\n", std::min(queue->next.load(), round.end),
                   elapsed);
        next_report = std::max(elapsed + seconds_between_reports, 1.1 * elapsed);
      }
    }
  };

  std::size_t first = 0;
  do {
    const Round round{source, first, first + std::min(source.next_round(), plan.cases - first)};
    play(round);
    findings.close(round);
    if (run.tally.worst_ratio > 0 && run.tally.worst_index >= first)
      run.worst = Tried{round.case_at(run.tally.worst_index), {}};
    first = round.end;
  } while (first < plan.cases && !is_late() && (plan.keep_going || findings.empty()));
  run.failures = std::move(findings).sorted();
  run.seconds = seconds_since(start);
  if (run.worst) run.worst->outcome = evaluate_apart(subject, run.worst->input, plan.timeout);
  return run;
}

Simplified simplify(const Subject& subject, const Plan& plan, const Tried& failure,
                    double slowest) {
  const Fault& first = failure.outcome.faults.front();
  // Two distinct faults of one property must not shrink to the same case.
  const auto same = [&](const Fault& fault) {
    return plan.keep_going ? signature(fault) == signature(first)
                           : fault.property == first.property;
  };
  // Waiting out the whole timeout would allow one trial of a hang. So anything far slower than the
  // cases that passed counts as one, and only the result is given the whole timeout.
  const bool hang = first.property == no_hang.name;
  const double patience = hang ? std::min(plan.timeout, std::max(0.5, 4 * slowest)) : plan.timeout;
  const ShrinkRules rules{
      .scope = subject.scope,
      .deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(
                                     std::chrono::duration<double>(plan.shrink_seconds)),
      .trust_refusals = first.property != accepted.name};
  Tried best = failure;
  bool changed = false;
  const bool finished = shrunk(failure.input, rules, [&](const Case& candidate) {
                          Outcome outcome = evaluate_apart(subject, candidate, patience);
                          if (!move_to_front(outcome, same)) return false;
                          best = {candidate, std::move(outcome)};
                          return changed = true;
                        }).finished;
  const auto fails_again = [&] {
    Outcome outcome = evaluate_apart(subject, best.input, plan.timeout);
    if (!move_to_front(outcome, same)) return false;
    if (hang) best.outcome = std::move(outcome);  // its message names the timeout
    return true;
  };
  if (changed && patience < plan.timeout) {
    if (fails_again()) return {best, finished, true};
    best = failure;
  }
  const bool repeats = always(fails_again, hang ? 1 : 8);
  return {best, finished, repeats};
}

}  // namespace cdcp::props
