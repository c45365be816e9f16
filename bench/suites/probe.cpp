// cdcp_probe: the sweeps and the tracked workloads, as a Google Benchmark program. It also takes
//   --sweeps   lists the sweeps: name, bound, whether quick, and sizes, separated by tabs
//   --count    under Callgrind: runs each benchmark named on standard input once, dumps a profile
//              of it, and answers with a line
#include <iostream>
#include <map>
#include <string>
#include <string_view>

#include "suites/register.hpp"
#include "workloads/catalog.hpp"

#if __has_include(<valgrind/callgrind.h>)
#include <valgrind/callgrind.h>
#endif

namespace cdcp::bench {
namespace {

std::vector<std::size_t> sizes_of(const Sweep& sweep) {
  std::vector<std::size_t> sizes;
  for (std::size_t decade = sweep.smallest; decade <= sweep.largest; decade *= 10) {
    sizes.push_back(decade);
    if (3 * decade <= sweep.largest) sizes.push_back(3 * decade);
  }
  return sizes;
}

void list_sweeps() {
  for (const Sweep& sweep : sweeps()) {
    std::cout << sweep.name << '\t' << sweep.bound << '\t' << sweep.quick;
    for (const std::size_t size : sizes_of(sweep)) std::cout << '\t' << size;
    std::cout << '\n';
  }
}

void profile([[maybe_unused]] const Job& job) {
#ifdef CALLGRIND_DUMP_STATS
  CALLGRIND_START_INSTRUMENTATION;
  CALLGRIND_ZERO_STATS;
  benchmark::DoNotOptimize(job.run());
  CALLGRIND_DUMP_STATS;
  CALLGRIND_STOP_INSTRUMENTATION;
#else
  throw std::runtime_error("built without Valgrind's headers; install them and rebuild");
#endif
}

void count() {
  std::map<std::string, std::function<Job()>> jobs;
  for (const Tracked& workload : tracked()) {
    jobs[workload.name] = [=] {
      if (!workload.cold) workload.prepare().run();
      return workload.prepare();
    };
  }
  for (const Sweep& sweep : sweeps()) {
    for (const std::size_t size : sizes_of(sweep)) {
      jobs[sweep.name + "/" + std::to_string(size)] = [=] { return sweep.prepare(size); };
    }
  }
  for (std::string name; std::getline(std::cin, name);) {
    try {
      if (!jobs.contains(name)) throw std::runtime_error("no such benchmark");
      profile(jobs.at(name)());
      std::cout << "ok" << std::endl;
    } catch (const std::exception& error) {
      std::cout << error.what() << std::endl;
    }
  }
}

void register_all() {
  for (const Tracked& workload : tracked()) register_job(workload.name, workload.prepare);
  for (const Sweep& sweep : sweeps()) {
    auto* family = benchmark::RegisterBenchmark(sweep.name.c_str(), [=](benchmark::State& state) {
      const auto size = static_cast<std::size_t>(state.range(0));
      time_job(state, sweep.name + std::to_string(size), [&] { return sweep.prepare(size); });
      state.SetComplexityN(state.range(0));
    });
    for (const std::size_t size : sizes_of(sweep)) family->Arg(static_cast<std::int64_t>(size));
    family->Unit(benchmark::kMillisecond)->Complexity();
  }
}

}  // namespace
}  // namespace cdcp::bench

int main(int argc, char** argv) {
  const std::string_view mode = argc == 2 ? argv[1] : "";
  if (mode == "--sweeps") {
    cdcp::bench::list_sweeps();
  } else if (mode == "--count") {
    cdcp::bench::count();
  } else {
    cdcp::bench::register_all();
    return cdcp::bench::run_benchmarks(argc, argv);
  }
}
