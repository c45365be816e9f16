// The user's files, read and reconciled with the flags. Everything here throws Refusal.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "arguments.hpp"
#include "failure.hpp"

namespace cdcp::cli {

using Input = Job;

Input load_input(const Arguments& arguments);

// A library error about the region, with its place spelled as the file spells it.
Refusal region_refusal(const Arguments& arguments, const Input& input, const InputError& error,
                       std::string_view advice);

}  // namespace cdcp::cli
