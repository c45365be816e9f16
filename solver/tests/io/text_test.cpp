// Unicode, against an encoder of the test's own, and the screens that stand before GDAL.
#include "text/text.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "cdcp/io.hpp"
#include "io/screen.hpp"
#include "io/table/angles.hpp"

namespace cdcp::io {
namespace {

// In `length` bytes, even if that is more than the code needs.
std::string utf8(char32_t code, int length) {
  std::string bytes;
  for (int i = 1; i < length; ++i, code >>= 6)
    bytes.insert(0, 1, static_cast<char>(0x80 | (code & 0x3F)));
  return static_cast<char>(length == 1 ? code : 0xFF00U >> length | code) + bytes;
}

std::string units(std::u32string_view codes, std::size_t width, bool big_endian) {
  std::string bytes;
  for (const char32_t code : codes) {
    for (std::size_t i = 0; i < width; ++i)
      bytes += static_cast<char>(code >> 8 * (big_endian ? width - 1 - i : i));
  }
  return bytes;
}

TEST(Unicode, OnlyWellFormedAndHarmlessCharactersArePrinted) {
  for (std::uint32_t code = 0; code < 0x140100;
       code += code < 0x10100 || code % 0x8000 == 0 ? 1 : 0x7F) {
    const int length = 1 + int{code > 0x7F} + int{code > 0x7FF} + int{code > 0xFFFF};
    const auto in = [&](char32_t first, char32_t last) { return code >= first && code <= last; };
    const std::string bytes = utf8(code, length);
    if (in(0xD800, 0xDFFF) || code > 0x10FFFF) {
      ASSERT_TRUE(printable(bytes).starts_with("\uFFFD\uFFFD")) << code;
    } else {
      const bool is_control = in(0, 0x1F) || in(0x7F, 0x9F) || in(0x2028, 0x202E) ||
                              in(0x2066, 0x2069) || in(0xFFFE, 0xFFFF);
      ASSERT_EQ(printable(bytes), is_control ? " " : bytes) << code;
    }
    if (length < 4) {
      ASSERT_TRUE(printable(utf8(code, length + 1)).starts_with("\uFFFD\uFFFD")) << code;
    }
    if (length > 1) {
      ASSERT_TRUE(printable(bytes.substr(0, length - 1) + "a").starts_with("\uFFFD")) << code;
    }
  }
  EXPECT_EQ(printable("\U0010FFFF"), "\U0010FFFF");
}

TEST(Unicode, ABadUnitOfWideTextCostsOneCharacter) {
  for (const bool big_endian : {false, true}) {
    for (const std::size_t width : {2, 4}) {
      for (const std::u32string_view mark : {U"\uFEFF", U""}) {
        if (width == 4 && mark.empty()) continue;
        const std::u32string codes =
            std::u32string(mark) + U"a long word" + char32_t{0xDC01} + U"é!";
        const std::string bytes = units(codes, width, big_endian) + 'x';
        EXPECT_EQ(Decoded(bytes).text(), "a long word\uFFFDé!\uFFFD") << width << big_endian;
      }
    }
  }
}

TEST(Unicode, LettersDigitsAndBlanksAreThoseOfAscii) {
  for (int code = 0; code < 256; ++code) {
    const auto c = static_cast<char>(code);
    EXPECT_EQ(is_space(c), std::isspace(code) != 0) << code;
    EXPECT_EQ(is_digit(c), std::isdigit(code) != 0) << code;
    EXPECT_EQ(is_letter(c), std::isalpha(code) != 0) << code;
    EXPECT_EQ(lower({&c, 1})[0], static_cast<char>(std::tolower(code))) << code;
  }
}

// A header whose CRS names `organisation`, with `gap` bytes before each of its pieces.
std::string flatgeobuf(std::string_view organisation, std::uint32_t gap) {
  std::string bytes(12, '\0');
  const auto put = [&](std::size_t value, std::size_t width) {
    bytes += units(std::u32string(1, static_cast<char32_t>(value)), width, false);
  };
  const auto table = [&](std::size_t field) {
    const std::size_t layout_size = 6 + 2 * field;
    put(4 + gap + layout_size, 4);
    bytes.append(gap, '?');
    put(layout_size, 2);
    bytes.append(2 + 2 * field, '\0');
    put(4 + gap % 60'000, 2);
    put(layout_size, 4);
    bytes.append(gap % 60'000, '?');
  };
  table(10);
  table(0);
  put(4 + gap, 4);
  bytes.append(gap, '?');
  put(organisation.size(), 4);
  return bytes.append(organisation);
}

TEST(Angles, EachMarkFitsItsOwnFieldAlone) {
  const std::vector<std::string> marks[] = {{"°", "º", "˚", "degrees", "deg", "d", "*"},
                                            {"'", "′", "’", "‘", "´", "min", "m"},
                                            {"''", "\"\"", "\"", "″", "”", "“", "’’", "′′", "sec"}};
  const std::string starts[] = {"12", "12°30", "12°30'36"};
  constexpr double degrees[] = {12, 12.5, 12.51};
  for (int field = 0; field < 3; ++field) {
    for (int kind = 0; kind < 3; ++kind) {
      for (const std::string& mark : marks[kind]) {
        const std::string text = starts[field] + mark + " N";
        EXPECT_NEAR(to_angle(text).value_or(Angle()).degrees, kind == field ? degrees[field] : 0,
                    1e-12)
            << text;
      }
    }
  }
}

TEST(Screens, FindTheSystemOfFlatGeobufAtAnyOffset) {
  for (const std::uint32_t gap : {0, 300, 70'000, 17'000'000}) {
    EXPECT_NO_THROW(screen_flatgeobuf(flatgeobuf("IAU_2015", gap) + "/")) << gap;
    EXPECT_THROW(screen_flatgeobuf(flatgeobuf("/a", gap)), InputError) << gap;
    EXPECT_THROW(screen_flatgeobuf(flatgeobuf(std::string(300, 'a') + "/", gap)), InputError);
  }
  const std::string whole = flatgeobuf("/", 0);
  for (std::size_t size = 0; size < whole.size(); ++size)
    EXPECT_NO_THROW(screen_flatgeobuf(std::string_view(whole).substr(0, size))) << size;
}

TEST(Screens, PassOnlyPlainSystemsOfGml) {
  for (const char* text : {"<a srsName='EPSG:4326' b='?'/>", "<a srsName = \"urn:x-a:b,c#1\"/>?",
                           "srsName", "srsName=", "<srsName> EPSG:1 </srsName>?",
                           "<a>srsName ?</a>", "<a srsName ?/>", "</g:srsName>?"})
    EXPECT_NO_THROW(screen_gml(text)) << text;
  for (const char* text :
       {"<a srsName='?'/>", "<a SRSNAME\n=\t\"a?\"/>", "<a srsName='a' srsName='Dict:a'/>",
        "<srsName>?</srsName>", "<a><g:srsName>a?</g:srsName>", "<!ENTITY a", "<!ATTLIST a"})
    EXPECT_THROW(screen_gml(text), InputError) << text;
  EXPECT_THROW(screen_gml(std::string(1, '\0')), InputError);
}

}  // namespace
}  // namespace cdcp::io
