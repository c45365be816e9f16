// Runs a program that cannot be trusted to end, to stop writing, or to tidy up after itself.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace cdcp::props {

// An answer for 2,000 disks takes about 100 kB.
inline constexpr std::size_t max_output = std::size_t{16} << 20;

// Of standard error. A sanitizer's report takes a tenth of it.
inline constexpr std::size_t kept_errors = std::size_t{64} << 10;

struct File {
  std::string name;
  std::string text;
};

struct Finished {
  enum class End { exited, timed_out, flooded, left_children };
  End end = End::exited;
  int status = 0;  // as from waitpid()
  std::string output;
  std::string errors;  // the end of its standard error
  double seconds = 0;
};

// Runs `command FILE argument` in the shell, where FILE is the first of these temporary files.
// Nothing that it started is left running, also if this process is interrupted. The caller must
// have no other children, and no other threads. Each of `variables` is NAME=VALUE, and is added to
// its environment.
[[nodiscard]] Finished run_command(const std::string& command, const std::vector<File>& files,
                                   const std::string& argument, double timeout,
                                   const std::vector<std::string>& variables = {});

struct LastWords {
  std::string quoted;  // to append to a message, as one printable line; empty if there are none
  std::string cause;   // the line that names the error
};

// The error's own line if a sanitizer, an assertion or a panic wrote one, and else the end.
[[nodiscard]] LastWords last_words(std::string_view errors);

// Such as "exited with status 3" or "was killed by signal 11 (Segmentation fault)".
[[nodiscard]] std::string describe_status(int status);

}  // namespace cdcp::props
