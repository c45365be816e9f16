// What CDCP_BENCHMARK_SOLVER registers.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <cstdlib>

#include "bridge.hpp"
#include "cdcp_generators/families.hpp"

namespace cdcp::testing::detail {
namespace {

constexpr std::size_t unswept = 100;  // as in the library's own sweeps
constexpr std::int64_t most_vertices = 4096;

void time_solver(benchmark::State& state, const Solver& solver, const Settings& settings,
                 std::size_t k, std::size_t n) {
  const auto& family = generators::family_named(settings.non_convex ? "coast" : "ellipse");
  const std::uint64_t seed = settings.seed.value_or(1);
  const Case given{Region(generate(family, n, seed)), k, settings.link_ratio.value_or(1), seed};
  Answer answer;
  for ([[maybe_unused]] const auto iteration : state) answer = solver(given);
  // Google Benchmark would show an error and still exit with 0. A poor radius is no fault here.
  for (const Failure& failure : judge(given, answer, {.bound = HUGE_VAL})) {
    fmt::print(stderr, "FAILED {} at K = {}, n = {}: {}\n", failure.property, k, n,
               failure.message);
    std::exit(1);
  }
  state.counters["radius"] = answer.radius;
  state.SetComplexityN(state.range(0));
}

}  // namespace

bool add_benchmarks(std::string_view arguments, const Solver& solver, const Settings& settings) {
  (void)scope_of(settings);
  if (settings.siting || settings.fewest || settings.crs != Crs::planar)
    throw std::invalid_argument("CDCP_BENCHMARK_SOLVER sweeps planar cases with a K and no siting");
  const std::string name(arguments.starts_with('[') ? "solver"
                                                    : arguments.substr(0, arguments.find(',')));
  // A fit needs two sizes.
  if (const auto most = static_cast<std::int64_t>(settings.max_k); most > 1) {
    benchmark::RegisterBenchmark((name + "/k").c_str(),
                                 [=](benchmark::State& state) {
                                   time_solver(state, solver, settings,
                                               static_cast<std::size_t>(state.range(0)), unswept);
                                 })
        ->RangeMultiplier(2)
        ->Range(std::max<std::int64_t>(1, most / 125), most)
        ->Complexity();
  }
  benchmark::RegisterBenchmark((name + "/n").c_str(),
                               [=](benchmark::State& state) {
                                 time_solver(state, solver, settings,
                                             std::min(unswept, settings.max_k),
                                             static_cast<std::size_t>(state.range(0)));
                               })
      ->RangeMultiplier(2)
      ->Range(32, most_vertices)
      ->Complexity();
  return true;
}

}  // namespace cdcp::testing::detail
