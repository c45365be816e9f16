// What a reader makes of a file, as text that a person can check against it.
#pragma once

#include <string>

#include "cdcp/io.hpp"

namespace cdcp::test {

std::string outcome(std::string_view bytes, Wanted wanted, const ReadOptions& options = {});

// The file data/readers/NAME.txt.
std::string expected_text(std::string_view name);

// Fails at the first line that differs from that file. With CDCP_RECORD=1 it rewrites the file.
void expect_text(std::string_view name, const std::string& text);

}  // namespace cdcp::test
