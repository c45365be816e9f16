// Two targets with planted faults, for the tests of the campaign. Only those that FAULTS names are
// live, since the fuzzer may come upon any of them by itself.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <string>
#include <thread>
#include <vector>

#include "support/ration.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

volatile int sink = 0;
void* volatile memory = nullptr;

[[gnu::noinline]] void read_past_the_end(std::size_t size) {
  const std::vector<int> numbers(size);
  sink = *(numbers.data() + size);
}

// Counts across processes, in the length of the file that VISITS names.
long count_visit() {
  std::FILE* file = std::fopen(std::getenv("VISITS"), "a");
  std::fputc('.', file);
  const long visits = std::ftell(file);
  std::fclose(file);
  return visits;
}

void run(std::string_view input) {
  const Note note([&] { return std::to_string(input.size()) + " bytes"; });
  // Leaves the cores to other tests.
  std::this_thread::sleep_for(std::chrono::microseconds(300));
  const auto has = [&](std::string_view word) { return input.find(word) != input.npos; };
  if (has("rare")) {
    std::fputs(R"(record: {"ratio": 2.5, "method": "paper", "k": 3, "wkt": "none"})"
               "\n",
               stderr);
  }
  const char* faults = std::getenv("FAULTS");
  const auto trips = [&](std::string_view word) {
    return faults != nullptr && std::string_view(faults).find(word) != input.npos && has(word);
  };
  if (trips("overflow")) read_past_the_end(input.size());
  if (trips("undefined")) sink = std::numeric_limits<int>::max() + static_cast<int>(input.size());
  if (trips("hang")) std::this_thread::sleep_for(std::chrono::hours(1));
  if (trips("costly")) {
    ration().run("sleep", 1, [] { std::this_thread::sleep_for(std::chrono::hours(1)); });
  }
  if (trips("leak")) {
    memory = std::malloc(input.size());
    memory = nullptr;
  }
  if (trips("memory")) memory = std::malloc(std::size_t{2049} << 20);
  if (trips("flaky")) expect(count_visit() % 4 != 0, "the answer repeats");
  if (trips("twin")) {
    expect(input.size() > 40, "a short twin is right");
    fail("a long twin is right");
  }
  expect(!trips("wrong"), "the answer is right");
}

const Target first("first", run);
const Target second("second", run);

}  // namespace
}  // namespace cdcp::fuzz
