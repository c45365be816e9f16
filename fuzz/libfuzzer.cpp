// The entry points that a fuzzing engine calls.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <set>

#include "support/ration.hpp"
#include "support/target.hpp"

namespace {
const cdcp::fuzz::Target* target = nullptr;
// The inputs in the folder CDCP_FUZZ_IN_FULL that have not run yet. Each runs once with no step
// skipped, so that a pass vouches for all of them.
std::set<std::string, std::less<>> owed_in_full;

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** argv) {
  target = &cdcp::fuzz::target_for((*argv)[0]);
  if (const char* folder = std::getenv("CDCP_FUZZ_IN_FULL")) {
    for (const std::filesystem::path& path : std::filesystem::directory_iterator(folder)) {
      std::ifstream file(path, std::ios::binary);
      owed_in_full.emplace(std::istreambuf_iterator<char>(file), std::istreambuf_iterator<char>());
    }
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  const auto owed = owed_in_full.find(input);
  cdcp::fuzz::ration().waive(owed != owed_in_full.end());
  if (owed != owed_in_full.end()) owed_in_full.erase(owed);
  target->run(input);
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
