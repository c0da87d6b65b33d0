#pragma once

#include <initializer_list>
#include <sstream>
#include <stdexcept>
#include <string>
#include <type_traits>

#include <netrel/core/detail/compiler.hpp>

#include <netrel/core/detail/utf8.hpp>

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

template <class T>
concept printable = requires(std::ostream& out, const T& value) { out << value; };

/// A view of anything printable, so that one function, compiled once, builds every message.
class message_part {
 public:
  // NOLINTBEGIN(google-explicit-constructor): the parts of a message convert as they are listed
  message_part(const char* text) : value_(text), print_(print_text) {}
  template <printable T>
    requires(!std::is_array_v<T>)
  message_part(const T& value) : value_(&value), print_(print_value<T>) {}
  // NOLINTEND(google-explicit-constructor)

  void print(std::ostream& out) const { print_(out, value_); }

 private:
  static void print_text(std::ostream& out, const void* text) { out << static_cast<const char*>(text); }
  template <printable T>
  static void print_value(std::ostream& out, const void* value) {
    out << *static_cast<const T*>(value);
  }

  const void* value_;
  void (*print_)(std::ostream&, const void*);
};

using message = std::initializer_list<message_part>;

NETREL_DETAIL_OUTLINED inline std::string join(message parts) {
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out.precision(15);
  for (const message_part& part : parts) part.print(out);
  return out.str();
}

[[noreturn]] NETREL_DETAIL_COLD inline void throw_input_error(message parts) {
  throw input_error(inert(join(parts), true));
}
[[noreturn]] NETREL_DETAIL_COLD inline void throw_limit_error(limit cause, message parts) {
  throw limit_error(cause, inert(join(parts), true));
}

/// Joins the parts as text, whatever the global locale.
template <printable... Parts>
NETREL_DETAIL_TRIVIAL inline std::string concat(const Parts&... parts) {
  return join({parts...});
}

template <printable... Parts>
[[noreturn]] NETREL_DETAIL_TRIVIAL inline void reject(const Parts&... parts) {
  throw_input_error({parts...});
}

template <printable... Parts>
[[noreturn]] NETREL_DETAIL_TRIVIAL inline void refuse(limit cause, const Parts&... parts) {
  throw_limit_error(cause, {parts...});
}

}  // namespace detail
}  // namespace netrel
