// Two targets with planted faults, for the tests of the campaign. Setting MENDED mends them.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <string>
#include <thread>
#include <vector>

#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

volatile int sink = 0;
void* volatile memory = nullptr;

[[gnu::noinline]] void read_past_the_end(std::size_t size) {
  const std::vector<int> numbers(size);
  sink = *(numbers.data() + size);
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
  if (std::getenv("MENDED") != nullptr) return;
  if (has("overflow")) read_past_the_end(input.size());
  if (has("undefined")) sink = std::numeric_limits<int>::max() + static_cast<int>(input.size());
  if (has("hang")) std::this_thread::sleep_for(std::chrono::hours(1));
  if (has("memory")) memory = std::malloc(std::size_t{2049} << 20);
  expect(!has("wrong"), "the answer is right");
}

const Target first("first", run);
const Target second("second", run);

}  // namespace
}  // namespace cdcp::fuzz
