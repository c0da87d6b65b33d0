#pragma once

#include <cmath>

#include <netrel/core/number.hpp>

namespace netrel::test {

enum class offers { ring, field, order, real };

/// A number with the operations of one concept and no others: no printing, no conversions, no unary minus.
template <offers Level>
class stand_in {
 public:
  stand_in() = default;
  explicit stand_in(int value) : value_(value) {}
  static stand_in of(long double value) {
    stand_in result;
    result.value_ = value;
    return result;
  }
  [[nodiscard]] double peek() const { return static_cast<double>(value_); }

  friend stand_in operator+(stand_in a, stand_in b) { return of(a.value_ + b.value_); }
  friend stand_in operator-(stand_in a, stand_in b) { return of(a.value_ - b.value_); }
  friend stand_in operator*(stand_in a, stand_in b) { return of(a.value_ * b.value_); }
  void operator+=(stand_in b) { value_ += b.value_; }
  void operator*=(stand_in b) { value_ *= b.value_; }
  stand_in operator/(stand_in b) const
    requires(Level >= offers::field)
  {
    return of(value_ / b.value_);
  }
  bool operator<(stand_in b) const
    requires(Level >= offers::order)
  {
    return value_ < b.value_;
  }
  bool operator==(const stand_in& b) const
    requires(Level >= offers::order)
  {
    return value_ == b.value_;
  }

 private:
  long double value_ = 0;
};

using bare_ring = stand_in<offers::ring>;
using bare_field = stand_in<offers::field>;
using bare_ordered_field = stand_in<offers::order>;
using bare_real = stand_in<offers::real>;

inline bare_real exp(bare_real x) { return bare_real::of(std::exp(x.peek())); }
inline bare_real log(bare_real x) { return bare_real::of(std::log(x.peek())); }
inline bare_real sqrt(bare_real x) { return bare_real::of(std::sqrt(x.peek())); }

static_assert(ring<bare_ring> && !field<bare_ring>);
static_assert(field<bare_field> && !ordered_field<bare_field>);
static_assert(ordered_field<bare_ordered_field> && !real<bare_ordered_field>);
static_assert(real<bare_real>);

}  // namespace netrel::test
