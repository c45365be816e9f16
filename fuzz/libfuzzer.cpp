// The entry points that a fuzzing engine calls.
#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "support/ration.hpp"
#include "support/target.hpp"

namespace {
const cdcp::fuzz::Target* target = nullptr;
}

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** argv) {
  target = &cdcp::fuzz::target_for((*argv)[0]);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  target->run({reinterpret_cast<const char*>(data), size});
  return 0;
}

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t room);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t room, unsigned seed) {
  cdcp::fuzz::ration().end_free_time();  // the corpus has been loaded
  const std::string input = target->suggest != nullptr ? target->suggest(seed) : "";
  if (input.empty() || input.size() > room) return LLVMFuzzerMutate(data, size, room);
  std::copy(input.begin(), input.end(), data);
  return input.size();
}
