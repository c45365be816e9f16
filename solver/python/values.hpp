// Converts the library's values to plain Python values and back.
//
// A struct is a dict, in which a missing key keeps the default. An enum is its number. A list of
// points, links or indices is a NumPy array. Arrays pass by the buffer protocol, which unlike
// NumPy's C API is the same in every version.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <cstring>
#include <memory>
#include <type_traits>

#include "fields.hpp"

namespace cdcp::python {

namespace py = pybind11;

// Memory that an array looks at, and that lives as long as the array does.
struct Block {
  std::shared_ptr<const void> owner;
  const void* data;
  std::size_t size;
};

template <typename T>
concept IsOptional = std::is_same_v<T, std::optional<typename T::value_type>>;
template <typename T>
concept IsList = std::is_same_v<T, std::vector<typename T::value_type>>;
template <typename T>
concept IsArray = std::is_same_v<T, std::vector<Point>> || std::is_same_v<T, std::vector<Link>> ||
    std::is_same_v<T, std::vector<std::uint32_t>>;

using Seconds = std::chrono::duration<double>;

template <typename Element>
constexpr const char* dtype_of = std::is_same_v<Element, Point>  ? "(2,)float64"
                                 : std::is_same_v<Element, Link> ? "(2,)uint32"
                                                                 : "uint32";

// Arrays are read-only views of `value`, which `owner` must keep alive and unchanged.
template <typename T>
py::object to_python(const T& value, const std::shared_ptr<const void>& owner) {
  if constexpr (std::is_enum_v<T>) {
    return py::int_(static_cast<int>(value));
  } else if constexpr (std::is_arithmetic_v<T>) {
    return py::cast(value);
  } else if constexpr (std::is_same_v<T, std::string>) {
    return py::bytes(value).attr("decode")("utf-8", "surrogateescape");
  } else if constexpr (std::is_same_v<T, Point>) {
    return py::make_tuple(value.x, value.y);
  } else if constexpr (IsOptional<T>) {
    return value ? to_python(*value, owner) : py::none();
  } else if constexpr (IsArray<T>) {
    using Element = typename T::value_type;
    const py::object bytes =
        value.empty() ? py::bytes()
                      : py::cast(Block{owner, value.data(), value.size() * sizeof(Element)});
    return py::module_::import("numpy").attr("frombuffer")(bytes, dtype_of<Element>);
  } else if constexpr (IsList<T>) {
    py::list list;
    for (const auto& element : value) list.append(to_python(element, owner));
    return list;
  } else {
    py::dict dict;
    Fields<T>::visit(
        value, [&](const char* name, const auto& field) { dict[name] = to_python(field, owner); });
    return dict;
  }
}

template <typename T>
void assign(T& value, const py::object& given) {
  if constexpr (std::is_enum_v<T>) {
    value = static_cast<T>(given.cast<int>());
  } else if constexpr (std::is_arithmetic_v<T>) {
    value = given.cast<T>();
  } else if constexpr (std::is_same_v<T, Seconds>) {
    value = Seconds(given.cast<double>());
  } else if constexpr (std::is_same_v<T, std::string>) {
    value = given.attr("encode")("utf-8", "surrogateescape").cast<std::string>();
  } else if constexpr (std::is_same_v<T, Point>) {
    value = {given[py::int_(0)].cast<double>(), given[py::int_(1)].cast<double>()};
  } else if constexpr (IsOptional<T>) {
    if (!given.is_none()) assign(value.emplace(), given);
  } else if constexpr (IsArray<T>) {
    using Element = typename T::value_type;
    const py::buffer array = py::module_::import("numpy").attr("ascontiguousarray")(
        given, std::is_same_v<Element, Point> ? "float64" : "uint32");
    const py::buffer_info buffer = array.request();
    value.resize(static_cast<std::size_t>(buffer.size * buffer.itemsize) / sizeof(Element));
    if (!value.empty()) std::memcpy(value.data(), buffer.ptr, value.size() * sizeof(Element));
  } else if constexpr (IsList<T>) {
    for (const py::handle element : given)
      assign(value.emplace_back(), py::reinterpret_borrow<py::object>(element));
  } else {
    Fields<T>::visit(value, [&](const char* name, auto& field) {
      if (given.contains(name)) assign(field, given[name]);
    });
  }
}

template <typename T>
T from_python(const py::object& given) {
  T value{};
  assign(value, given);
  return value;
}

}  // namespace cdcp::python
