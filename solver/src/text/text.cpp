#include "text/text.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <memory>

#include "cdcp/io.hpp"

#ifdef CDCP_FAST_FLOAT
#include <fast_float/fast_float.h>
#endif

namespace cdcp {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view replacement = "\uFFFD";
constexpr std::string_view byte_order_mark = "\uFEFF";

struct Character {
  char32_t code;
  std::size_t length;  // 0 if the bytes are not UTF-8
};

Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return {0, 0};
  char32_t code = lead & (0xFFU >> (length + 1));
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return {0, 0};
    code = code << 6 | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 5> least = {0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return {code, code < least[length] || code > 0x10FFFF || surrogate ? 0 : length};
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    std::array<std::uint64_t, 4> words;
    if (text.size() >= sizeof words) {
      std::memcpy(words.data(), text.data(), sizeof words);
      const std::uint64_t top_bits = 0x8080808080808080U;
      if (((words[0] | words[1] | words[2] | words[3]) & top_bits) == 0) {
        text.remove_prefix(sizeof words);
        continue;
      }
    }
    const std::size_t length = first_character(text).length;
    if (length == 0) return false;
    text.remove_prefix(length);
  }
  return true;
}

// Control codes, line separators, overrides of the writing direction, and what XML forbids.
bool is_control(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

struct Encoding {
  std::string name;
  std::size_t unit = 1;  // bytes in a code unit
};

// Every format starts with mostly ASCII, so zero bytes give wide text away if no mark does.
std::optional<Encoding> wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return Encoding{"UTF-32LE", 4};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return Encoding{"UTF-32BE", 4};
  if (bytes.starts_with("\xFF\xFE")) return Encoding{"UTF-16LE", 2};
  if (bytes.starts_with("\xFE\xFF")) return Encoding{"UTF-16BE", 2};
  const std::string_view head = bytes.substr(0, 256);
  std::array<std::size_t, 2> zeros = {};
  for (std::size_t i = 0; i < head.size(); ++i) zeros[i % 2] += head[i] == '\0' ? 1 : 0;
  if (zeros[1] > head.size() / 4 && zeros[0] < zeros[1] / 4) return Encoding{"UTF-16LE", 2};
  if (zeros[0] > head.size() / 4 && zeros[1] < zeros[0] / 4) return Encoding{"UTF-16BE", 2};
  return std::nullopt;
}

// The code page in an XML declaration. A declared UTF is left out: the bytes have disproved it.
std::optional<Encoding> declared_encoding(std::string_view bytes) {
  std::string_view head = io::trim(bytes.substr(0, 256));
  if (!head.starts_with("<?xml")) return std::nullopt;
  head = head.substr(0, head.find("?>"));
  const std::size_t open = head.find_first_of("\"'", head.find("encoding"));
  if (open == std::string_view::npos) return std::nullopt;
  const std::string name =
      io::lower(head.substr(open + 1, head.find(head[open], open + 1) - open - 1));
  const auto fits = [](char c) {
    return io::is_letter(c) || io::is_digit(c) || c == '-' || c == '_';
  };
  if (name.empty() || name.starts_with("utf") || !std::all_of(name.begin(), name.end(), fits)) {
    return std::nullopt;
  }
  return Encoding{name};
}

// std::nullopt if the system does not know the encoding.
std::optional<std::string> convert(std::string_view bytes, const Encoding& from) {
  iconv_t opened = iconv_open("UTF-8", from.name.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> closer(opened, iconv_close);
  std::string text;
  text.reserve(bytes.size() / from.unit);
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  std::size_t left = bytes.size();
  while (left > 0) {
    std::array<char, 4096> chunk;
    char* out = chunk.data();
    std::size_t room = chunk.size();
    const bool invalid =
        iconv(opened, &in, &left, &out, &room) == static_cast<std::size_t>(-1) && errno != E2BIG;
    text.append(chunk.data(), out);
    if (invalid) {
      const std::size_t skipped = std::min(left, from.unit);
      text += replacement;
      in += skipped;
      left -= skipped;
    }
  }
  return text;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const Character next = first_character(text);
    if (next.length == 0) {
      result += replacement;
    } else {
      result += is_control(next.code) ? " " : text.substr(0, next.length);
    }
    text.remove_prefix(std::max<std::size_t>(next.length, 1));
  }
  return result;
}

