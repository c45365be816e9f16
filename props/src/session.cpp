#include "session.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "cdcp/io.hpp"
#include "cdcp_generators/families.hpp"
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
    if (solver->bound != OutsideSolver().bound) {
      words.insert(words.end(), {"--bound", fmt::to_string(solver->bound)});
    }
    if (solver->open_rings) words.emplace_back("--open-rings");
  }
  for (const std::string& word : words) command += (command.empty() ? "" : " ") + quoted_word(word);
  return command;
}

Subject subject_of(const Settings& settings, bool thorough) {
  return settings.solver ? outside_subject(*settings.solver) : library_subject(thorough);
}

void print_faults(const Outcome& outcome) {
  for (const Fault& fault : outcome.faults) {
    fmt::print("FAILED {}: {}\n", fault.property, fault.message);
  }
}

std::string summary(const Case& input, bool outside) {
  std::string text =
      fmt::format("K = {}, n = {}", input.k, generators::vertices(input.region).size());
  if (outside) return text;
  return text +
         fmt::format(", {}, link ratio {}", method_info(input.method).name, input.link_ratio);
}

void print_counts(const Subject& subject, const Campaign& run) {
  for (std::size_t i = 0; i < subject.properties.size(); ++i) {
    fmt::print("{:>8}  {:<15} {}\n", run.tally.checked[i], subject.properties[i].name,
               subject.properties[i].description);
  }
  if (run.worst) {
    fmt::print("worst radius / lower bound: {:.4f} ({}, {})\n", run.tally.worst_ratio,
               run.worst->input.family, summary(run.worst->input, subject.scope.outside));
  }
}

SavedFailure shrink_and_save(const Settings& settings, const Subject& subject,
                             const Campaign& run) {
  const bool outside = subject.scope.outside;
  fmt::print("case {} fails ({}, {})\n", run.failure_index, run.failure->input.family,
             summary(run.failure->input, outside));
  print_faults(run.failure->outcome);
  fmt::print("shrinking for up to {:g} s\n", settings.plan.shrink_seconds);
  const Tried tried = shrink_failure(subject, settings.plan, run);
  constexpr std::size_t shown = 400;
  const std::string wkt = to_wkt(tried.input.region);
  fmt::print("\nsimplest case: {}\n{}{}\n", summary(tried.input, outside), wkt.substr(0, shown),
             wkt.size() > shown ? "..." : "");
  print_faults(tried.outcome);
  SavedFailure saved = save_failure(settings.failures, tried, outside, [&](const fs::path& folder) {
    return replay_command(settings, folder);
  });
  fmt::print("saved in: {}\nreplay: {}\n", saved.folder.string(), saved.replay);
  return saved;
}

}  // namespace

int check_random_cases(const Settings& settings) {
  const Subject subject = subject_of(settings, false);
  fmt::print("seed {}\n", settings.plan.seed);
  const Campaign run = run_campaign(subject, settings.plan);
  Results results{subject, settings.plan, run, std::nullopt, std::nullopt};
  if (settings.solver) results.solver = settings.solver->command;
  if (run.failure) {
    const std::string& message = run.failure->outcome.faults.front().message;
    if (run.failure_index == 0 && message.starts_with(could_not_start)) {
      throw std::runtime_error(message);
    }
    results.failure = shrink_and_save(settings, subject, run);
  } else {
    print_counts(subject, run);
  }
  write_results(settings.output, results);
  if (run.failure) return 1;
  fmt::print("PASSED {} cases in {:.1f} s\n", run.tally.cases, run.seconds);
  return 0;
}

int check_saved_cases(const Settings& settings, const fs::path& folder) {
  const Subject subject = subject_of(settings, true);
  int status = 0;
  for (const fs::path& saved : saved_cases(folder)) {
    const Outcome outcome = evaluate_apart(subject, load_case(saved), settings.plan.timeout);
    fmt::print("{} {}\n", outcome.faults.empty() ? "PASSED" : "still fails:", saved.string());
    print_faults(outcome);
    if (!outcome.faults.empty()) status = 1;
  }
  return status;
}

}  // namespace cdcp::props
