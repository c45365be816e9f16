// Judges a solver that is a separate program.
#include <fmt/format.h>
#include <sys/wait.h>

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
    {"count", "there are exactly K centers"},
    {"inside", "every center is in the region"},
    {"coverage", "every point of the region is within the radius of a center"},
    {"connectivity", "links no longer than the radius join all centers"},
    {"bound", "on a convex region, the radius is at most --bound times the lower bound"},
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
    if (!run.errors.empty()) message += "; its last words: " + printable(run.errors);
    return Fault{std::string(property.name), std::move(message)};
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

// Fills in the radius and the centers, or says why it cannot.
std::optional<std::string> read_answer(const std::string& text, Outcome& outcome) {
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
  outcome.radius = answer["radius"];
  outcome.centers = std::move(centers);
  return std::nullopt;
}

Outcome evaluate(const OutsideSolver& solver, const Case& input, double timeout) {
  const Finished run = run_command(solver.command, region_text(input, solver.open_rings),
                                   std::to_string(input.k), timeout);
  Outcome outcome{.checked = {0, 1, 2, 3}};
  if (const std::optional<Fault> fault = misbehaviour(run, timeout)) {
    outcome.faults.push_back(*fault);
    return outcome;
  }
  if (const std::optional<std::string> cause = read_answer(run.output, outcome)) {
    outcome.faults.push_back({std::string(output.name), *cause});
    return outcome;
  }
  const bool convex = oracle::is_convex(input.region);
  for (std::size_t i = outcome.checked.size(); i < std::size(all_properties); ++i) {
    if (convex || all_properties[i].name != "bound") outcome.checked.push_back(i);
  }
  // Any number of centers may come back, and judging a flood of them could take hours.
  if (outcome.centers.size() > 2 * input.k + 100) {
    outcome.faults.push_back(
        {"count", fmt::format("there are {} centers, not {}", outcome.centers.size(), input.k)});
    outcome.centers.clear();
    return outcome;
  }
  for (const oracle::Fault& fault :
       oracle::judge(input.region, input.k, oracle::Layout{outcome.centers, outcome.radius},
                     convex ? std::optional(solver.bound) : std::nullopt)) {
    outcome.faults.push_back({std::string(name(fault.promise)), fault.message, fault.place});
  }
  if (convex) outcome.ratio = outcome.radius / oracle::lower_bound(input.region, input.k);
  return outcome;
}

}  // namespace

Subject outside_subject(const OutsideSolver& solver) {
  return {.scope = {.outside = true, .non_convex = solver.non_convex},
          .properties = {std::begin(all_properties), std::end(all_properties)},
          .evaluate = [solver](const Case& input, double timeout) {
            return evaluate(solver, input, timeout);
          }};
}

}  // namespace cdcp::props
