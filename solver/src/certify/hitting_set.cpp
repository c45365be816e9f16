#include "certify/hitting_set.hpp"

#include <algorithm>

namespace cdcp::detail {
namespace {

// Few groups that serve every list: those that a list cannot do without, then greedily. Stops early
// once there are more than `enough`.
std::vector<std::uint32_t> serving_groups(Lists lists, std::size_t groups, std::size_t enough) {
  std::vector<std::size_t> served(groups);
  const auto count_served = [&] {
    std::fill(served.begin(), served.end(), 0);
    for (const auto& list : lists) {
      for (const std::uint32_t group : list) ++served[group];
    }
  };
  std::vector<bool> is_taken(groups);
  std::vector<std::uint32_t> taken;
  const auto take = [&](std::uint32_t group) {
    if (!is_taken[group]) taken.push_back(group);
    is_taken[group] = true;
  };
  for (const auto& list : lists) {
    if (list.size() == 1) take(list[0]);
  }
  count_served();
  std::stable_sort(taken.begin(), taken.end(),
                   [&](auto a, auto b) { return served[a] > served[b]; });
  while (true) {
    std::erase_if(lists, [&](const auto& list) {
      return std::any_of(list.begin(), list.end(), [&](auto group) { return is_taken[group]; });
    });
    if (lists.empty()) return taken;
    if (taken.size() > enough) {
      for (const auto& list : lists) take(list[0]);
      return taken;
    }
    count_served();
    take(static_cast<std::uint32_t>(std::max_element(served.begin(), served.end()) -
                                    served.begin()));
  }
}

// Whether `room` more groups serve every list; if so they are added to `taken`. It tries each group
// of the shortest list in turn, and gives up once `work` list entries have been read.
bool can_serve(Lists lists, std::size_t room, double& work, std::vector<std::uint32_t>& taken) {
  if (lists.empty()) return true;
  if (room == 0) return false;
  const auto shorter = [](const auto& a, const auto& b) { return a.size() < b.size(); };
  const std::vector<std::uint32_t> shortest =
      *std::min_element(lists.begin(), lists.end(), shorter);
  for (const std::uint32_t group : shortest) {
    if (work <= 0) return false;
    Lists rest;
    for (const auto& list : lists) {
      work -= static_cast<double>(list.size() + 30);
      if (!std::binary_search(list.begin(), list.end(), group)) rest.push_back(list);
    }
    taken.push_back(group);
    if (can_serve(std::move(rest), room - 1, work, taken)) return true;
    taken.pop_back();
    // Every choice with this group has now been seen.
    for (auto& list : lists) std::erase(list, group);
  }
  return false;
}

}  // namespace

std::vector<std::uint32_t> hitting_set(Lists lists, std::size_t groups, std::size_t enough,
                                       double& work) {
  std::vector<std::uint32_t> greedy = serving_groups(lists, groups, enough);
  if (greedy.size() <= enough) return greedy;
  std::sort(lists.begin(), lists.end());
  lists.erase(std::unique(lists.begin(), lists.end()), lists.end());
  std::vector<std::uint32_t> taken;
  return can_serve(std::move(lists), enough, work, taken) ? taken : greedy;
}

}  // namespace cdcp::detail
