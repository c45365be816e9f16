// How the command ends, and how it talks on standard error.
#pragma once

#include <cstdio>
#include <stdexcept>
#include <string>
#include <string_view>

#include "cdcp/job.hpp"

namespace cdcp::cli {

enum Status { fine = 0, check_failed = 1, bad_input = 2, own_fault = 3 };

// Bad usage or input, with the whole message. Only its own line breaks reach the terminal.
class Refusal : public std::runtime_error {
 public:
  explicit Refusal(std::string_view cause) : std::runtime_error(printable(cause)) {}
  Refusal(std::string_view path, std::string_view cause)
      : std::runtime_error(printable(path == "-" ? "standard input" : path) + ": " +
                           printable(cause)) {}
  explicit Refusal(const ChoiceError& error) : std::runtime_error(listed(error)) {}

 private:
  static std::string listed(const ChoiceError& error) {
    std::string text = printable(error.what());
    for (const std::string& choice : error.choices()) text += "\n  " + printable(choice);
    return text;
  }
};

inline void say(std::string_view message) {
  std::fprintf(stderr, "cdcp: %s\n", printable(message).c_str());
}

inline void note(const std::string& message) { say("note: " + message); }

// Calls the library, and shows the notes that it leaves even if it throws.
template <typename Call>
auto with_notes(Call call) {
  struct Shown {
    Notes notes;
    ~Shown() {
      for (const std::string& text : notes) note(text);
    }
  } shown;
  return call(shown.notes);
}

}  // namespace cdcp::cli
