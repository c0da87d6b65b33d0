#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <new>
#include <type_traits>
#include <utility>

#include <netrel/core/detail/compiler.hpp>

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

namespace netrel::detail {

/// Page faults and misses of the address cache cost a sweep over a large array a third of its time.
inline void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = std::size_t{1} << 21;
  const std::size_t skipped = (page - reinterpret_cast<std::uintptr_t>(start) % page) % page;
  if (bytes >= skipped + 2 * page) {
    madvise(static_cast<char*>(start) + skipped, (bytes - skipped) / page * page, MADV_HUGEPAGE);
  }
#endif
}

/// What does not depend on the items' type, and so is compiled once.
class buffer_base {
 public:
  buffer_base(const buffer_base&) = delete;
  buffer_base& operator=(const buffer_base&) = delete;

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t capacity() const { return capacity_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

 protected:
  buffer_base() = default;
  ~buffer_base() = default;

  NETREL_DETAIL_OUTLINED void swap_storage(buffer_base& other) noexcept {
    std::swap(storage_, other.storage_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  /// Copies the items' bytes.
  NETREL_DETAIL_OUTLINED void reallocate(std::size_t capacity, std::size_t item_bytes,
                                         std::align_val_t alignment) {
    if (capacity > static_cast<std::size_t>(-1) / 2 / item_bytes) throw std::bad_alloc();
    void* const fresh = ::operator new(capacity * item_bytes, alignment);
    prefer_huge_pages(fresh, capacity * item_bytes);
    if (size_ != 0) std::memcpy(fresh, storage_, size_ * item_bytes);
    ::operator delete(storage_, alignment);
    storage_ = fresh;
    capacity_ = capacity;
  }

  /// Copies ever longer stretches, since compilers do not vectorise a plain loop at -O2.
  NETREL_DETAIL_OUTLINED void fill_with_copies(const void* item, std::size_t item_bytes, std::size_t count) {
    char* const bytes = static_cast<char*>(storage_);
    if (count > 0) std::memcpy(bytes, item, item_bytes);
    for (size_ = count > 0 ? 1 : 0; size_ < count;) {
      const std::size_t most = size_ < 1024 ? size_ : 1024;
      const std::size_t more = count - size_ < most ? count - size_ : most;
      std::memcpy(bytes + size_ * item_bytes, bytes, more * item_bytes);
      size_ += more;
    }
  }

  void* storage_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

/// The part of `std::vector` that the engines use, and a way to size an array without clearing it.
///
/// It is here for the build time. One call of `reliability` needs arrays of fifty types, and each
/// `std::vector` instantiates about a hundred functions: together a third of a user's compilation.
template <class T>
class buffer : public buffer_base {
 public:
  NETREL_DETAIL_TRIVIAL buffer() = default;
  NETREL_DETAIL_TRIVIAL explicit buffer(std::size_t size) : buffer() { resize(size); }
  NETREL_DETAIL_TRIVIAL buffer(std::size_t size, const T& value) : buffer() { assign(size, value); }
  NETREL_DETAIL_TRIVIAL buffer(const buffer& other) : buffer() { *this = other; }
  NETREL_DETAIL_TRIVIAL buffer(buffer&& other) noexcept : buffer_base() { swap_storage(other); }

  NETREL_DETAIL_TRIVIAL ~buffer() {
    if constexpr (!std::is_trivially_destructible_v<T>) destroy_from(0);
    ::operator delete(storage_, std::align_val_t{alignof(T)});
  }

  NETREL_DETAIL_OUTLINED buffer& operator=(const buffer& other) {
    if (this == &other) return *this;
    clear();
    reserve(other.size_);
    if constexpr (std::is_trivially_copyable_v<T>) {
      if (other.size_ != 0) std::memcpy(storage_, other.storage_, (size_ = other.size_) * sizeof(T));
    } else {
      for (; size_ < other.size_; ++size_) new (end()) T(other[size_]);
    }
    return *this;
  }

  NETREL_DETAIL_TRIVIAL buffer& operator=(buffer&& other) noexcept {
    buffer(static_cast<buffer&&>(other)).swap_storage(*this);
    return *this;
  }

  NETREL_DETAIL_TRIVIAL void swap(buffer& other) noexcept { swap_storage(other); }

  NETREL_DETAIL_TRIVIAL T* data() { return static_cast<T*>(storage_); }
  NETREL_DETAIL_TRIVIAL T* begin() { return static_cast<T*>(storage_); }
  NETREL_DETAIL_TRIVIAL T* end() { return static_cast<T*>(storage_) + size_; }
  NETREL_DETAIL_TRIVIAL T& back() { return static_cast<T*>(storage_)[size_ - 1]; }
  NETREL_DETAIL_TRIVIAL T& operator[](std::size_t i) { return static_cast<T*>(storage_)[i]; }
  [[nodiscard]] NETREL_DETAIL_TRIVIAL const T* data() const { return static_cast<const T*>(storage_); }
  [[nodiscard]] NETREL_DETAIL_TRIVIAL const T* begin() const { return static_cast<const T*>(storage_); }
  [[nodiscard]] NETREL_DETAIL_TRIVIAL const T* end() const { return static_cast<const T*>(storage_) + size_; }
  [[nodiscard]] NETREL_DETAIL_TRIVIAL const T& back() const {
    return static_cast<const T*>(storage_)[size_ - 1];
  }
  NETREL_DETAIL_TRIVIAL const T& operator[](std::size_t i) const {
    return static_cast<const T*>(storage_)[i];
  }

  NETREL_DETAIL_TRIVIAL T& push_back(T value) {
    if (size_ == capacity_) grow_to(2 * size_ + 2);
    T* const item = new (static_cast<T*>(storage_) + size_) T(static_cast<T&&>(value));
    ++size_;
    return *item;
  }

  void insert(std::size_t place, T value)
    requires std::is_trivially_copyable_v<T>
  {
    push_back(value);
    std::memmove(data() + place + 1, data() + place, (size_ - 1 - place) * sizeof(T));
    data()[place] = value;
  }

  void erase(std::size_t place)
    requires std::is_trivially_copyable_v<T>
  {
    std::memmove(data() + place, data() + place + 1, (--size_ - place) * sizeof(T));
  }

  NETREL_DETAIL_TRIVIAL void pop_back() { truncate(size_ - 1); }
  NETREL_DETAIL_TRIVIAL void clear() { truncate(0); }

  /// Drops all items past the first `size`.
  NETREL_DETAIL_TRIVIAL void truncate(std::size_t size) {
    if constexpr (!std::is_trivially_destructible_v<T>) destroy_from(size);
    size_ = size;
  }

  NETREL_DETAIL_OUTLINED void resize(std::size_t size) {
    if (size > capacity_) grow_to(size > 2 * size_ ? size : 2 * size_);
    for (; size_ < size; ++size_) new (static_cast<T*>(storage_) + size_) T();
    truncate(size);
  }

  NETREL_DETAIL_OUTLINED void assign(std::size_t size, T value) {
    clear();
    reserve(size);
    if constexpr (std::is_trivially_copyable_v<T>) {
      fill_with_copies(&value, sizeof(T), size);
    } else {
      for (; size_ < size; ++size_) new (end()) T(value);
    }
  }

  /// The items' values are left open: clearing gigabytes would cost as much as a step of a sweep.
  NETREL_DETAIL_OUTLINED void discard_and_resize(std::size_t size) {
    if (size > capacity_) buffer().swap_storage(*this);
    reserve(size);
    if constexpr (!std::is_trivially_copyable_v<T>) {
      for (; size_ < size; ++size_) new (end()) T;
    }
    truncate(size);
  }

  NETREL_DETAIL_TRIVIAL void reserve(std::size_t capacity) {
    if (capacity > capacity_) grow_to(capacity);
  }

 private:
  NETREL_DETAIL_TRIVIAL void grow_to(std::size_t capacity) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      reallocate(capacity, sizeof(T), std::align_val_t{alignof(T)});
    } else {
      move_to(capacity);
    }
  }

  NETREL_DETAIL_OUTLINED void move_to(std::size_t capacity) {
    buffer larger;
    larger.reallocate(capacity, sizeof(T), std::align_val_t{alignof(T)});
    for (; larger.size_ < size_; ++larger.size_)
      new (larger.end()) T(static_cast<T&&>((*this)[larger.size_]));
    swap_storage(larger);
  }

  NETREL_DETAIL_OUTLINED void destroy_from(std::size_t first) {
    while (size_ > first) static_cast<T*>(storage_)[--size_].~T();
  }
};

}  // namespace netrel::detail
