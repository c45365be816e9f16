// Where the result goes: standard output, or a file that appears whole or not at all.
#pragma once

#include <functional>
#include <iosfwd>

#include "arguments.hpp"

namespace cdcp::cli {

// Throws Refusal if the output is an input or cannot be made, so that no long run is wasted.
void check_output(const std::string& output, const Arguments& arguments);

// Throws Refusal if any byte is not written. An older file then stays as it was.
void write_output(const std::string& output, const std::function<void(std::ostream&)>& write);

// Removes a half-written file and ends the process by that signal. Safe in a signal handler.
void abandon_output(int signal);

}  // namespace cdcp::cli
