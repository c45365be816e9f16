// The one list of methods. A method added here reaches the command and the whole harness.
#include "methods/registry.hpp"

#include <array>

#include "methods/anneal/anneal.hpp"
#include "methods/driver.hpp"
#include "methods/loops/loops.hpp"
#include "methods/paper/paper.hpp"

namespace cdcp {

namespace {

constexpr std::array<MethodInfo, 5> all_methods = {{
    {Method::paper_plain, "paper-plain", true, false, 1, 1, 2, true, false},
    {Method::paper, "paper", true, false, 1, 1, 1, true, false},
    {Method::strips, "strips", false, false, 1, 1, 1, false, true},
    {Method::search, "search", false, true, 1, 1, 1, false, true},
    {Method::exact, "exact", false, true, 1, 1, 1, false, true, true},
}};

}  // namespace

std::span<const MethodInfo> methods() { return std::span(all_methods).first(4); }

const MethodInfo& method_info(Method method) {
  for (const MethodInfo& info : all_methods) {
    if (info.method == method) return info;
  }
  throw InputError(InputError::Kind::argument, "the method is none of cdcp::Method's values");
}

std::optional<Method> method_named(std::string_view name) {
  for (const MethodInfo& info : all_methods) {
    if (info.name == name) return info.method;
  }
  return std::nullopt;
}

detail::ProofEffort detail::proof_effort(Run& run) {
  const Options& options = run.options();
  return {method_info(options.method).uses_effort ? options.effort : 0,
          [&run] { return run.must_stop(); }};
}

detail::Placement detail::run_method(const Problem& problem, const Budget& budget, Run& run) {
  if (!problem.asks_for_trees() &&
      !(suits_loops(problem) && problem.disk_count() >= problem.demand.need)) {
    const bool uses_effort = method_info(run.options().method).uses_effort;
    return anneal_radius(problem, {uses_effort ? budget.effort : 0, budget.target}, run);
  }
  switch (run.options().method) {
    case Method::paper_plain:
      return paper(problem, Projection::scan);
    case Method::paper:
      return paper(problem, Projection::search);
    case Method::strips:
      return search(problem, {0, budget.target}, run);
    case Method::search:
    case Method::exact:
      break;
  }
  return search(problem, budget, run);
}

}  // namespace cdcp
