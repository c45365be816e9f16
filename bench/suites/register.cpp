#include "suites/register.hpp"

#include <exception>
#include <optional>

#include "workloads/heap.hpp"

namespace cdcp::bench {

void time_job(benchmark::State& state, const std::string& key,
              const std::function<Job()>& prepare) {
  static std::string kept_key;
  static std::optional<Job> job;
  // From a job's first run. How many follow depends on the clock, and must not change the figure.
  static std::optional<std::size_t> peak;
  try {
    if (!job || key != kept_key) {
      job.reset();
      peak.reset();
      job = prepare();
      kept_key = key;
    }
    double result = 0;
    for ([[maybe_unused]] const auto iteration : state) {
      // Metering costs a few nanoseconds an allocation, and saves running long jobs twice.
      if (peak) {
        result = job->run();
      } else {
        peak = peak_heap_bytes([&] { result = job->run(); });
      }
    }
    state.SetLabel(std::to_string(job->fingerprint));
    state.counters["result"] = result;
    state.counters["peak_bytes"] = static_cast<double>(peak.value_or(0));
  } catch (const std::exception& error) {
    state.SkipWithError(error.what());
  }
}

void register_job(const std::string& name, const std::function<Job()>& prepare) {
  benchmark::RegisterBenchmark(name.c_str(), [=](benchmark::State& state) {
    time_job(state, name, prepare);
  })->Unit(benchmark::kMillisecond);
}

int run_benchmarks(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
  return 0;
}

}  // namespace cdcp::bench
