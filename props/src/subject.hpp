// What is being tested: the library, or an outside solver.
#pragma once

#include <functional>
#include <string_view>

#include "case.hpp"

namespace cdcp::props {

struct PropertyInfo {
  std::string_view name;
  std::string_view description;
};

struct Subject {
  Scope scope;
  std::vector<PropertyInfo> properties;
  // May crash, or be killed by SIGALRM after `timeout` seconds, so it is run in a child process.
  std::function<Outcome(const Case&, double timeout)> evaluate;
};

// The two properties that are judged from outside that process. Every subject lists them first.
inline constexpr PropertyInfo no_crash{"no-crash", "the solver ends normally"};
inline constexpr PropertyInfo no_hang{"no-hang", "the solver ends within the timeout"};

// Shrinking treats this one apart: an invalid region would break it too.
inline constexpr PropertyInfo accepted{"accepted", "valid input is not refused"};

// Changes what passes between the library and the properties, so that tests can plant faults.
struct Tampering {
  std::function<void(Cover&)> answer = nullptr;         // from solve(), in lon/lat or with siting
  std::function<void(Verdict&)> verdict = nullptr;      // likewise from verify()
  std::function<void(Cover&, Format)> drawn = nullptr;  // on its way to a writer
  std::function<void(Cover&)> proof = nullptr;          // from any later call that a property makes
};

// With `thorough`, costly properties are checked on every case and not on their share alone.
[[nodiscard]] Subject library_subject(Scope scope, bool thorough, const Tampering& tampering = {});

// What an outside solver answers.
struct Reply {
  double radius = 0;
  std::vector<Point> centers = {};  // the new ones
  double min_disks = 0;
  std::vector<std::uint32_t> unused = {};  // indices among the gateways and then the existing sites
};

struct OutsideSolver {
  std::string command = {};  // for the shell; the region's file and K, or the radius, are appended
  std::optional<double> bound = std::nullopt;  // by default 2.81 at link ratio 1, and else none
  bool open_rings = false;
  std::optional<double> seconds = std::nullopt;  // that it is told it has
  // In place of a command: prepares a call of the solver. A timeout of 0 then sets no alarm.
  std::function<std::function<Reply()>(const Case&)> callable = nullptr;
};

[[nodiscard]] Subject outside_subject(Scope scope, const OutsideSolver& solver);

// Starts the message of a no-crash fault if the shell could not start the command at all.
inline constexpr std::string_view could_not_start = "the command could not be started";

}  // namespace cdcp::props
