// Judges a solver that is a separate program.
#include <fmt/format.h>
#include <sys/wait.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "cdcp/io.hpp"
#include "cdcp_generators/transforms.hpp"
#include "cdcp_oracle/oracle.hpp"
#include "command.hpp"
#include "subject.hpp"

namespace cdcp::props {
namespace {

constexpr PropertyInfo no_leftovers{"no-leftovers", "the solver leaves no process running"};
constexpr PropertyInfo output{"output", "the output is JSON with a finite radius and centers"};
constexpr PropertyInfo all_properties[] = {
    no_crash,
    no_hang,
    no_leftovers,
    output,
    {"count", "there are exactly K centers, or for fewest disks a sound number"},
    {"inside", "every center is in the region"},
    {"coverage", "every point of the region is within the radius of a center"},
    {"connectivity", "links of at most link ratio × radius join all centers"},
    {"bound", "on a convex region, the radius is at most --bound times the lower bound"},
    {"radius", "the radius is at most the one asked for"},  // for fewest disks only, so it is last
};

std::string region_text(const Case& input, bool open_rings) {
  std::string wkt = to_wkt(input.region);
  if (!open_rings || input.k % 2 == 0) return wkt;
  // Drops the last point of every ring.
  for (std::size_t end = wkt.size(); (end = wkt.rfind(')', end)) != std::string::npos; --end) {
    if (wkt[end - 1] == ')') continue;
    const std::size_t comma = wkt.rfind(',', end);
    wkt.erase(comma, end - comma);
    end = comma;
  }
  return wkt;
}

std::optional<Fault> misbehaviour(const Finished& run, double timeout) {
  const auto fault = [&](PropertyInfo property, std::string message) {
    // Most languages end on the line that names the error.
    const std::string errors = run.errors.substr(0, run.errors.find_last_not_of("\r\n") + 1);
    std::string cause = message;
    if (property.name == no_crash.name) cause += " " + errors.substr(errors.rfind('\n') + 1);
    if (!run.errors.empty()) message += "; its last words: " + printable(run.errors);
    return Fault{std::string(property.name), std::move(message), std::nullopt, std::move(cause)};
  };
  if (run.end == Finished::End::timed_out) {
    return fault(no_hang, fmt::format("the solver passed the timeout of {:g} s", timeout));
  }
  if (run.end == Finished::End::flooded) {
    return fault(output, fmt::format("the solver wrote more than {} MB", max_output >> 20));
  }
  // These two are the shell's statuses for a command that is missing or not executable.
  if (WIFEXITED(run.status) && (WEXITSTATUS(run.status) == 126 || WEXITSTATUS(run.status) == 127)) {
    return fault(no_crash, std::string(could_not_start));
  }
  if (run.status != 0) return fault(no_crash, "the solver " + describe_status(run.status));
  if (run.end == Finished::End::left_children) {
    return fault(no_leftovers, "the solver exited, but a process that it started ran on");
  }
  return std::nullopt;
}

// Fills in the radius, the centers and any claim of a minimum, or says why it cannot.
std::optional<std::string> read_answer(const std::string& text, Outcome& outcome,
                                       double& min_disks) {
  if (text.empty()) return "the solver printed nothing";
  nlohmann::json answer;
  try {
    answer = nlohmann::json::parse(text);
  } catch (const nlohmann::json::exception& error) {
    return fmt::format("unreadable output (JSON has no NaN or infinity): {}; it begins: {}",
                       printable(std::string_view(error.what()).substr(0, 200)),
                       printable(text.substr(0, 80)));
  }
  // The parser takes a zero byte for the end.
  if (text.find('\0') != std::string::npos) return "the output holds a zero byte";
  if (!answer.is_object()) return "the output is not a JSON object";
  if (!answer["radius"].is_number()) return "\"radius\" is missing or is not a number";
  if (!answer["centers"].is_array()) return "\"centers\" is missing or is not a list";
  std::vector<Point> centers;
  for (const nlohmann::json& pair : answer["centers"]) {
    if (!pair.is_array() || pair.size() != 2 || !pair[0].is_number() || !pair[1].is_number()) {
      return fmt::format("center {} is not a pair of numbers", centers.size());
    }
    centers.push_back({pair[0].get<double>(), pair[1].get<double>()});
  }
  if (answer["radius"] < 0) return "the radius is negative";
  if (answer["min_disks"].is_number()) min_disks = answer["min_disks"];
  outcome.radius = answer["radius"];
  outcome.centers = std::move(centers);
  return std::nullopt;
}

std::optional<double> bound_for(const OutsideSolver& solver, const Case& input) {
  if (!oracle::is_convex(input.region)) return std::nullopt;
  if (!solver.bound) return input.link_ratio == 1 ? std::optional(2.81) : std::nullopt;
  return std::isfinite(*solver.bound) ? solver.bound : std::nullopt;
}

// What is asked of an answer for fewest disks, beyond the promises of any layout.
void judge_fewest(const Case& input, double asked, std::optional<double> bound, double min_disks,
                  Outcome& outcome) {
  const std::size_t count = outcome.centers.size();
  const double slack = oracle::slack(input.region, asked);
  const bool reached = outcome.radius <= asked + slack;
  const std::size_t enough = reached && outcome.faults.empty() ? std::min(count, input.k) : input.k;
  if (!reached) {
    outcome.faults.push_back(
        {"radius", fmt::format("the radius is {}, and {} was asked for", outcome.radius, asked)});
  }
  if (min_disks > static_cast<double>(enough)) {
    outcome.faults.push_back(
        {"count", fmt::format("min_disks is {}, but {} disks do", min_disks, enough)});
  }
  if (!bound || count < 2) return;
  const double least = oracle::lower_bound(input.region, count - 1, input.link_ratio);
  if (*bound * least >= asked - slack) return;
  outcome.faults.push_back(
      {"bound", fmt::format("there are {} disks of radius {}, which is more than {} times the "
                            "lower bound {} for one fewer",
                            count, asked, *bound, least)});
}

Outcome judge(const OutsideSolver& solver, const Case& input, const Finished& run, double timeout) {
  Outcome outcome{.checked = {0, 1, 2, 3}};
  if (const std::optional<Fault> fault = misbehaviour(run, timeout)) {
    outcome.faults.push_back(*fault);
    return outcome;
  }
  double min_disks = 0;
  if (const std::optional<std::string> why = read_answer(run.output, outcome, min_disks)) {
    outcome.faults.push_back(
        {std::string(output.name), *why, std::nullopt, why->substr(0, why->find(':'))});
    return outcome;
  }
  const std::optional<double> bound = bound_for(solver, input);
  for (std::size_t i = outcome.checked.size(); i < std::size(all_properties); ++i) {
    const std::string_view name = all_properties[i].name;
    if ((name != "bound" || bound) && (name != "radius" || input.radius))
      outcome.checked.push_back(i);
  }
  // Any number of centers may come back, and judging a flood of them could take hours.
  const std::size_t count = outcome.centers.size();
  if (count > (input.radius ? 100 : 2) * input.k + 100) {
    outcome.faults.push_back(
        {"count", fmt::format("there are {} centers, {} {}", count,
                              input.radius ? "far more than" : "not", input.k)});
    outcome.centers.clear();
    return outcome;
  }
  const oracle::Layout layout{outcome.centers, outcome.radius, input.link_ratio};
  const std::size_t k = input.radius ? std::max<std::size_t>(count, 1) : input.k;
  for (const oracle::Fault& fault :
       oracle::judge(input.region, k, layout, input.radius ? std::nullopt : bound)) {
    outcome.faults.push_back({std::string(name(fault.promise)), fault.message, fault.place});
  }
  if (input.radius) {
    judge_fewest(input, *input.radius, bound, min_disks, outcome);
  } else if (input.link_ratio == 1 && oracle::is_convex(input.region)) {
    outcome.ratio = outcome.radius / oracle::lower_bound(input.region, input.k);
  }
  return outcome;
}

Outcome evaluate(const OutsideSolver& solver, const Case& input, double timeout) {
  const Finished run =
      run_command(solver.command, region_text(input, solver.open_rings),
                  input.radius ? fmt::to_string(*input.radius) : fmt::to_string(input.k), timeout,
                  {fmt::format("CDCP_MODE={}", input.radius ? "fewest-disks" : "least-radius"),
                   fmt::format("CDCP_LINK_RATIO={}", input.link_ratio),
                   fmt::format("CDCP_SEED={}", input.seed % (1U << 31))});
  Outcome outcome = judge(solver, input, run, timeout);
  constexpr std::size_t kept_of_flood = 4096;
  if (!outcome.faults.empty()) {
    outcome.answer =
        run.output.substr(0, run.end == Finished::End::flooded ? kept_of_flood : max_output);
  }
  return outcome;
}

}  // namespace

Subject outside_subject(Scope scope, const OutsideSolver& solver) {
  return {
      .scope = scope,
      .properties = {std::begin(all_properties), std::end(all_properties) - (scope.fewest ? 0 : 1)},
      .evaluate = [solver](const Case& input, double timeout) {
        return evaluate(solver, input, timeout);
      }};
}

}  // namespace cdcp::props
