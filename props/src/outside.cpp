// Gets an answer from an outside solver, be it a separate program or a callable.
#include <fmt/format.h>
#include <sys/wait.h>

#include "judge.hpp"
#include "records.hpp"
#include "worker.hpp"

namespace cdcp::props {
namespace {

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

std::string lines_or_points_text(const Case& input) {
  const bool points = input.cover == Region::Kind::points;
  std::vector<std::string> items;
  for (const Polygon& part : input.region) {
    std::vector<std::string> places;
    for (const Point place : part.outer) places.push_back(fmt::format("{} {}", place.x, place.y));
    if (!points && places.size() == 1) places.push_back(places[0]);
    items.push_back(fmt::format("({})", fmt::join(places, points ? "), (" : ", ")));
  }
  return fmt::format("{} ({})\n", points ? "MULTIPOINT" : "MULTILINESTRING",
                     fmt::join(items, ", "));
}

// The first is the solver's argument.
std::vector<File> files_for(const Case& input, bool open_rings) {
  if (input.is_plain()) return {{"region.wkt", region_text(input, open_rings) + "\n"}};
  std::vector<File> files = case_files(input);
  if (input.cover.value_or(Region::Kind::area) != Region::Kind::area)
    files.insert(files.begin(), {"cover.wkt", lines_or_points_text(input)});
  return files;
}

std::optional<Fault> misbehaviour(const Finished& run, double timeout) {
  const auto fault = [&](PropertyInfo property, const std::string& message) {
    const LastWords words = last_words(run.errors);
    return Fault{std::string(property.name), message + words.quoted, std::nullopt,
                 property.name == no_crash.name ? message + " " + words.cause : message};
  };
  if (run.end == Finished::End::timed_out) {
    return fault(no_hang, fmt::format("the solver gave no answer in {:g} s", timeout));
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

Outcome evaluate_command(const OutsideSolver& solver, const Case& input, double timeout) {
  std::vector<std::string> variables{
      fmt::format("CDCP_MODE={}", input.radius ? "fewest-disks" : "least-radius"),
      fmt::format("CDCP_LINK_RATIO={}", input.link_ratio),
      fmt::format("CDCP_SEED={}", input.seed % (1U << 31)),
      fmt::format("CDCP_CRS={}", input.sides ? "lonlat" : "planar"),
      fmt::format("CDCP_SITING={}", input.is_sited() ? "yes" : "no")};
  if (solver.seconds) variables.push_back(fmt::format("CDCP_SECONDS={}", *solver.seconds));
  const Finished run = run_command(
      solver.command, files_for(input, solver.open_rings),
      input.radius ? fmt::to_string(*input.radius) : fmt::to_string(input.k), timeout, variables);
  const std::optional<Fault> fault = misbehaviour(run, timeout);
  Outcome outcome =
      fault ? Outcome{.faults = {*fault}} : judge_printed(input, run.output, solver.bound);
  if (outcome.checked.empty()) outcome.checked = {3};
  outcome.checked.insert(outcome.checked.end(), {0, 1, 2});
  outcome.seconds = run.seconds;
  constexpr std::size_t kept_of_flood = 4096;
  if (!outcome.faults.empty()) {
    outcome.answer =
        run.output.substr(0, run.end == Finished::End::flooded ? kept_of_flood : max_output);
    outcome.errors = run.errors;
  }
  return outcome;
}

Outcome evaluate_callable(const OutsideSolver& solver, const Case& input, double timeout) {
  const std::function<Reply()> call = solver.callable(input);
  std::optional<Reply> reply;
  std::string thrown = "something that is no std::exception";
  if (timeout > 0) end_after(timeout);
  try {
    reply = call();
  } catch (const std::exception& error) {
    thrown = printable(error.what());
  } catch (...) {
  }
  if (timeout > 0) end_after(0);
  Outcome outcome =
      reply ? judge_reply(input, *reply, solver.bound)
            : Outcome{.faults = {{std::string(no_crash.name), "the solver threw: " + thrown}}};
  outcome.checked.insert(outcome.checked.end(), {0, 1});
  if (reply && !outcome.faults.empty()) outcome.answer = printed(*reply);
  return outcome;
}

}  // namespace

Subject outside_subject(Scope scope, const OutsideSolver& solver) {
  return {.scope = scope,
          .properties = {std::begin(outside_properties),
                         std::end(outside_properties) - (scope.fewest ? 0 : 1)},
          .evaluate = [solver](const Case& input, double timeout) {
            return (solver.callable ? evaluate_callable : evaluate_command)(solver, input, timeout);
          }};
}

}  // namespace cdcp::props
