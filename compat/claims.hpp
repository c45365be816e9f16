// What the released programs check their claims with.
#pragma once

#include <cdcp/error.hpp>
#include <cmath>
#include <cstdio>
#include <type_traits>

inline int failures = 0;

inline void check(bool holds, int line, const char* claim) {
  if (holds) return;
  std::printf("line %d: %s\n", line, claim);
  ++failures;
}

#define CHECK(...) check((__VA_ARGS__), __LINE__, #__VA_ARGS__)

inline bool near(double value, double expected, double share = 1e-9) {
  return std::abs(value - expected) <= share * std::abs(expected);
}

template <class Call>
bool refused(const Call& call) {
  try {
    static_cast<void>(call());
  } catch (const cdcp::InputError&) {
    return true;
  }
  return false;
}

template <class... Enums>
constexpr bool numbered_in_order(Enums... values) {
  int number = 0;
  return ((static_cast<int>(values) == number++) && ...);
}

// A name that had one meaning can be handed to a template, which a new overload would prevent.
template <class Expected, class Actual>
constexpr bool is(Actual /*address*/) {
  return std::is_convertible_v<Actual, Expected>;
}
