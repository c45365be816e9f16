#include <algorithm>
#include <string_view>

#include "workloads/catalog.hpp"
#include "workloads/inputs.hpp"

namespace cdcp::bench {
namespace {

constexpr std::size_t million = 1'000'000;
constexpr std::size_t fixed = 100;  // K while n grows, and n while K grows
// The work of a search does not grow with the input, so more of it would only hide what does.
constexpr double low_effort = 0.0005;

enum class Axis { k, n, both };

struct Course {
  Axis axis;
  std::string_view family;
  bool convex;
  bool quick;

  [[nodiscard]] std::size_t k(std::size_t size) const { return axis == Axis::n ? fixed : size; }
  [[nodiscard]] std::vector<Polygon> region(std::size_t size) const {
    return outline(family, axis == Axis::k ? fixed : size);
  }
  [[nodiscard]] std::string name(std::string_view subject) const {
    const char* along = axis == Axis::k ? "/k/" : axis == Axis::n ? "/n/" : "/both/";
    return std::string(subject) + along + std::string(family);
  }
};

constexpr Course courses[] = {
    {Axis::k, "ellipse", true, true},    {Axis::k, "valtr", true, false},
    {Axis::k, "holes", false, false},    {Axis::n, "ellipse", true, true},
    {Axis::n, "regular", true, false},   {Axis::n, "coast", false, false},
    {Axis::both, "ellipse", true, true}, {Axis::both, "coast", false, false},
};

Sweep method_sweep(const MethodInfo& info, const Course& course) {
  double bound = course.axis == Axis::k ? info.k_exponent : info.n_exponent;
  std::size_t largest = million;
  if (course.axis == Axis::both) {
    bound = info.joint_exponent;
    if (bound > 1) largest = 30'000;  // a product of 10^12 would take an hour
  }
  const Options options{.method = info.method, .effort = low_effort, .threads = 1};
  return {course.name(info.name), bound, largest, course.quick, [=](std::size_t size) {
            return solve_job(course.region(size), course.k(size), options);
          }};
}

Sweep verify_sweep(const Course& course, std::string_view arrangement) {
  const bool ordinary = arrangement == "random";
  std::string name = course.name("verify");
  if (!ordinary) name.append("-").append(arrangement);
  return {name, 1, ordinary ? million : 100'000, ordinary && course.quick, [=](std::size_t size) {
            const std::vector<Polygon> parts = course.region(size);
            return verify_job(parts, layout(arrangement, parts, course.k(size)), 1);
          }};
}

// Claims to be linear, and is not if `pairs` is set: the proof that the gate can fail.
Sweep control(bool pairs) {
  return {pairs ? "control/k/quadratic" : "control/k/linear", 1, 3'000, true,
          [=](std::size_t size) {
            return Job{size, [=] {
                         volatile double sum = 1;
                         for (std::size_t i = 0; i < size * (pairs ? size : 20); ++i) sum = sum + 1;
                         return sum;
                       }};
          }};
}

}  // namespace

std::vector<Sweep> sweeps() {
  std::vector<Sweep> all;
  for (const MethodInfo& info : methods()) {
    for (const Course& course : courses) {
      if (course.convex || !info.needs_convex) all.push_back(method_sweep(info, course));
    }
  }
  for (const Course& course : courses) all.push_back(verify_sweep(course, "random"));
  for (const std::string_view arrangement : awkward_arrangements) {
    all.push_back(verify_sweep({Axis::both, "regular", true, false}, arrangement));
  }
  for (const Course& course : courses) {
    if (course.axis != Axis::n) continue;
    all.push_back({course.name("region"), 1, million, course.quick,
                   [=](std::size_t size) { return region_job(course.region(size)); }});
  }
  all.push_back(control(false));
  all.push_back(control(true));
  for (const MoreWorkloads* more : MoreWorkloads::all()) {
    if (more->add_sweeps != nullptr) more->add_sweeps(all);
  }
  return all;
}

}  // namespace cdcp::bench