namespace io {

Decoded::Decoded(std::string_view bytes) : text_(bytes) {
  std::optional<Encoding> encoding = wide_encoding(bytes);
  if (!encoding && bytes.starts_with(byte_order_mark)) bytes.remove_prefix(byte_order_mark.size());
  if (encoding || !is_utf8(bytes)) {
    if (!encoding) encoding = declared_encoding(bytes);
    std::optional<std::string> text = encoding ? convert(bytes, *encoding) : std::nullopt;
    guessed_ = !text;
    if (guessed_) text = convert(bytes, {"WINDOWS-1252"});
    if (!text) throw InputError("the file is not UTF-8, and this system cannot convert it");
    converted_ = std::move(*text);
    text_ = converted_;
  }
  while (text_.starts_with(byte_order_mark)) text_.remove_prefix(byte_order_mark.size());
  // DOS ends a file with Ctrl-Z, and some programs pad it with zeros.
  while (text_.ends_with('\x1A') || text_.ends_with('\0')) text_.remove_suffix(1);
}

namespace {
constexpr std::array<std::string_view, 6> wide_blanks = {"\u00A0", "\u2009", "\u200B",
                                                         "\u202F", "\u3000", byte_order_mark};
}

std::size_t blank_length(std::string_view text) {
  if (text.empty()) return 0;
  if ((text[0] & 0x80) == 0) return is_space(text[0]) ? 1 : 0;
  for (const std::string_view blank : wide_blanks) {
    if (text.starts_with(blank)) return blank.size();
  }
  return 0;
}

std::string_view trim(std::string_view text) {
  const auto is_ink = [](char c) { return c > ' ' && c <= '~'; };
  if (text.empty() || (is_ink(text.front()) && is_ink(text.back()))) return text;
  while (const std::size_t length = blank_length(text)) text.remove_prefix(length);
  while (!text.empty()) {
    std::size_t last = text.size() - 1;
    while (last > 0 && (text[last] & 0xC0) == 0x80) --last;
    if (blank_length(text.substr(last)) == 0) break;
    text = text.substr(0, last);
  }
  return text;
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

bool lists(std::string_view words, std::string_view word) {
  for (std::size_t at = words.find(word, 1); at != std::string_view::npos && !word.empty();
       at = words.find(word, at + 1)) {
    if (words[at - 1] == ' ' && words.substr(at + word.size()).starts_with(' ')) return true;
  }
  return false;
}

std::vector<Word> words_of(std::string_view name) {
  constexpr std::size_t longest_name = 100;
  std::vector<Word> words;
  if (name.size() > longest_name) return words;
  bool bracketed = false;
  char before = ' ';
  for (const char c : name) {
    if (c == '(' || c == '[') bracketed = true;
    if (is_letter(c)) {
      if (!is_letter(before) || (before >= 'a' && c < 'a')) words.push_back({"", bracketed});
      words.back().text += lower({&c, 1});
    }
    before = c;
  }
  return words;
}

bool mentions(std::string_view name, std::string_view words) {
  const std::vector<Word> own = words_of(name);
  return std::any_of(own.begin(), own.end(),
                     [&](const Word& word) { return lists(words, word.text); });
}

double last_digit_of(std::string_view number) {
  std::size_t end = 0;
  std::size_t decimals = 0;
  bool after_mark = false;
  for (; end < number.size() && number[end] != 'e' && number[end] != 'E'; ++end) {
    if (is_digit(number[end])) {
      decimals += after_mark ? 1 : 0;
    } else if (number[end] == '.' || number[end] == ',') {
      decimals = 0;
      after_mark = true;
    }
  }
  constexpr std::array usual = {1.0,  1e-1,  1e-2,  1e-3,  1e-4,  1e-5,  1e-6,  1e-7,  1e-8,
                                1e-9, 1e-10, 1e-11, 1e-12, 1e-13, 1e-14, 1e-15, 1e-16, 1e-17};
  if (end == number.size() && decimals < usual.size()) return usual[decimals];
  const double power = end < number.size() ? to_number(number.substr(end + 1)).value_or(0) : 0;
  return std::pow(10, power - static_cast<double>(decimals));
}

std::optional<double> to_number(std::string_view text) {
  double sign = 1;
  for (const std::string_view mark : {"+"sv, "-"sv, "\u2212"sv}) {
    if (!text.starts_with(mark)) continue;
    text.remove_prefix(mark.size());
    sign = mark == "+" ? 1 : -1;
    break;
  }
  if (text.empty() || text[0] == '-') return std::nullopt;
  double value = 0;
#ifdef CDCP_FAST_FLOAT
  using fast_float::from_chars;
#else
  using std::from_chars;
#endif
  const auto [end, error] = from_chars(text.data(), text.data() + text.size(), value);
  if (end != text.data() + text.size()) return std::nullopt;
  if (error == std::errc::result_out_of_range) {
    const bool tiny =
        text.find('-') != std::string_view::npos ||
        (text.starts_with("0.") && text.find_first_of("eE") == std::string_view::npos);
    value = tiny ? 0 : HUGE_VAL;
  }
  return sign * value;
}

std::string quoted(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 40);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
  std::string result = "'";
  result += printable(text.substr(0, length));
  result += length < text.size() ? "...'" : "'";
  return result;
}

std::size_t line_at(std::string_view text, std::size_t offset) {
  std::size_t line = 1;
  for (std::size_t i = 0; i < std::min(offset, text.size()); ++i) {
    if (text[i] == '\n' || (text[i] == '\r' && text.substr(i + 1, 1) != "\n")) ++line;
  }
  return line;
}

}  // namespace io
}  // namespace cdcp
