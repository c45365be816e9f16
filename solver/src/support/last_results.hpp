// Keeps the last result of each type, for a call that comes again with the same arguments.
// Threads may share it. A failure is not kept.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <tuple>
#include <typeindex>
#include <utility>

namespace cdcp::detail {

class LastResults {
 public:
  // What `make()` returns, which may depend on `arguments` alone.
  template <class Make, class... Arguments>
  auto get(Make make, const Arguments&... arguments) {
    using Result = decltype(make());
    using Entry = std::pair<std::tuple<Arguments...>, Result>;
    auto entry = std::static_pointer_cast<const Entry>(find(typeid(Entry)));
    if (!entry || entry->first != std::tie(arguments...)) {
      entry = std::make_shared<const Entry>(std::tie(arguments...), make());
      const std::scoped_lock lock(mutex_);
      entries_[typeid(Entry)] = entry;
    }
    return std::shared_ptr<const Result>(entry, &entry->second);
  }

 private:
  std::shared_ptr<const void> find(std::type_index type) {
    const std::scoped_lock lock(mutex_);
    return entries_[type];
  }

  std::mutex mutex_;
  std::map<std::type_index, std::shared_ptr<const void>> entries_;
};

}  // namespace cdcp::detail
