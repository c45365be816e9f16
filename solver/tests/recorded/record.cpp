#include "record.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <sstream>

namespace cdcp::test {
namespace {

std::string path_of(std::string_view name) {
  return std::string(CDCP_RECORDS "/").append(name).append(".txt");
}

std::string_view mode() {
  const char* value = std::getenv("CDCP_RECORD");
  return value != nullptr ? value : "";
}

void skip_comparison() { GTEST_SKIP() << "recorded on x86-64 with libstdc++"; }

}  // namespace

bool records_in_full() { return mode() == "full"; }

std::string recorded(std::string_view name) {
  std::ostringstream text;
  text << std::ifstream(path_of(name), std::ios::binary).rdbuf();
  return text.str();
}

void expect_recorded(std::string_view name, const std::string& text) {
  if (!mode().empty()) {
    ASSERT_TRUE(std::ofstream(path_of(name), std::ios::binary) << text << std::flush);
    return;
  }
  std::istringstream before(recorded(name));
  std::istringstream now(text);
  std::string was;
  std::string is;
  for (int line = 1; before || now; ++line) {
    if (!std::getline(before, was)) was = "(the end)";
    if (!std::getline(now, is)) is = "(the end)";
    ASSERT_EQ(is, was) << path_of(name) << ':' << line;
  }
}

std::string number(double value, int digits) {
  std::array<char, 32> text = {};
  char* const end = text.data() + text.size();
  return {
      text.data(),
      digits == 17
          ? std::to_chars(text.data(), end, value).ptr
          : std::to_chars(text.data(), end, value + 0.0, std::chars_format::general, digits).ptr};
}

std::string with_digits(std::string_view text, int digits) {
  std::string result;
  while (!text.empty()) {
    const std::size_t start = std::min(text.find_first_of("0123456789"), text.size());
    result += text.substr(0, start);
    text.remove_prefix(start);
    const std::string run(text.substr(0, text.find_first_not_of("0123456789.")));
    text.remove_prefix(run.size());
    const bool is_long = std::ssize(run) > digits + 1 && run.find('.') != std::string::npos;
    result += is_long ? number(std::strtod(run.c_str(), nullptr), digits) : run;
  }
  return result;
}

// FNV-1a.
std::string digest(std::string_view text) {
  std::uint32_t hash = 2'166'136'261;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 16'777'619U;
  std::array<char, 8> digits = {};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + 8, hash, 16).ptr};
}

std::string abridged(std::string_view line) {
  if (line.size() <= 110 || records_in_full()) return std::string(line) + '\n';
  std::size_t kept = 88;
  while ((line[kept] & 0xC0) == 0x80) --kept;
  return std::string(line.substr(0, kept)) + " ... " + digest(line) + '\n';
}

std::string refusal(const InputError& error) {
  return "refused (" + std::to_string(static_cast<int>(error.kind())) + "): " + error.what();
}

Record::~Record() {
  line("");
#if defined(__x86_64__) && defined(__GLIBCXX__)
  constexpr bool is_comparable = true;
#else
  constexpr bool is_comparable = false;
#endif
  is_comparable ? expect_recorded(name_, text_) : skip_comparison();
}

void Record::line(std::string_view label) {
  if (!line_.empty()) text_ += abridged(line_);
  (line_ = label) += ':';
}

void Record::attempt(const std::function<void()>& call) {
  try {
    call();
  } catch (const InputError& error) {
    add(with_digits(refusal(error), digits_));
  }
}

}  // namespace cdcp::test
