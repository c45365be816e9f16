#include "session.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <random>

#include "cdcp/io.hpp"
#include "cdcp_generators/families.hpp"
#include "fuzzing.hpp"
#include "junit.hpp"
#include "replay.hpp"

namespace cdcp::props {
namespace {

namespace fs = std::filesystem;

Subject subject_of(const Settings& settings, bool thorough) {
  return settings.solver ? outside_subject(settings.scope, *settings.solver)
                         : settings.library(settings.scope, thorough);
}

void print_faults(const Outcome& outcome) {
  for (const Fault& fault : outcome.faults) {
    fmt::print("FAILED {}: {}\n", fault.property, fault.message);
  }
}

std::string summary(const Case& input, bool outside) {
  std::string text =
      fmt::format("K = {}, n = {}", input.k, generators::vertices(input.region).size());
  if (input.sides)
    text += input.sides == Sides::straight ? ", lon/lat with straight sides"
                                           : ", lon/lat with geodesic sides";
  if (input.cover == Region::Kind::lines) text += ", lines";
  if (input.cover == Region::Kind::points) text += ", points";
  if (input.siting) text += ", with siting";
  if (input.radius) text += fmt::format(", fewest disks of radius {}", *input.radius);
  if (!outside) text += fmt::format(", {}", method_info(input.method).name);
  if (!outside || input.link_ratio != 1) text += fmt::format(", link ratio {}", input.link_ratio);
  return text;
}

void print_counts(const Subject& subject, const Campaign& run) {
  for (std::size_t i = 0; i < subject.properties.size(); ++i) {
    fmt::print("{:>8}  {:<16} {}\n", run.tally.checked[i], subject.properties[i].name,
               subject.properties[i].description);
  }
  if (run.worst) {
    fmt::print("worst radius / lower bound: {:.4f} ({}, {})\n", run.tally.worst_ratio,
               run.worst->input.family, summary(run.worst->input, subject.scope.outside));
  }
}

std::vector<TestCase> test_cases(const Results& results) {
  std::vector<TestCase> tests;
  for (const PropertyInfo& property : results.subject.properties) {
    TestCase test{.name = std::string(property.name),
                  .skipped = results.run.tally.checked[tests.size()] == 0};
    for (const SavedFailure& failure : results.failures) {
      for (const Fault& fault : failure.simplified.tried.outcome.faults) {
        if (fault.property == property.name)
          test.failures.push_back({fault.message, failure.replay});
        if (results.plan.keep_going) break;
      }
    }
    tests.push_back(std::move(test));
  }
  return tests;
}

// With the fault that it was saved for first, if it still has that one.
Outcome replay(const Subject& subject, const SavedCase& saved, double timeout) {
  // A fault that shows one time in four then slips through one time in 300.
  constexpr int tries_if_unsteady = 20;
  Outcome outcome;
  for (int left = saved.repeats ? 1 : tries_if_unsteady; left > 0 && outcome.faults.empty();
       --left) {
    outcome = evaluate_apart(subject, saved.input, timeout);
  }
  if (outcome.faults.empty() && !saved.repeats) {
    fmt::print(
        "warning: the next case passed {} times, but did not fail every time when it was saved\n",
        tries_if_unsteady);
  }
  std::stable_partition(outcome.faults.begin(), outcome.faults.end(),
                        [&](const Fault& fault) { return fault.property == saved.property; });
  return outcome;
}

Summary check_new_cases(const Settings& settings) {
  const Subject subject = subject_of(settings, false);
  fmt::print("seed {}\n", settings.plan.seed);
  const Campaign run =
      settings.fuzz.empty()
          ? run_campaign(subject, settings.plan, random_source(settings.plan, subject.scope))
          : run_fuzzing(subject, settings.plan, settings.fuzz);
  Summary found{run.tally.cases};
  Results results{subject, settings.plan, run, std::nullopt, {}};
  if (settings.solver) results.solver = settings.solver->command;
  for (const auto& [tried, index] : run.failures) {
    const std::string& message = tried.outcome.faults.front().message;
    if (index == 0 && message.starts_with(could_not_start)) throw std::runtime_error(message);
    fmt::print("{}case {} fails ({}, {})\n", results.failures.empty() ? "" : "\n", index,
               tried.input.family, summary(tried.input, subject.scope.outside));
    print_faults(tried.outcome);
    results.failures.push_back(shrink_and_save(settings, subject, tried, run.tally.slowest));
    const SavedFailure& saved = results.failures.back();
    for (const Fault& fault : saved.simplified.tried.outcome.faults) {
      found.findings.push_back({fault, saved.folder});
      if (settings.plan.keep_going) break;
    }
  }
  if (run.failures.empty()) print_counts(subject, run);
  write_results(settings.output, results);
  if (!settings.junit.empty())
    write_file(settings.junit, junit_xml("props", run.seconds, test_cases(results)));
  if (run.failures.empty()) {
    fmt::print("PASSED {} cases in {:.1f} s\n", run.tally.cases, run.seconds);
  } else if (settings.plan.keep_going) {
    fmt::print("\ndistinct failures in {} cases: {}\n", run.tally.cases, run.failures.size());
    for (const SavedFailure& failure : results.failures)
      fmt::print("  {}\n", failure.folder.string());
  }
  return found;
}

// The settings for one saved case. An outside solver is checked as it was then, unless they differ.
Settings for_saved(Settings settings, const SavedCase& saved) {
  if (auto& solver = settings.solver) {
    if (!solver->bound) solver->bound = saved.bound;
    solver->open_rings |= saved.open_rings;
    // The solver is not known to take any other link ratio.
    settings.scope.link_ratio = saved.input.link_ratio;
  }
  return settings;
}

Summary check_saved_cases(const Settings& all) {
  const auto start = std::chrono::steady_clock::now();
  std::vector<std::pair<fs::path, SavedCase>> cases;
  for (const fs::path& path : saved_cases(all.replay)) {
    cases.emplace_back(path, load_case(path, all.solver.has_value()));
    if (!all.solver && cases.back().second.finder == SavedCase::Finder::outside) {
      throw std::runtime_error(path.string() +
                               " is a failure of an outside solver; name it with --solver CMD");
    }
  }
  std::vector<TestCase> tests;
  Summary found{cases.size()};
  for (const auto& [path, saved] : cases) {
    const Settings settings = for_saved(all, saved);
    const Subject subject = subject_of(settings, true);
    TestCase& test = tests.emplace_back(TestCase{.name = path.string()});
    const Outcome outcome = replay(subject, saved, settings.plan.timeout);
    fmt::print("{} {}\n", outcome.faults.empty() ? "PASSED" : "still fails:", path.string());
    if (!all.solver && saved.finder == SavedCase::Finder::unknown && !saved.property.empty()) {
      fmt::print(
          "note: that was the library, but the case names none of its methods. If it is a "
          "failure of your own solver, add --solver CMD\n");
    }
    print_faults(outcome);
    for (const Fault& fault : outcome.faults) {
      test.failures.push_back(
          {fault.property + ": " + fault.message, replay_command(settings, path)});
      found.findings.push_back({fault, path});
    }
    if (settings.shrink_replays && !outcome.faults.empty())
      shrink_and_save(settings, subject, {saved.input, outcome}, 0);
  }
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
  if (!all.junit.empty()) write_file(all.junit, junit_xml("props.replay", spent.count(), tests));
  return found;
}

}  // namespace

std::uint64_t fresh_seed() { return std::random_device()(); }

SavedFailure shrink_and_save(const Settings& settings, const Subject& subject, const Tried& failure,
                             double slowest) {
  const bool outside = subject.scope.outside;
  fmt::print("shrinking for up to {:g} s\n", settings.plan.shrink_seconds);
  const Simplified simplified = simplify(subject, settings.plan, failure, slowest);
  const Tried& tried = simplified.tried;
  constexpr std::size_t shown = 400;
  const std::string wkt = to_wkt(tried.input.region);
  fmt::print("\nsimplest case{}: {}\n{}{}\n", simplified.shrunk ? "" : " so far",
             summary(tried.input, outside), wkt.substr(0, shown), wkt.size() > shown ? "..." : "");
  print_faults(tried.outcome);
  const fs::path folder = save_failure(settings.failures, simplified, settings.solver);
  write_replay_script(settings, folder);
  SavedFailure saved{simplified, folder, replay_command(settings, folder)};
  fmt::print("saved in: {}\nreplay: {}\n", saved.folder.string(), saved.replay);
  if (!simplified.shrunk) {
    fmt::print("shrinking ran out of time; to go on{}\n",
               settings.solver && settings.solver->callable ? ", also set .shrink = true"
                                                            : ": " + saved.replay + " --shrink");
  }
  if (!simplified.repeats) {
    fmt::print("warning: this failure does not repeat every time, so a replay may pass{}\n",
               tried.outcome.answer.empty() ? "" : "; answer.json holds the answer that failed");
  }
  return saved;
}

Summary run_session(Settings settings) {
  if (settings.failures.empty()) settings.failures = settings.output.parent_path() / "failures";
  // A run that is interrupted must not leave an earlier verdict in place.
  const auto forget = [](const fs::path& file) {
    if (fs::is_regular_file(fs::symlink_status(file))) fs::remove(file);
  };
  forget(settings.junit);
  if (!settings.replay.empty()) return check_saved_cases(settings);
  if (Plan& plan = settings.plan; plan.cases == 0) {
    plan.cases = plan.seconds      ? std::numeric_limits<std::size_t>::max()
                 : settings.solver ? 500
                                   : 2000;
  }
  forget(settings.output);
  return check_new_cases(settings);
}

}  // namespace cdcp::props
