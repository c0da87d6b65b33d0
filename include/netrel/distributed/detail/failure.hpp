#pragma once

#include <exception>
#include <new>
#include <string>

#include <netrel/core/error.hpp>

// An exception as text, so that it can be thrown again on another rank. The first letter is its kind.

namespace netrel::detail {

inline std::string packed_failure(const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const limit_error& reached) {
    return static_cast<char>('0' + static_cast<int>(reached.cause())) + std::string(reached.what());
  } catch (const hypothesis_error& problem) {
    return 'h' + std::string(problem.what());
  } catch (const input_error& problem) {
    return 'i' + std::string(problem.what());
  } catch (const std::bad_alloc&) {
    return "m";
  } catch (const std::exception& problem) {
    return 'e' + std::string(problem.what());
  } catch (...) {
    return "eanother rank has failed";
  }
}

inline std::exception_ptr unpacked_failure(const std::string& packed) {
  const std::string text = packed.substr(1);
  switch (packed[0]) {
    case 'h':
      return std::make_exception_ptr(hypothesis_error(text));
    case 'i':
      return std::make_exception_ptr(input_error(text));
    case 'm':
      return std::make_exception_ptr(std::bad_alloc());
    case 'e':
      return std::make_exception_ptr(error(text));
    default:
      return std::make_exception_ptr(limit_error(static_cast<limit>(packed[0] - '0'), text));
  }
}

}  // namespace netrel::detail
