#include "baselines/outside.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <chrono>

#include "command.hpp"

namespace cdcp::bench {
namespace {

using props::Finished;

std::string misbehaviour(const Finished& run, double timeout) {
  if (run.end == Finished::End::timed_out)
    return fmt::format("it gave no answer in {:g} s", timeout);
  if (run.end == Finished::End::flooded) {
    return fmt::format("it wrote more than {} MB", props::max_output >> 20);
  }
  if (run.status != 0) return "it " + props::describe_status(run.status);
  return run.end == Finished::End::left_children ? "a process that it started ran on" : "";
}

}  // namespace

OutsideRun run_outside(const OutsideRequest& request) {
  const auto start = std::chrono::steady_clock::now();
  const Finished run = props::run_command(
      request.command, request.wkt, std::to_string(request.k), request.timeout,
      {"CDCP_MODE=least-radius", fmt::format("CDCP_LINK_RATIO={}", request.link_ratio),
       fmt::format("CDCP_SEED={}", request.seed % (1U << 31))});
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  std::string fault = misbehaviour(run, request.timeout);
  if (!fault.empty() && !run.errors.empty()) fault += "; its last words: " + run.errors;
  // The shell's statuses for a command that is not executable, or missing.
  const int status = WIFEXITED(run.status) ? WEXITSTATUS(run.status) : 0;
  return {fault, status != 126 && status != 127, run.output, time.count()};
}

}  // namespace cdcp::bench
