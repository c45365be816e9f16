// Makes a file whole where GDAL would read only a part of it. Each may throw InputError.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace cdcp::io {

// A SQLite database with the commits of its write-ahead log. Empty if the log holds none.
std::string with_logged_edits(std::string_view database, std::string_view log);

// GML in which geometry that is given by a link stands in the link's place. None if there is none.
std::optional<std::string> with_members_inline(std::string_view gml);

// TopoJSON in which no collection holds another. None if that is so already.
std::optional<std::string> with_flat_collections(std::string_view topojson);

}  // namespace cdcp::io
