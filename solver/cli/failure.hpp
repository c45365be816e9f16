// How the command ends, and how it talks on standard error.
#pragma once

#include <cstdio>
#include <stdexcept>
#include <string>
#include <string_view>

#include "cdcp/io.hpp"

namespace cdcp::cli {

enum Status { fine = 0, check_failed = 1, bad_input = 2, own_fault = 3 };

// Bad usage or input, with the whole message. Only its own line breaks reach the terminal.
class Refusal : public std::runtime_error {
 public:
  explicit Refusal(std::string_view cause) : std::runtime_error(printable(cause)) {}
  Refusal(std::string_view path, std::string_view cause, const std::string& more_lines = "")
      : std::runtime_error(printable(path == "-" ? "standard input" : path) + ": " +
                           printable(cause) + more_lines) {}
};

inline void say(std::string_view message) {
  std::fprintf(stderr, "cdcp: %s\n", printable(message).c_str());
}

inline void note(const std::string& message) { say("note: " + message); }

}  // namespace cdcp::cli
