#include "methods/search/lbfgs.hpp"

#include <algorithm>

namespace cdcp::detail {
namespace {

// Separate partial sums let the compiler vectorise without reordering any arithmetic.
constexpr std::size_t width = 8;

float inner_product(const std::vector<float>& a, const std::vector<float>& b) {
  std::array<float, width> sums = {};
  for (std::size_t i = 0; i < a.size(); i += width) {
    for (std::size_t j = 0; j < width; ++j) sums[j] += a[i + j] * b[i + j];
  }
  return ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]));
}

void add_scaled(std::vector<float>& sum, float factor, const std::vector<float>& v) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * v[i];
}

void subtract(std::span<const Point> a, std::span<const Point> b, std::vector<float>& result) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    result[2 * i] = static_cast<float>(a[i].x - b[i].x);
    result[2 * i + 1] = static_cast<float>(a[i].y - b[i].y);
  }
}

}  // namespace

Lbfgs::Lbfgs(std::size_t points) : work_((2 * points + width - 1) / width * width) {
  pairs_.fill({work_, work_});
}

void Lbfgs::remember(std::span<const Point> from, std::span<const Point> to,
                     std::span<const Point> gradient_from, std::span<const Point> gradient_to) {
  Pair& pair = recent(depth);
  subtract(to, from, pair.step);
  subtract(gradient_to, gradient_from, pair.change);
  pair.curvature = inner_product(pair.step, pair.change);
  const float change2 = inner_product(pair.change, pair.change);
  if (!(pair.curvature > 1e-6F * change2 && change2 > 1e-30F)) return;
  scale_ = pair.curvature / change2;
  newest_ = (newest_ + 1) % pairs_.size();
  count_ = std::min(count_ + 1, depth);
}

void Lbfgs::propose(std::span<const Point> gradient, std::span<Point> step) {
  std::fill(work_.end() - width, work_.end(), 0.0F);
  for (std::size_t i = 0; i < gradient.size(); ++i) {
    work_[2 * i] = static_cast<float>(-gradient[i].x);
    work_[2 * i + 1] = static_cast<float>(-gradient[i].y);
  }
  std::array<float, depth> weights = {};
  for (std::size_t age = 0; age < count_; ++age) {
    const Pair& pair = recent(age);
    weights[age] = inner_product(pair.step, work_) / pair.curvature;
    add_scaled(work_, -weights[age], pair.change);
  }
  constexpr float first_scale = 0.2F;  // a center is held by a few springs of stiffness 2
  const float scale = count_ > 0 ? scale_ : first_scale;
  for (float& x : work_) x *= scale;
  for (std::size_t age = count_; age-- > 0;) {
    const Pair& pair = recent(age);
    add_scaled(work_, weights[age] - inner_product(pair.change, work_) / pair.curvature, pair.step);
  }
  for (std::size_t i = 0; i < step.size(); ++i) step[i] = {work_[2 * i], work_[2 * i + 1]};
}

}  // namespace cdcp::detail
