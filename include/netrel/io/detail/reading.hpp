#pragma once

#include <fstream>
#include <string>
#include <utility>

#include <netrel/io/detail/detect_format.hpp>
#include <netrel/io/detail/formats/gml.hpp>
#include <netrel/io/detail/formats/graphml.hpp>
#include <netrel/io/detail/formats/json.hpp>
#include <netrel/io/detail/formats/sndlib.hpp>
#include <netrel/io/detail/formats/table.hpp>
#include <netrel/io/read.hpp>

namespace netrel::detail {

inline void require_file_size(std::uintmax_t bytes, const std::string& name) {
  if (bytes > max_file_bytes)
    refuse(limit::size, name, ": the file is over the limit of ", max_file_bytes, " bytes");
}

/// Appends the next part of the stream, and tells whether more may follow.
inline bool read_more(std::istream& in, std::string& bytes, const std::string& name) {
  constexpr std::size_t part = 1 << 16;
  const std::size_t before = bytes.size();
  bytes.resize(before + part);
  in.read(&bytes[before], part);
  bytes.resize(before + static_cast<std::size_t>(in.gcount()));
  if (in.bad()) reject(name, ": the file cannot be read");
  require_file_size(bytes.size(), name);
  return in.good();
}

/// A generator may write billions of graphs, so they are handled as they arrive.
inline void stream_graph6(std::istream& in, std::string bytes, const std::string& name,
                          const read_options& settings, const network_sink& sink) {
  source_text part{name, {}};
  std::size_t searched = 0;
  for (bool more = true; more;) {
    more = read_more(in, bytes, name);
    const std::size_t last_break = std::string_view(bytes).substr(searched).rfind('\n');
    if (!more || last_break != std::string_view::npos) {
      const std::size_t end = more ? searched + last_break + 1 : bytes.size();
      part.text = decode_text(bytes.substr(0, end), name);
      bytes.erase(0, end);
      read_graph6(part, settings, sink);
      part.first_line += static_cast<std::size_t>(std::count(part.text.begin(), part.text.end(), '\n'));
    }
    searched = bytes.size();
  }
}

template <on_demand = void>
void read_text(const source_text& source, const read_options& settings, const network_sink& sink) {
  detected_format found =
      settings.format == file_format::automatic ? detect_format(source) : detected_format{settings.format};
  if (settings.format == file_format::csv || settings.format == file_format::edge_list)
    found.header = find_header(source, settings.format == file_format::csv);
  switch (found.header ? file_format::csv : found.format) {
    case file_format::csv:
      return read_table(source, found.header, settings, sink);
    case file_format::gml:
      return gml_reader(source, settings).read(sink);
    case file_format::graphml:
      return graphml_reader<>(source, settings).read(sink);
    case file_format::json:
      return sink(read_json(source, settings));
    case file_format::sndlib:
      return sink(sndlib_reader(source, settings).read());
    case file_format::dot:
      reject(source.name, ": DOT can be written, but not read");
    case file_format::graph6:
    case file_format::sparse6:
      if (read_graph6(source, settings, sink) == 0) reject(source.name, ": the file holds no graph");
      return;
    default:
      return read_edge_list(source, settings, sink);
  }
}

template <on_demand>
void read_stream(std::istream& in, const std::string& name, const read_options& settings,
                 const network_sink& sink) {
  if (!settings.up_attribute.empty() && !settings.down_attribute.empty())
    reject("name an attribute for up or one for down, not both");
  if (settings.down_per_length && !(settings.up_attribute.empty() && settings.down_attribute.empty()))
    reject("name an attribute with the probability, or give a failure figure for each length, not both");
  std::string bytes;
  bool more = read_more(in, bytes, name);
  if (more && bytes.find('\0') == std::string::npos) {
    const file_format format =
        settings.format == file_format::automatic ? detect_format({name, bytes}).format : settings.format;
    if (format == file_format::graph6 || format == file_format::sparse6)
      return stream_graph6(in, std::move(bytes), name, settings, sink);
  }
  while (more) more = read_more(in, bytes, name);
  read_text({name, decode_text(std::move(bytes), name)}, settings, sink);
}

template <on_demand>
void read_file(const std::filesystem::path& file, read_options settings, const network_sink& sink) {
  std::error_code problem;
  const std::filesystem::file_status status = std::filesystem::status(file, problem);
  if (problem) reject(file.string(), ": ", problem.message());
  if (is_directory(status)) reject(file.string(), ": this is a directory, not a file");
  if (settings.format == file_format::automatic) settings.format = format_of(file);
  if (is_regular_file(status) && settings.format != file_format::graph6 &&
      settings.format != file_format::sparse6) {
    require_file_size(file_size(file), file.string());
  }
  std::ifstream in(file, std::ios::binary);
  if (!in) reject(file.string(), ": the file cannot be opened");
  read_stream(in, file.string(), settings, sink);
}

}  // namespace netrel::detail
