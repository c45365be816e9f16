// The entry points that a fuzzing engine calls.
#include <cstddef>
#include <cstdint>

#include "support/target.hpp"

namespace {
cdcp::fuzz::Run run = nullptr;
}

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** argv) {
  run = cdcp::fuzz::target_for((*argv)[0]);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  run({reinterpret_cast<const char*>(data), size});
  return 0;
}
