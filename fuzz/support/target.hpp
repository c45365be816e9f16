// What a fuzz target is, and how it reports.
//
// Each file in fuzz/targets defines one Target with the file's name. All of them are linked into
// one program, which runs the target NAME when it is started as fuzz_NAME.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace cdcp::fuzz {

using Run = void (*)(std::string_view input);
// Offers the next input to try. An empty one leaves the choice to the fuzzing engine.
using Suggest = std::string (*)(unsigned seed);

struct Target {
  Target(std::string_view name, Run run_input, Suggest suggest_input = nullptr);

  Run run;
  Suggest suggest;
};

// Throws std::invalid_argument, listing the targets, unless `program` ends in fuzz_NAME.
[[nodiscard]] const Target& target_for(std::string_view program);

// While it lives, adds a line to the case in words. The case is printed with a failed check, or at
// once if CDCP_FUZZ_SHOW is set, so that it comes before a sanitizer's report.
class Note {
 public:
  explicit Note(std::function<std::string()> words);
  Note(const Note&) = delete;
  Note& operator=(const Note&) = delete;
  ~Note();
};

// Prints the case and aborts. Findings are told apart by `claim`, so values belong in `detail`.
[[noreturn]] void fail(std::string_view claim, std::string_view detail = {});

inline void expect(bool holds, std::string_view claim) {
  if (!holds) fail(claim);
}

// Fails on NaN too.
void expect_at_most(double value, double limit, std::string_view claim);

// The shortest text that reads back as the same number.
[[nodiscard]] std::string to_text(double value);

}  // namespace cdcp::fuzz
