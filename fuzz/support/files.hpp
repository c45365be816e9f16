// What the reader targets expect of the library.
#pragma once

#include <string_view>

#include "cdcp/io.hpp"

namespace cdcp::fuzz {

// Reads the bytes as outlines and as a layout, as `format` and as whatever they look like. Only an
// InputError may come of it. What is accepted is solved or verified, written, and read back.
void check_file(std::string_view bytes, Format format);

// The bytes are a region in any format, and after a line with only a form feed, a layout. The
// region is placed, repaired and dissolved. Then the layout is verified, or else an answer of our
// own.
void check_job(std::string_view bytes);

}  // namespace cdcp::fuzz
