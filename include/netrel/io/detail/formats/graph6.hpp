#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string_view>

#include <netrel/io/detail/source_text.hpp>

namespace netrel::detail {

/// graph6 and sparse6 put six bits in each character, as its code less 63, the highest bit first.
inline bool is_six_bit_text(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](char c) { return c >= 63 && c <= 126; });
}

/// One line of graph6 or sparse6, as nauty's formats.txt defines them.
class graph6_line {
 public:
  graph6_line(std::string_view line, const source_text& source) : source_(source), line_(line) {}

  graph<> read(const read_options& settings) {
    const bool sparse = line_.starts_with(':');
    const bool directed = line_.starts_with('&');
    if (line_.starts_with(';')) fail("is incremental sparse6, which is not supported");
    if (directed && !settings.ignore_directions)
      fail(
          "is a directed graph; to read each arc as one link, ask to ignore directions "
          "(--ignore-directions)");
    data_ = line_.substr(sparse || directed ? 1 : 0);
    if (!is_six_bit_text(data_)) fail("has a character that graph6 and sparse6 do not use");
    std::uint64_t n = take(6);
    if (n == 63) {
      const bool longest = data_.size() > 1 && data_[1] == '~';
      if (longest) take(6);
      n = take(longest ? 36 : 18);
    }
    if (n == 0) fail("is a graph without vertices");
    // A few bytes of sparse6 could otherwise claim all the memory there is.
    constexpr std::uint64_t unmentioned = 1'000'000;
    if (n > max_graph_size || n > unmentioned + 12 * data_.size()) {
      refuse(limit::size, source_.place(source_.offset_of(line_)), ": the graph claims ", n,
             " vertices, which is past the limit for a line of ", line_.size(), " bytes");
    }
    return sparse ? read_sparse(n) : read_matrix(n, directed);
  }

 private:
  template <printable... Parts>
  [[noreturn]] void fail(const Parts&... parts) const {
    source_.fail(source_.offset_of(line_), quote(line_), " ", parts...);
  }

  [[nodiscard]] std::uint64_t bits_left() const { return 6 * data_.size() - taken_; }

  std::uint64_t take(unsigned count) {
    if (count > bits_left()) fail("ends in the middle of its number of vertices");
    std::uint64_t value = 0;
    for (; count > 0; --count, ++taken_)
      value = 2 * value + (static_cast<unsigned>(data_[taken_ / 6] - 63) >> (5 - taken_ % 6) & 1U);
    return value;
  }

  graph<> read_matrix(std::uint64_t n, bool directed) {
    const std::uint64_t needed = ((directed ? n * n : n * (n - 1) / 2) + 5) / 6;
    if (bits_left() / 6 != needed)
      fail("has ", bits_left() / 6, " characters of edges, but ", n, " vertices need ", needed);
    graph<> g(n);
    for (vertex_id v = 0; v < n; ++v) {
      for (vertex_id u = 0; u < (directed ? n : v); ++u) {
        if (take(1) != 0) g.add_edge(u, v);
      }
    }
    return g;
  }

  graph<> read_sparse(std::uint64_t n) {
    const auto width = static_cast<unsigned>(std::bit_width(n - 1));
    graph<> g(n);
    for (std::uint64_t v = 0; bits_left() > width;) {
      v += take(1);
      const std::uint64_t u = take(width);
      if (v >= n || u >= n) break;
      if (u <= v) g.add_edge(static_cast<vertex_id>(u), static_cast<vertex_id>(v));
      v = std::max(v, u);
    }
    return g;
  }

  const source_text& source_;
  std::string_view line_;
  std::string_view data_;
  std::uint64_t taken_ = 0;
};

/// One graph a line. Returns how many there were.
inline std::size_t read_graph6(const source_text& source, const read_options& settings,
                               const network_sink& sink) {
  std::size_t count = 0;
  for (std::string_view rest = source.text; !rest.empty();) {
    std::string_view line = trim(take_line(rest));
    for (const std::string_view header : {">>graph6<<", ">>sparse6<<", ">>digraph6<<"}) {
      if (line.starts_with(header)) line.remove_prefix(header.size());
    }
    if (line.empty() || line.starts_with('#')) continue;
    network result = network::from_graph(graph6_line(line, source).read(settings));
    if (line.size() <= 200) result.name = line;
    sink(std::move(result));
    ++count;
  }
  return count;
}

}  // namespace netrel::detail
