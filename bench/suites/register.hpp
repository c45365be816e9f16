// Hands jobs to Google Benchmark.
#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>

#include "workloads/job.hpp"

namespace cdcp::bench {

// Times a job. The label is its fingerprint; the counters are `result` and `peak_bytes`. Google
// Benchmark calls a benchmark several times in a row, so the job is kept until `key` changes.
void time_job(benchmark::State& state, const std::string& key, const std::function<Job()>& prepare);

void register_job(const std::string& name, const std::function<Job()>& prepare);

// Runs what the command line selects, and returns the exit status.
[[nodiscard]] int run_benchmarks(int argc, char** argv);

}  // namespace cdcp::bench
