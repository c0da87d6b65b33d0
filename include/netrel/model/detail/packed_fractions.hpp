#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include <netrel/core/big_number.hpp>

namespace netrel::detail {

/// A list of optional fractions between 0 and 1. Most are short decimals, and those take a word each in place
/// of the ten that a `std::optional<rational>` takes.
class packed_fractions {
 public:
  /// Digits over a power of ten.
  struct decimal {
    std::uint64_t digits = 0;
    unsigned places = 0;

    [[nodiscard]] std::uint64_t scale() const {
      std::uint64_t power = 1;
      for (unsigned i = 0; i < places; ++i) power *= 10;
      return power;
    }
  };

  /// For a text such as 0.995 or 1, with at most 15 places.
  static std::optional<decimal> parse_plain(std::string_view text) {
    if (text.empty() || text.size() > 17 || (text[0] != '0' && text[0] != '1') ||
        (text.size() > 1 && text[1] != '.'))
      return std::nullopt;
    decimal result{text[0] == '1' ? 1U : 0U, 0};
    for (std::size_t i = 2; i < text.size(); ++i, ++result.places) {
      if (text[i] < '0' || text[i] > '9') return std::nullopt;
      result.digits = 10 * result.digits + static_cast<unsigned>(text[i] - '0');
    }
    return result.digits <= result.scale() ? std::optional(result) : std::nullopt;
  }

  [[nodiscard]] bool empty() const { return codes_.empty(); }
  [[nodiscard]] std::size_t size() const { return codes_.size(); }
  [[nodiscard]] double bytes() const {
    return static_cast<double>(8 * codes_.capacity() + sizeof(rational) * others_.capacity());
  }

  void set(std::size_t i, decimal value) {
    code_at(i) = value.digits << tag_bits | (value.places + first_decimal);
  }

  void set(std::size_t i, rational value) {
    if (others_.empty() || others_.back() != value) others_.push_back(std::move(value));
    code_at(i) = std::uint64_t{others_.size() - 1} << tag_bits | other;
  }

  void erase(std::size_t i) {
    if (has(i)) codes_[i] = absent;
  }

  /// None unless it was set as one.
  [[nodiscard]] std::optional<decimal> decimal_at(std::size_t i) const {
    if (!has(i) || codes_[i] % (1 << tag_bits) == other) return std::nullopt;
    return decimal{codes_[i] >> tag_bits, static_cast<unsigned>(codes_[i] % (1 << tag_bits) - first_decimal)};
  }

  [[nodiscard]] bool has(std::size_t i) const { return i < codes_.size() && codes_[i] != absent; }

  [[nodiscard]] std::optional<rational> operator[](std::size_t i) const {
    if (const std::optional<decimal> plain = decimal_at(i)) return rational(plain->digits, plain->scale());
    return has(i) ? std::optional(others_[codes_[i] >> tag_bits]) : std::nullopt;
  }

  /// If so, they are equal.
  [[nodiscard]] bool are_stored_alike(std::size_t i, std::size_t j) const {
    return i < size() && j < size() && codes_[i] == codes_[j];
  }

  /// Keeps the items whose places are listed, in rising order.
  void keep(const std::vector<std::uint32_t>& places) {
    std::size_t kept = 0;
    for (; kept < places.size() && places[kept] < codes_.size(); ++kept) codes_[kept] = codes_[places[kept]];
    codes_.resize(kept);
  }

 private:
  static constexpr unsigned tag_bits = 5;
  static constexpr std::uint64_t absent = 0;
  static constexpr std::uint64_t other = 1;
  static constexpr std::uint64_t first_decimal = 2;

  std::uint64_t& code_at(std::size_t i) {
    while (codes_.size() <= i) codes_.push_back(absent);
    return codes_[i];
  }

  std::vector<std::uint64_t> codes_;
  std::vector<rational> others_;
};

}  // namespace netrel::detail
