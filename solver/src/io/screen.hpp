// GDAL passes some names of systems on unchecked, and PROJ opens the files that those may name.
// Each of these throws InputError for such a name, before GDAL sees the file.
#pragma once

#include <string>
#include <string_view>

namespace cdcp::io {

void screen_gml(std::string_view bytes);
// Also a latitude or a longitude that is no number, which GDAL would read as 0.
void screen_gpx(std::string_view bytes);
void screen_flatgeobuf(std::string_view bytes);

// The code that every srsName gives, if each is in a form that has the authority's order of axes.
std::string authority_system_in_gml(std::string_view bytes);

}  // namespace cdcp::io
