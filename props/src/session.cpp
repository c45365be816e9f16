#include "session.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "cdcp/io.hpp"
#include "cdcp_generators/families.hpp"
#include "junit.hpp"
#include "records.hpp"

namespace cdcp::props {
namespace {

namespace fs = std::filesystem;

std::string quoted_word(const std::string& word) {
  const auto plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("/._-+").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), plain)) return word;
  std::string text = "'";
  for (const char c : word) text += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return text + "'";
}

std::string replay_command(const Settings& settings, const fs::path& folder) {
  std::vector<std::string> words = settings.launcher;
  words.insert(words.end(), {"--replay", folder});
  if (settings.plan.timeout != Plan().timeout) {
    words.insert(words.end(), {"--timeout", fmt::to_string(settings.plan.timeout)});
  }
  std::string command;
  if (const auto& solver = settings.solver) {
    // The solver's command may name files relative to here.
    command = "cd " + quoted_word(fs::current_path()) + " &&";
    words.insert(words.end(), {"--solver", solver->command});
    if (solver->bound) words.insert(words.end(), {"--bound", fmt::to_string(*solver->bound)});
    if (solver->open_rings) words.emplace_back("--open-rings");
  }
  for (const std::string& word : words) command += (command.empty() ? "" : " ") + quoted_word(word);
  return command;
}

Subject subject_of(const Settings& settings, bool thorough) {
  return settings.solver ? outside_subject(settings.scope, *settings.solver)
                         : library_subject(settings.scope, thorough);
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
  SavedFailure saved =
      save_failure(settings.failures, simplified, outside,
                   [&](const fs::path& folder) { return replay_command(settings, folder); });
  fmt::print("saved in: {}\nreplay: {}\n", saved.folder.string(), saved.replay);
  if (!simplified.shrunk)
    fmt::print("shrinking ran out of time; to go on: {} --shrink\n", saved.replay);
  if (!simplified.repeats) {
    fmt::print("warning: this failure does not repeat every time, so a replay may pass{}\n",
               tried.outcome.answer.empty() ? "" : "; answer.json holds the answer that failed");
  }
  return saved;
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

}  // namespace

int check_random_cases(const Settings& settings) {
  const Subject subject = subject_of(settings, false);
  fmt::print("seed {}\n", settings.plan.seed);
  const Campaign run = run_campaign(subject, settings.plan);
  Results results{subject, settings.plan, run, std::nullopt, {}};
  if (settings.solver) results.solver = settings.solver->command;
  for (const auto& [tried, index] : run.failures) {
    const std::string& message = tried.outcome.faults.front().message;
    if (index == 0 && message.starts_with(could_not_start)) throw std::runtime_error(message);
    fmt::print("{}case {} fails ({}, {})\n", results.failures.empty() ? "" : "\n", index,
               tried.input.family, summary(tried.input, subject.scope.outside));
    print_faults(tried.outcome);
    results.failures.push_back(shrink_and_save(settings, subject, tried, run.tally.slowest));
  }
  if (run.failures.empty()) print_counts(subject, run);
  write_results(settings.output, results);
  if (!settings.junit.empty())
    write_file(settings.junit, junit_xml("props", run.seconds, test_cases(results)));
  if (run.failures.empty()) {
    fmt::print("PASSED {} cases in {:.1f} s\n", run.tally.cases, run.seconds);
    return 0;
  }
  if (settings.plan.keep_going) {
    fmt::print("\ndistinct failures in {} cases: {}\n", run.tally.cases, run.failures.size());
    for (const SavedFailure& failure : results.failures)
      fmt::print("  {}\n", failure.folder.string());
  }
  return 1;
}

int check_saved_cases(const Settings& settings, const fs::path& folder) {
  const auto start = std::chrono::steady_clock::now();
  Subject subject = subject_of(settings, true);
  std::vector<TestCase> tests;
  int status = 0;
  for (const fs::path& path : saved_cases(folder)) {
    const SavedCase saved = load_case(path, subject.scope.outside);
    TestCase& test = tests.emplace_back(TestCase{.name = path.string()});
    const Outcome outcome = replay(subject, saved, settings.plan.timeout);
    fmt::print("{} {}\n", outcome.faults.empty() ? "PASSED" : "still fails:", path.string());
    print_faults(outcome);
    if (outcome.faults.empty()) continue;
    status = 1;
    for (const Fault& fault : outcome.faults) {
      test.failures.push_back(
          {fault.property + ": " + fault.message, replay_command(settings, path)});
    }
    if (!settings.shrink_replays) continue;
    // The solver is not known to take any other link ratio.
    if (subject.scope.outside) subject.scope.link_ratio = saved.input.link_ratio;
    shrink_and_save(settings, subject, {saved.input, outcome}, 0);
  }
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
  if (!settings.junit.empty())
    write_file(settings.junit, junit_xml("props.replay", spent.count(), tests));
  return status;
}

}  // namespace cdcp::props
