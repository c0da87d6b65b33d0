#pragma once

#include <functional>
#include <istream>
#include <streambuf>
#include <vector>

#include <netrel/distributed/detail/rank_pool.hpp>

namespace netrel::cli {

/// Gives every rank the bytes that rank 0 reads. All ranks must read from it alike.
class shared_input : public std::streambuf {
 public:
  /// Only rank 0 has a `source`. `before_reading` is called on all ranks, ahead of each meeting.
  shared_input(detail::rank_pool& ranks, std::streambuf* source, std::function<void()> before_reading)
      : ranks_(ranks), source_(source), before_reading_(std::move(before_reading)) {}

 private:
  int_type underflow() override {
    before_reading_();
    std::streamsize size = 0;
    ranks_.together(detail::rank_pool::errand::input_or_output, [&] {
      if (ranks_.rank() == 0) size = source_->sgetn(bytes_.data(), std::ssize(bytes_));
    });
    send_to_all(&size, sizeof size);
    send_to_all(bytes_.data(), static_cast<std::size_t>(size));
    setg(bytes_.data(), bytes_.data(), bytes_.data() + size);
    return size == 0 ? traits_type::eof() : traits_type::to_int_type(bytes_[0]);
  }

  void send_to_all(void* bytes, std::size_t size) {
    detail::buffer<detail::parcel> out;
    detail::buffer<detail::parcel> in;
    for (unsigned peer = 1; ranks_.rank() == 0 && peer < ranks_.rank_count(); ++peer)
      out.push_back({peer, bytes, size});
    if (ranks_.rank() != 0) in.push_back({0, bytes, size});
    ranks_.exchange(out, in);
  }

  detail::rank_pool& ranks_;
  std::streambuf* source_;
  std::function<void()> before_reading_;
  std::vector<char> bytes_ = std::vector<char>(1 << 16);
};

}  // namespace netrel::cli
