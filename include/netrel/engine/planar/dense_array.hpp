#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <memory>

#include <netrel/core/detail/machine.hpp>

namespace netrel::detail {

/// An array that is not cleared first: for gigabytes, that pass would cost as much as a step.
template <std::default_initializable T>
class dense_array {
 public:
  dense_array() = default;
  dense_array(const dense_array&) = delete;
  dense_array(dense_array&&) noexcept = default;
  dense_array& operator=(const dense_array& other) {
    if (this == &other) return *this;
    discard_and_resize(other.size_);
    std::copy_n(other.data(), size_, data());
    return *this;
  }
  dense_array& operator=(dense_array&&) noexcept = default;
  ~dense_array() = default;

  void discard_and_resize(std::size_t size) {
    size_ = size;
    if (items_ && size <= capacity_) return;
    items_.reset();
    items_.reset(new T[size]);
    capacity_ = size;
    prefer_huge_pages(data(), size * sizeof(T));
  }

  [[nodiscard]] T* data() const { return items_.get(); }
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  std::unique_ptr<T[]> items_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace netrel::detail
