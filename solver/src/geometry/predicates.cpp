#include "geometry/predicates.hpp"

#include <array>
#include <cstddef>

namespace cdcp::detail {
namespace {

// A rounded result and its exact error.
struct Rounded {
  double value;
  double error;
  friend bool operator==(const Rounded&, const Rounded&) = default;
};

Rounded two_sum(double a, double b) {
  const double sum = a + b;
  const double b_part = sum - a;
  return {sum, (a - (sum - b_part)) + (b - b_part)};
}

Rounded split(double a) {
  const double big = (0x1p27 + 1) * a;
  const double high = big - (big - a);
  return {high, a - high};
}

Rounded two_product(double a, double b) {
  const double product = a * b;
  const auto [a1, a0] = split(a);
  const auto [b1, b0] = split(b);
  return {product, ((a1 * b1 - product) + a1 * b0 + a0 * b1) + a0 * b0};
}

// An exact sum of non-zero doubles that share no bits, smallest first.
template <std::size_t Capacity>
class Expansion {
 public:
  void add(double x) {
    if (x == 0) return;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      const Rounded sum = two_sum(x, terms_[i]);
      terms_[kept] = sum.error;
      kept += sum.error != 0 ? 1 : 0;
      x = sum.value;
    }
    terms_[kept] = x;
    size_ = kept + (x != 0 ? 1 : 0);
  }

  void add_product(double a, double b) {
    if (a == 0 || b == 0) return;
    const Rounded product = two_product(a, b);
    add(product.error);
    add(product.value);
  }

  // Adds at most eight terms.
  void add_product(Rounded a, Rounded b) {
    add_product(a.error, b.error);
    add_product(a.error, b.value);
    add_product(a.value, b.error);
    add_product(a.value, b.value);
  }

  [[nodiscard]] std::span<const double> terms() const { return {terms_.data(), size_}; }

  [[nodiscard]] double estimate() const {
    double sum = 0;
    for (const double term : terms()) sum += term;
    return sum;
  }

 private:
  std::array<double, Capacity> terms_;
  std::size_t size_ = 0;
};

Rounded negated(Rounded a) { return {-a.value, -a.error}; }

struct Difference {
  Rounded x;
  Rounded y;
};

Difference difference(Point a, Point b) { return {two_sum(a.x, -b.x), two_sum(a.y, -b.y)}; }

Expansion<16> exact_cross(const Difference& u, const Difference& v) {
  Expansion<16> sum;
  sum.add_product(u.x, v.y);
  sum.add_product(negated(u.y), v.x);
  return sum;
}

// Whether ab and cd share an axis-parallel mirror line, which puts all four on a circle. Lattices
// are full of these.
bool mirrored(Point a, Point b, Point c, Point d) {
  if (a.y == b.y && c.y == d.y) return two_sum(a.x, b.x) == two_sum(c.x, d.x);
  return a.x == b.x && c.x == d.x && two_sum(a.y, b.y) == two_sum(c.y, d.y);
}

}  // namespace

double exact_orient(Point a, Point b, Point c) {
  return exact_cross(difference(b, a), difference(c, a)).estimate();
}

bool exact_in_circle(Point a, Point b, Point c, Point d) {
  if (mirrored(a, b, c, d) || mirrored(a, c, b, d) || mirrored(a, d, b, c)) return false;
  const std::array<Difference, 3> rows = {difference(a, d), difference(b, d), difference(c, d)};
  Expansion<std::size_t{3} * 16 * 16 * 2> det;
  for (std::size_t i = 0; i < 3; ++i) {
    Expansion<16> lift;
    lift.add_product(rows[i].x, rows[i].x);
    lift.add_product(rows[i].y, rows[i].y);
    const Expansion<16> minor = exact_cross(rows[(i + 1) % 3], rows[(i + 2) % 3]);
    for (const double p : lift.terms()) {
      for (const double q : minor.terms()) det.add_product(p, q);
    }
  }
  return det.estimate() > 0;
}

bool exact_closer(Point p, Point a, Point b) {
  const Difference u = difference(a, p);
  const Difference v = difference(b, p);
  Expansion<32> excess;
  excess.add_product(v.x, v.x);
  excess.add_product(v.y, v.y);
  excess.add_product(negated(u.x), u.x);
  excess.add_product(negated(u.y), u.y);
  return excess.estimate() > 0;
}

}  // namespace cdcp::detail
