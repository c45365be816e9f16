#include "io/screen.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <utility>

#include "cdcp/error.hpp"
#include "gis/systems.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

constexpr std::size_t npos = std::string_view::npos;

void expect_plain(std::string_view name, std::string_view marks) {
  const auto is_plain = [&](char c) {
    return is_letter(c) || is_digit(c) || marks.find(c) != npos;
  };
  if (std::all_of(name.begin(), name.end(), is_plain) && lower(name).find("dict") == npos) return;
  throw InputError(
      InputError::Kind::system,
      fmt::format("the system {} is not a code; name it like EPSG:32633", quoted(name)));
}

// The tables of FlatBuffers. Whatever lies outside the file reads as 0, and GDAL then refuses it.
class Tables {
 public:
  explicit Tables(std::string_view bytes) : bytes_(bytes) {}

  [[nodiscard]] std::uint64_t number(std::uint64_t at, std::size_t size) const {
    std::uint64_t value = 0;
    if (at > bytes_.size() || size > bytes_.size() - at) return 0;
    for (std::size_t i = size; i-- > 0;)
      value = value << 8 | static_cast<unsigned char>(bytes_[at + i]);
    return value;
  }

  [[nodiscard]] std::uint64_t follow(std::uint64_t at) const { return at + number(at, 4); }

  // Where the table or string in that field starts, or 0 if there is none.
  [[nodiscard]] std::uint64_t field(std::uint64_t table, std::uint64_t index) const {
    const std::uint64_t layout =
        table -
        static_cast<std::uint64_t>(std::int64_t{static_cast<std::int32_t>(number(table, 4))});
    const std::uint64_t slot = 4 + 2 * index;
    const std::uint64_t offset =
        table != 0 && slot < number(layout, 2) ? number(layout + slot, 2) : 0;
    return offset == 0 ? 0 : follow(table + offset);
  }

  [[nodiscard]] std::string_view text(std::uint64_t at) const {
    return at == 0 || at + 4 > bytes_.size() ? std::string_view()
                                             : bytes_.substr(at + 4, number(at, 4));
  }

 private:
  std::string_view bytes_;
};

// GDAL reads as far as the text goes, and does not say that it ended early.
void expect_whole_xml(std::string_view text) {
  std::size_t at = text.find('<');
  while (at != npos &&
         (text.substr(at + 1).starts_with('?') || text.substr(at + 1).starts_with('!')))
    at = text.find('<', text.substr(at).starts_with("<!--") ? text.find("-->", at) : at + 1);
  if (at == npos) return;
  const std::string_view root = text.substr(at + 1, text.find_first_of(" \t\r\n/>", at) - at - 1);
  if (text.rfind("</" + std::string(root)) == npos &&
      !text.substr(at, text.find('>', at) - at).ends_with('/'))
    throw InputError("the XML is cut off before its end; get the whole file again");
}

}  // namespace

void screen_gpx(std::string_view bytes) {
  expect_whole_xml(bytes);
  for (const std::string_view tag : {"<wpt", "<trkpt", "<rtept"}) {
    for (std::size_t at = bytes.find(tag); at != npos; at = bytes.find(tag, at + 1)) {
      const std::string_view element = bytes.substr(at, bytes.find_first_of("<>", at + 1) - at);
      for (const std::string_view key : {"lat", "lon"}) {
        std::string_view value = element.substr(
            std::min(element.size(), element.find_first_of("\"'", element.find(key))));
        if (!value.empty()) value = value.substr(1, value.find(value[0], 1) - 1);
        if (std::isfinite(to_number(trim(value)).value_or(NAN))) continue;
        throw InputError(
            fmt::format("line {}: {} is {}, not a number", line_at(bytes, at), key, quoted(value)));
      }
    }
  }
}

std::string authority_system_in_gml(std::string_view bytes) {
  std::string code;
  std::string_view last;
  for (std::size_t at = bytes.find("srsName"); at != npos; at = bytes.find("srsName", at + 1)) {
    const std::size_t open = bytes.find_first_of("\"'", at);
    if (open == npos) return {};
    const std::string_view name =
        bytes.substr(open + 1, bytes.find(bytes[open], open + 1) - open - 1);
    if (name == std::exchange(last, name)) continue;
    const bool has_order = name.starts_with("urn:") || name.find("/def/crs") != npos;
    if (!has_order || (!code.empty() && code != gis::code_in(name))) return {};
    code = gis::code_in(name);
  }
  return code;
}

void screen_gml(std::string_view bytes) {
  const std::string text = lower(bytes);
  // These could spell a name where it cannot be seen.
  if (text.find("<!entity") != npos || text.find("<!attlist") != npos || text.find('\0') != npos) {
    throw InputError("GML must be plain UTF-8 with no declarations of its own; save it again");
  }
  expect_whole_xml(bytes);
  constexpr std::string_view key = "srsname";
  constexpr std::string_view marks = ":/.#_-, ";
  for (std::size_t at = text.find(key); at != npos; at = text.find(key, at + 1)) {
    std::string_view rest =
        bytes.substr(std::min(text.size(), text.find_first_not_of(" \t\r\n", at + key.size())));
    std::size_t start = at;
    while (start > 0 && at - start < 100 && !is_space(text[start - 1]) && text[start - 1] != '<' &&
           text[start - 1] != '>')
      --start;
    if (rest.starts_with('=')) {
      rest = trim(rest.substr(1));
      if (!rest.empty()) expect_plain(rest.substr(1, rest.find(rest[0], 1) - 1), marks);
    } else if (start > 0 && text[start - 1] == '<' && text[start] != '/') {
      // GDAL takes an element for the attribute.
      rest.remove_prefix(rest.starts_with('>') ? 1 : 0);
      expect_plain(trim(rest.substr(0, rest.find("</"))), marks);
    }
  }
}

// Header.crs.org, by header.fbs. Eight bytes of magic and four of length come first.
void screen_flatgeobuf(std::string_view bytes) {
  const Tables tables(bytes);
  expect_plain(tables.text(tables.field(tables.field(tables.follow(12), 10), 0)), "_");
}

}  // namespace cdcp::io
