#pragma once

#include <sstream>
#include <stdexcept>
#include <string>
#include <type_traits>

namespace netrel {

/// The base of everything that netrel throws.
class error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A bad argument or file. The message names the value and its place.
class input_error : public error {
 public:
  using error::error;
};

/// The arguments are well formed, but the theorem behind the function does not cover them.
class hypothesis_error : public input_error {
 public:
  using input_error::input_error;
};

/// What ended a computation early.
enum class limit { memory, time, size, stop_request };

/// The computation met a limit, or was asked to stop.
class limit_error : public error {
 public:
  limit_error(limit cause, const std::string& message) : error(message), cause_(cause) {}
  [[nodiscard]] limit cause() const noexcept { return cause_; }

 private:
  limit cause_;
};

namespace detail {

/// A compiler instantiates all that an inline function uses, even if nothing calls it. A function or class
/// with this as its only template parameter costs compile time only where it is used.
template <class T>
concept on_demand = std::is_void_v<T>;

template <class T>
concept printable = requires(std::ostream& out, const T& value) { out << value; };

/// Joins the parts as text, whatever the global locale.
template <printable... Parts>
std::string concat(const Parts&... parts) {
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out.precision(15);
  (out << ... << parts);
  return out.str();
}

template <printable... Parts>
[[noreturn]] void reject(const Parts&... parts) {
  throw input_error(concat(parts...));
}

}  // namespace detail
}  // namespace netrel
