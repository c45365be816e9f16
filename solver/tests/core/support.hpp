#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <string>

#include "cdcp/io.hpp"

namespace cdcp::test {

inline Region wkt(const char* text) { return Region(parse_wkt(text)); }

inline Region unit_square() { return Region({{0, 0}, {1, 0}, {1, 1}, {0, 1}}); }
inline Region ell() { return Region({{0, 0}, {10, 0}, {10, 4}, {4, 4}, {4, 9}, {0, 9}}); }

inline Ring regular(int n, double radius = 1) {
  Ring ring;
  for (int i = 0; i < n; ++i) {
    const double angle = 2 * std::numbers::pi * i / n;
    ring.push_back({radius * std::cos(angle), radius * std::sin(angle)});
  }
  return ring;
}

// Whether the call throws an InputError whose message holds `words`.
template <class Call>
testing::AssertionResult refuses(const std::string& words, Call call) {
  try {
    static_cast<void>(call());
  } catch (const InputError& error) {
    if (std::string(error.what()).find(words) != std::string::npos)
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << "the message is: " << error.what();
  }
  return testing::AssertionFailure() << "it was accepted";
}

}  // namespace cdcp::test
