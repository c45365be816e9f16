#include "cdcp_generators/random.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace cdcp::generators {

Point direction(double turns) {
  const double quarters = std::round(4 * turns);
  const double angle = 2 * std::numbers::pi * (turns - quarters / 4);
  // Taylor series. The angle is at most π/4, so the first term left out is below 1e-20.
  double cosine = 1;
  double sine = 1;
  for (int power = 18; power > 0; power -= 2) {
    cosine = 1 - cosine * angle * angle / (power * (power - 1));
    sine = 1 - sine * angle * angle / (power * (power + 1));
  }
  Point result{cosine, sine * angle};
  const auto quadrant = static_cast<int>(quarters - 4 * std::floor(quarters / 4));
  for (int i = 0; i < quadrant; ++i) result = {0 - result.y, result.x};
  return result;
}

std::uint64_t Random::bits() {
  std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15;
  mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
  mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
  return mixed ^ (mixed >> 31);
}

std::size_t Random::below(std::size_t count) { return bits() % count; }

bool Random::chance(double probability) { return unit() < probability; }

double Random::unit() { return static_cast<double>(bits() >> 12) * 0x1p-52; }

double Random::uniform(double low, double high) { return low + (high - low) * unit(); }

double Random::log_uniform(double low, double high) {
  // Bisects the range at its geometric mean, once for each random bit.
  std::uint64_t halves = bits();
  for (int i = 0; i < 48; ++i, halves >>= 1) {
    const double middle = std::clamp(std::sqrt(low) * std::sqrt(high), low, high);
    ((halves & 1) != 0 ? low : high) = middle;
  }
  return low;
}

std::size_t Random::log_count(std::size_t low, std::size_t high) {
  const double drawn = log_uniform(static_cast<double>(low), static_cast<double>(high + 1));
  return std::min(static_cast<std::size_t>(drawn), high);
}

}  // namespace cdcp::generators
