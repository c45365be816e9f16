// Compares what the library does with a file in data/recorded. That shows a change, and not that
// either side is right: docs/mutation.md says how to review one and record it.
#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <functional>
#include <ranges>
#include <string>
#include <string_view>
#include <type_traits>

#include "cdcp/error.hpp"
#include "cdcp/point.hpp"

namespace cdcp::test {

std::string recorded(std::string_view name);

// Fails at the first line that differs. With CDCP_RECORD=1 it rewrites the file instead.
void expect_recorded(std::string_view name, const std::string& text);

// 17 digits are exact. Fewer leave room for another libm.
std::string number(double value, int digits);
// Rounds every number that has more digits.
std::string with_digits(std::string_view text, int digits);
std::string digest(std::string_view text);

std::string refusal(const InputError& error);

// Lines of labelled values, which are compared when it goes out of scope. A long line ends in a
// digest of the rest. Values depend on how ties are sorted and on the width of long double, so they
// are compared only on x86-64 with libstdc++.
class Record {
 public:
  explicit Record(std::string name, int digits = 17) : name_(std::move(name)), digits_(digits) {}
  Record(const Record&) = delete;
  ~Record();

  void line(std::string_view label);

  template <class... Values>
  void add(const Values&... values) {
    (add_one(values), ...);
  }

  // Adds the refusal, if there is one.
  void attempt(const std::function<void()>& call);

 private:
  template <class Value>
  void add_one(const Value& value) {
    if constexpr (std::is_convertible_v<Value, std::string_view>) {
      (line_ += ' ') += value;
    } else if constexpr (std::is_same_v<Value, Point>) {
      add(value.x, value.y);
    } else if constexpr (std::is_same_v<Value, Link>) {
      add(value.from, value.to);
    } else if constexpr (std::is_same_v<Value, Polygon>) {
      add(value.outer, value.holes);
    } else if constexpr (std::ranges::range<Value>) {
      add("[");
      for (const auto& item : value) add_one(item);
      add("]");
    } else {
      add(number(static_cast<double>(value), digits_));
    }
  }

  std::string name_;
  int digits_;
  std::string text_;
  std::string line_;
};

// One line of at most about 100 characters, unless CDCP_RECORD=full.
std::string abridged(std::string_view line);
bool records_in_full();

}  // namespace cdcp::test
