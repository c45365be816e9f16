// Light sets of sites that part two others, by augmenting paths. Each site is split into a way in
// and a way out, between which so much may flow as its capacity.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "certify/site_net.hpp"

namespace cdcp::detail {

class VertexCut {
 public:
  static constexpr int unlimited = 1 << 28;

  // The net must outlive it, and is charged the work.
  VertexCut(SiteNet& net, std::vector<int> capacities, SiteList from, SiteList to);

  // The lightest cut nearest to `from`, with no site to spare, if it is lighter than `limit`. Its
  // sites then become unlimited, so the next one lies beyond it.
  std::optional<SiteList> next(int limit);

 private:
  struct Inflow {
    std::uint32_t from;
    int amount;
  };
  // The ways in and out of site i are the nodes 2 i and 2 i + 1.
  [[nodiscard]] std::optional<std::uint32_t> find_path();
  void push(std::uint32_t last, int limit);
  int& inflow(std::uint32_t site, std::uint32_t from);

  SiteNet& net_;
  std::vector<int> capacities_;
  SiteList from_;
  SiteList to_;
  std::vector<char> is_end_;
  std::vector<int> through_;
  std::vector<std::vector<Inflow>> inflows_;
  std::vector<std::uint32_t> before_;  // of each node on its path; itself at the start
  std::vector<std::uint32_t> seen_;
  int flow_ = 0;
};

}  // namespace cdcp::detail
