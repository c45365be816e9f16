// Bytes to text, and text to words and numbers, the same in every locale.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cdcp::io {

// A file's bytes as UTF-8, without a byte-order mark. Text that is UTF-8 already is not copied.
class Decoded {
 public:
  explicit Decoded(std::string_view bytes);
  Decoded(const Decoded&) = delete;
  Decoded& operator=(const Decoded&) = delete;

  [[nodiscard]] std::string_view text() const { return text_; }
  // Whether Windows-1252 was assumed for want of any label.
  [[nodiscard]] bool guessed() const { return guessed_; }

 private:
  std::string converted_;
  std::string_view text_;
  bool guessed_ = false;
};

constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

// The bytes of the blank that `text` starts with, no-break and zero-width ones included, or 0.
std::size_t blank_length(std::string_view text);
std::string_view trim(std::string_view text);
std::string lower(std::string_view text);

// " a b " lists the words a and b.
bool lists(std::string_view words, std::string_view word);

struct Word {
  std::string text;  // in lower case
  bool bracketed;
};

// "decimalLongitude (deg)" gives decimal, longitude and deg.
std::vector<Word> words_of(std::string_view name);
// Whether any word of the name is listed.
bool mentions(std::string_view name, std::string_view words);

// The place value of a number's last digit: 0.01 for "3.10" and "3,10".
double last_digit_of(std::string_view number);

// A decimal number with nothing round it. NaN and infinity are returned, for the caller to name.
std::optional<double> to_number(std::string_view text);

// Text from a file, shortened and made safe for a message.
std::string quoted(std::string_view text);

// Puts ' before whatever a spreadsheet would take for a formula. One that parts columns by another
// mark starts a cell after it, so every such place is guarded, and not only the first. The second
// function undoes the first.
std::string with_formula_guards(std::string_view text);
std::string without_formula_guards(std::string_view text);

// Counts from 1, with LF, CRLF or CR between lines.
std::size_t line_at(std::string_view text, std::size_t offset);

}  // namespace cdcp::io
