// The harness, for a solver that is a C++ callable. docs/your-solver.md is the guide.
//
//   cdcp::testing::Answer mine(const cdcp::testing::Case& given);
//
//   TEST(Mine, Holds) {
//     const auto result = cdcp::testing::check(mine, {.max_k = 50});
//     EXPECT_TRUE(result.ok()) << result;
//   }
//
// Settings that are out of range throw std::invalid_argument.
#pragma once

#include <rapidcheck.h>

#include <filesystem>
#include <iosfwd>
#include <string>
#include <string_view>

#include "cdcp/io.hpp"
#include "cdcp/testing/solver.hpp"

namespace cdcp {

// How RapidCheck prints a counterexample: as WKT.
void showValue(const Region& region, std::ostream& out);

}  // namespace cdcp

namespace cdcp::testing {

// The options of `cdcp-harness props --solver`.
struct Settings {
  std::optional<std::size_t> cases = std::nullopt;  // 500, or no end with `seconds`
  std::optional<std::uint64_t> seed = 1;            // std::nullopt is a random one
  std::optional<double> seconds = std::nullopt;     // no case starts after this
  std::size_t max_k = 2000;
  std::optional<double> link_ratio = 1;  // std::nullopt is any
  Crs crs = Crs::planar;
  bool siting = false;
  bool non_convex = false;
  bool fewest = false;
  // On radius / lower bound, in convex regions. By default 2.81 at link ratio 1; may be INFINITY.
  std::optional<double> bound = std::nullopt;
  bool keep_going = false;
  unsigned jobs = 0;  // 0 is one for each core
  double timeout = 20;
  double shrink_seconds = 20;
  std::filesystem::path replay = {};  // a saved failure, or a folder of them, to check instead
  bool shrink = false;                // go on simplifying those
  std::filesystem::path junit = {};
  std::filesystem::path output = "build/results/props.json";
  std::filesystem::path failures = {};  // by default failures/ beside the output
};

// The cases of check(). They shrink to few disks, few vertices and round numbers, and stay valid.
// Sizes are spread over their whole range whatever RapidCheck's size is.
[[nodiscard]] rc::Gen<Case> cases(const Settings& settings = {});
[[nodiscard]] rc::Gen<Region> regions(const Settings& settings = {});

std::ostream& operator<<(std::ostream& out, const Case& given);

struct Failure {
  std::string property;
  std::string message;
  std::filesystem::path folder;  // with the case, the answer and a picture
};

struct Result {
  std::size_t cases = 0;
  std::uint64_t seed = 0;
  std::vector<Failure> failures = {};

  [[nodiscard]] bool ok() const { return failures.empty(); }
};

std::ostream& operator<<(std::ostream& out, const Result& result);

// Checks every property, and shrinks and saves what fails. The solver runs in forked processes, so
// a crash or a hang is one more failure, and what it changes in memory is not seen by the caller.
[[nodiscard]] Result check(const Solver& solver, const Settings& settings = {});

// The properties that one answer breaks, for a property of your own. No folder is saved.
[[nodiscard]] std::vector<Failure> judge(const Case& given, const Answer& answer,
                                         const Settings& settings = {});

namespace detail {

void start_fuzzing(int argc, char** argv, const Solver& solver, const Settings& settings = {});
int fuzz_one(const std::uint8_t* data, std::size_t size);
std::size_t mutate(std::uint8_t* data, std::size_t size, std::size_t room, unsigned seed);
bool add_benchmarks(std::string_view arguments, const Solver& solver,
                    const Settings& settings = {});

}  // namespace detail
}  // namespace cdcp::testing

// CDCP_FUZZ_SOLVER(solver) or CDCP_FUZZ_SOLVER(solver, settings) makes a libFuzzer target. Link it
// with -fsanitize=fuzzer. A finding is shrunk and saved as check() would.
#define CDCP_FUZZ_SOLVER(...)                                                          \
  extern "C" int LLVMFuzzerInitialize(int* cdcp_argc, char*** cdcp_argv) {             \
    ::cdcp::testing::detail::start_fuzzing(*cdcp_argc, *cdcp_argv, __VA_ARGS__);       \
    return 0;                                                                          \
  }                                                                                    \
  extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, \
                                                 std::size_t room, unsigned seed) {    \
    return ::cdcp::testing::detail::mutate(data, size, room, seed);                    \
  }                                                                                    \
  extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {  \
    return ::cdcp::testing::detail::fuzz_one(data, size);                              \
  }

// CDCP_BENCHMARK_SOLVER(solver) or CDCP_BENCHMARK_SOLVER(solver, settings) registers sweeps in K
// and in n with Google Benchmark. A wrong answer ends the program with status 1.
#define CDCP_BENCHMARK_SOLVER(...)                                \
  [[maybe_unused]] static const bool CDCP_DETAIL_NAME(__LINE__) = \
      ::cdcp::testing::detail::add_benchmarks(#__VA_ARGS__, __VA_ARGS__);
#define CDCP_DETAIL_NAME(line) CDCP_DETAIL_JOIN(line)
#define CDCP_DETAIL_JOIN(line) cdcp_benchmarks_##line
