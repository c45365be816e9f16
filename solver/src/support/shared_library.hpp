// Loads an optional library when it is first needed, so that other runs do not pay for it.
#pragma once

#include <dlfcn.h>

#include <initializer_list>

namespace cdcp::detail {

// It is never unloaded. If it or any function is missing, complete() is false.
class SharedLibrary {
 public:
  // The first of the names that loads.
  SharedLibrary(std::initializer_list<const char*> names) {
    for (const char* name : names) {
      if (handle_ == nullptr) handle_ = dlopen(name, RTLD_LAZY | RTLD_LOCAL);
    }
  }

  [[nodiscard]] bool complete() const { return handle_ != nullptr && !lacks_function_; }

 protected:
  void* find(const char* name) {
    void* function = handle_ != nullptr ? dlsym(handle_, name) : nullptr;
    lacks_function_ = lacks_function_ || function == nullptr;
    return function;
  }

 private:
  void* handle_ = nullptr;
  bool lacks_function_ = false;
};

// In a class derived from SharedLibrary: a member that is called like the C function of that name.
// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define CDCP_IMPORT(name) decltype(&::name) name = reinterpret_cast<decltype(&::name)>(find(#name))

}  // namespace cdcp::detail
