// usage: fuzz_TARGET FILE_OR_FOLDER...
// Runs stored inputs without a fuzzing engine, under any compiler. Having none to run is a failure.
#include <algorithm>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <span>
#include <stdexcept>
#include <vector>

#include "support/target.hpp"

namespace {

namespace fs = std::filesystem;

std::vector<fs::path> list_inputs(std::span<char*> arguments) {
  std::vector<fs::path> inputs;
  for (const char* argument : arguments) {
    if (fs::is_directory(argument)) {
      for (const fs::path& path : fs::directory_iterator(argument)) {
        if (!path.filename().string().starts_with('.')) inputs.push_back(path);
      }
    } else {
      inputs.emplace_back(argument);
    }
  }
  if (inputs.empty()) throw std::invalid_argument("no inputs to replay");
  std::sort(inputs.begin(), inputs.end());
  return inputs;
}

std::string read(const fs::path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::invalid_argument("cannot read " + path.string());
  return {std::istreambuf_iterator<char>(file), {}};
}

}  // namespace

int main(int argc, char** argv) try {
  const cdcp::fuzz::Run run = cdcp::fuzz::target_for(argv[0]).run;
  const std::vector<fs::path> inputs = list_inputs({argv + 1, argv + argc});
  const auto start = std::chrono::steady_clock::now();
  for (const fs::path& path : inputs) {
    std::cerr << path.string() << '\n';
    run(read(path));
  }
  const auto elapsed = std::chrono::steady_clock::now() - start;
  std::cerr << "replayed " << inputs.size() << " inputs in "
            << elapsed / std::chrono::milliseconds(1) << " ms\n";
} catch (const std::exception& error) {
  std::cerr << argv[0] << ": " << error.what() << '\n';
  return 1;
}
