#pragma once

#include <string>
#include <string_view>

#include "cdcp/io.hpp"

namespace cdcp::test {

// All that is read from a file, or its refusal, in words.
std::string outcome(std::string_view bytes, Wanted wanted, const ReadOptions& options = {});

}  // namespace cdcp::test
