#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/graph/detail/simple_graph.hpp>
#include <netrel/io/detail/meaning/network_builder.hpp>

namespace netrel::detail {

/// graph6 and sparse6 put six bits in each character, as its code less 63, the highest bit first.
inline bool is_six_bit_text(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](char c) { return c >= 63 && c <= 126; });
}

/// One line of graph6 or sparse6, as nauty's formats.txt defines them.
class graph6_line {
 public:
  graph6_line(std::string_view line, const reading& job)
      : job_(job), source_(job.source), builder_(job, network_builder::nodes::declared), line_(line) {}

  void read() {
    const bool sparse = line_.starts_with(':');
    const bool directed = line_.starts_with('&');
    if (line_.starts_with(';')) fail("is incremental sparse6, which is not supported");
    if (directed) builder_.declare_directed(offset());
    data_ = line_.substr(sparse || directed ? 1 : 0);
    if (!is_six_bit_text(data_)) fail("has a character that graph6 and sparse6 do not use");
    std::uint64_t n = take(6);
    if (n == 63) {
      const bool longest = data_.size() > 1 && data_[1] == '~';
      if (longest) take(6);
      n = take(longest ? 36 : 18);
    }
    if (n == 0) fail("is a graph without vertices");
    builder_.add_numbered_nodes(n, 0, offset(), data_.size());
    sparse ? read_sparse(n) : read_matrix(n, directed);
    if (line_.size() <= 200) builder_.result().name = line_;
    job_.deliver(builder_);
  }

 private:
  template <printable... Parts>
  [[noreturn]] NETREL_DETAIL_TRIVIAL void fail(const Parts&... parts) const {
    source_.fail(offset(), quote(line_), " ", parts...);
  }

  [[nodiscard]] std::size_t offset() const { return source_.offset_of(line_); }
  [[nodiscard]] std::uint64_t bits_left() const { return 6 * data_.size() - taken_; }

  std::uint64_t take(unsigned count) {
    if (count > bits_left()) fail("ends in the middle of its number of vertices");
    std::uint64_t value = 0;
    for (; count > 0; --count, ++taken_)
      value = 2 * value + (static_cast<unsigned>(data_[taken_ / 6] - 63) >> (5 - taken_ % 6) & 1U);
    return value;
  }

  void read_matrix(std::uint64_t n, bool directed) {
    const std::uint64_t needed = ((directed ? n * n : n * (n - 1) / 2) + 5) / 6;
    if (bits_left() / 6 != needed)
      fail("has ", bits_left() / 6, " characters of edges, but ", n, " vertices need ", needed);
    for (vertex_id v = 0; v < n; ++v) {
      for (vertex_id u = 0; u < (directed ? n : v); ++u) {
        if (take(1) == 0) continue;
        const bool is_arc = directed && !job_.settings.ignore_directions;
        is_arc ? builder_.add_link(v, u, {}, offset(), direction::one_way)
               : builder_.add_link(u, v, {}, offset());
      }
    }
  }

  void read_sparse(std::uint64_t n) {
    const auto width = static_cast<unsigned>(std::bit_width(n - 1));
    for (std::uint64_t v = 0; bits_left() > width;) {
      v += take(1);
      const std::uint64_t u = take(width);
      if (v >= n || u >= n) break;
      if (u <= v) builder_.add_link(static_cast<vertex_id>(u), static_cast<vertex_id>(v), {}, offset());
      v = std::max(v, u);
    }
  }

  const reading& job_;
  const source_text& source_;
  network_builder builder_;
  std::string_view line_;
  std::string_view data_;
  std::uint64_t taken_ = 0;
};

/// One graph a line. Returns how many there were.
inline std::size_t read_graph6_lines(const reading& job) {
  std::size_t count = 0;
  for (std::string_view rest = job.source.text; !rest.empty();) {
    std::string_view line = trim(take_line(rest));
    for (const std::string_view header : {">>graph6<<", ">>sparse6<<", ">>digraph6<<"}) {
      if (line.starts_with(header)) line.remove_prefix(header.size());
    }
    if (line.empty() || line.starts_with('#')) continue;
    if (!job.settings.skips_graph || !job.settings.skips_graph()) graph6_line(line, job).read();
    ++count;
  }
  return count;
}

inline void read_graph6(const reading& job) {
  if (read_graph6_lines(job) == 0) reject(job.source.name, ": the file holds no graph");
}

/// One word, with no more than one on the next line.
inline bool is_graph6(std::string_view text) {
  const std::string_view first = first_line_but(text, "#");
  if (first.empty() || first.starts_with(">>")) return !first.empty();
  std::string_view rest = text.substr(static_cast<std::size_t>(first.data() - text.data()));
  take_line(rest);
  const bool is_marked = first[0] == ':' || first[0] == '&';
  return is_six_bit_text(first.substr(is_marked ? 1 : 0)) &&
         trim(take_line(rest)).find_first_of(" \t,;") == std::string_view::npos;
}

/// Collects the bits of graph6 and sparse6, starting with the number of vertices.
class six_bit_writer {
 public:
  explicit six_bit_writer(std::uint64_t n) {
    constexpr std::uint64_t longest_in_18_bits = 258'047;
    if (n > 62) put(63, 6);
    if (n > longest_in_18_bits) put(63, 6);
    put(n, n > longest_in_18_bits ? 36 : (n > 62 ? 18 : 6));
  }

  void put(std::uint64_t value, unsigned count) {
    for (; count > 0; --count) {
      if (room_ == 0) text_ += '?';
      room_ = (room_ + 5) % 6;
      text_.back() =
          static_cast<char>(text_.back() + static_cast<char>((value >> (count - 1) & 1U) << room_));
    }
  }
  [[nodiscard]] unsigned room() const { return room_; }
  [[nodiscard]] std::string line() const { return text_ + '\n'; }

 private:
  std::string text_;
  unsigned room_ = 0;
};

inline std::string graph6_text(const network& net) {
  const graph<>& g = net;
  const std::vector<std::pair<vertex_id, vertex_id>> pairs = sorted_edges(g);
  if (!is_simple(g)) {
    reject("graph6 cannot hold parallel links or loops; write sparse6");
  }
  if (g.vertex_count() > 100'000)
    throw limit_error(limit::size, "graph6 is past its limit of 100000 vertices; write sparse6");
  six_bit_writer bits(g.vertex_count());
  auto next = pairs.begin();
  for (vertex_id v = 0; v < g.vertex_count(); ++v) {
    for (vertex_id u = 0; u < v; ++u) {
      const bool present = next != pairs.end() && *next == std::pair(v, u);
      bits.put(present ? 1 : 0, 1);
      if (present) ++next;
    }
  }
  return bits.line();
}

inline std::string sparse6_text(const network& net) {
  const graph<>& g = net;
  const std::size_t n = g.vertex_count();
  const auto width = static_cast<unsigned>(std::bit_width(n - 1));
  six_bit_writer bits(n);
  vertex_id current = 0;
  for (const auto& [v, u] : sorted_edges(g)) {
    bits.put(v > current ? 1 : 0, 1);
    if (v > current + 1) bits.put(std::uint64_t{v} << 1, width + 1);
    bits.put(u, width);
    current = v;
  }
  // Padding with ones alone would here read as a loop at the last vertex.
  if (std::has_single_bit(n) && current + 2 == n && bits.room() > width) bits.put(0, 1);
  bits.put(63, bits.room());
  return ':' + bits.line();
}

}  // namespace netrel::detail
