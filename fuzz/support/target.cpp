#include "support/target.hpp"

#include <array>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <stdexcept>
#include <vector>

namespace cdcp::fuzz {
namespace {

std::map<std::string, const Target*>& targets() {
  static std::map<std::string, const Target*> all;
  return all;
}

std::vector<std::function<std::string()>> notes;
const bool show_at_once = std::getenv("CDCP_FUZZ_SHOW") != nullptr;

void print(std::string_view label, std::string_view text) {
  std::fprintf(stderr, "%s: %s\n", std::string(label).c_str(), std::string(text).c_str());
}

}  // namespace

Target::Target(std::string_view name, Run run_input, Suggest suggest_input)
    : run(run_input), suggest(suggest_input) {
  targets()["fuzz_" + std::string(name)] = this;
}

const Target& target_for(std::string_view program) {
  std::string names;
  for (const auto& [name, target] : targets()) {
    if (program.ends_with(name)) return *target;
    names += " " + name;
  }
  throw std::invalid_argument("start this program through one of its links:" + names);
}

Note::Note(std::function<std::string()> words) {
  if (show_at_once) print("case", words());
  notes.push_back(std::move(words));
}

Note::~Note() { notes.pop_back(); }

void fail(std::string_view claim, std::string_view detail) {
  if (!show_at_once) {
    for (const auto& words : notes) print("case", words());
  }
  if (!detail.empty()) print("case", detail);
  print("FAILED", claim);
  // Keeps libFuzzer's minimiser from drifting to another failure.
  print("DEDUP_TOKEN", claim);
  std::abort();
}

void expect_at_most(double value, double limit, std::string_view claim) {
  if (!(value <= limit)) fail(claim, to_text(value) + " exceeds " + to_text(limit));
}

std::string to_text(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

}  // namespace cdcp::fuzz
