// Runs a program that cannot be trusted to end, to stop writing, or to tidy up after itself.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace cdcp::props {

// An answer for 2,000 disks takes about 100 kB.
inline constexpr std::size_t max_output = std::size_t{16} << 20;

struct Finished {
  enum class End { exited, timed_out, flooded, left_children };
  End end = End::exited;
  int status = 0;  // as from waitpid()
  std::string output;
  std::string errors;  // the end of its standard error
};

// Runs `command FILE argument` in the shell, where FILE is a temporary file that holds `wkt`.
// Nothing that it started is left running, also if this process is interrupted. The caller must
// have no other children, and no other threads. Each of `variables` is NAME=VALUE, and is added to
// its environment.
[[nodiscard]] Finished run_command(const std::string& command, std::string_view wkt,
                                   const std::string& argument, double timeout,
                                   const std::vector<std::string>& variables = {});

// Such as "exited with status 3" or "was killed by signal 11 (Segmentation fault)".
[[nodiscard]] std::string describe_status(int status);

}  // namespace cdcp::props
