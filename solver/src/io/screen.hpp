// GDAL passes some names of systems on unchecked, and PROJ opens the files that those may name.
// Each of these throws InputError for such a name, before GDAL sees the file.
#pragma once

#include <string_view>

namespace cdcp::io {

void screen_gml(std::string_view bytes);
void screen_flatgeobuf(std::string_view bytes);

}  // namespace cdcp::io
