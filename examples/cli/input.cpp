#include <algorithm>
#include <chrono>
#include <cmath>
#include <iostream>

#include <netrel/io/read.hpp>

#include "input.hpp"
#include "output.hpp"

namespace netrel::cli {
namespace {

std::optional<probability<rational>> either_side(const arguments::text& up_text,
                                                 const arguments::text& down_text,
                                                 const std::string& prefix) {
  if (up_text) return up(parse_probability(*up_text, prefix + "up"));
  if (down_text) return down(parse_probability(*down_text, prefix + "down"));
  return std::nullopt;
}

/// Such as 4G, 512MiB or 1000000.
std::size_t parse_bytes(const std::string& text) {
  std::string digits = text;
  for (const char optional_letter : {'B', 'i'}) {
    if (digits.ends_with(optional_letter)) digits.pop_back();
  }
  const std::size_t prefix =
      digits.empty() ? std::string::npos : std::string_view("KkMmGgTt").find(digits.back());
  if (prefix != std::string::npos) digits.pop_back();
  const std::size_t thousands = prefix == std::string::npos ? 0 : prefix / 2 + 1;
  try {
    return static_cast<std::size_t>(std::clamp(positive(digits, "") * std::pow(1024, thousands), 1.0, 1e18));
  } catch (const input_error&) {
    throw input_error("--max-memory: \"" + text + "\" is not a size such as 4G or 512M");
  }
}

engine parse_engine(const std::string& name) {
  for (const engine e :
       {engine::automatic, engine::frontier, engine::planar, engine::subsets, engine::pivotal}) {
    if (name == to_string(e)) return e;
  }
  throw input_error("--engine: \"" + name + "\" is not automatic, frontier, planar, subsets or pivotal");
}

}  // namespace

read_options reading_of(const arguments& args, link_data need) {
  return {.format = parse_format(args.format),
          .ignore_directions = args.ignore_directions,
          .ignore_link_probabilities = need == link_data::unused || link_flag(args).has_value(),
          .up_attribute = args.up_attribute,
          .down_attribute = args.down_attribute,
          .down_per_length = args.down_per_length
                                 ? std::optional(parse_rational(*args.down_per_length, "--down-per-length"))
                                 : std::nullopt,
          .length_attribute = args.length_attribute};
}

void for_each_input(const arguments& args, link_data need, const std::function<void(const network&)>& visit) {
  args.file == "-" ? for_each_network(std::cin, visit, reading_of(args, need))
                   : for_each_network(args.file, visit, reading_of(args, need));
}

network only_input(const std::string& file, const read_options& settings) {
  return file == "-" ? read_network(std::cin, settings) : read_network(file, settings);
}

options limits_of(const arguments& args) {
  static const auto start = std::chrono::steady_clock::now();
  options limits{
      .threads = args.threads, .progress = terminal_progress(), .engine = parse_engine(args.engine)};
  if (args.max_memory) limits.max_memory = parse_bytes(*args.max_memory);
  if (args.time_limit) {
    const double spent = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    limits.time_limit =
        std::chrono::duration<double>(std::max(0.0, positive(*args.time_limit, "--time-limit") - spent));
  }
  return limits;
}

terminals terminals_of(const arguments& args, const network& net) {
  if (!args.terminals) return {};
  std::vector<vertex_id> chosen;
  std::string name;
  bool in_quotes = false;  // for a name with a comma
  for (const char c : *args.terminals + ',') {
    if (c == '"') {
      in_quotes = !in_quotes;
    } else if (c == ',' && !in_quotes) {
      name.erase(name.find_last_not_of(' ') + 1);
      if (name.empty()) throw input_error("--terminals: \"" + *args.terminals + "\" has an empty name");
      chosen.push_back(net.node(name));
      // NetworkX's GML numbers the nodes from 0, and puts names such as 1 and 2 in the labels.
      if (net.node_name(chosen.back()) != name &&
          std::count(net.labels.begin(), net.labels.end(), name) > 0) {
        std::cerr << "netrel: note: \"" << name
                  << "\" is one node's id and another's label; the id is taken\n";
      }
      name.clear();
    } else if (c != ' ' || !name.empty()) {
      name += c;
    }
  }
  if (in_quotes) throw input_error("--terminals: a quote is opened and never closed");
  return terminals(chosen);
}

std::optional<probability<rational>> link_flag(const arguments& args) {
  return either_side(args.up, args.down, "--");
}

std::optional<probability<rational>> node_flag(const arguments& args) {
  return either_side(args.node_up, args.node_down, "--node-");
}

probability<rational> required_link_flag(const arguments& args) {
  if (const std::optional<probability<rational>> link = link_flag(args)) return *link;
  throw input_error("give the links' probability with --up P or --down Q");
}

double positive(const std::string& text, const char* flag) {
  const auto value = parse_rational(text, flag).convert_to<double>();
  if (!(value > 0) || std::isinf(value))
    throw input_error(flag + (": \"" + text + "\" is not a number above 0"));
  return value;
}

void require_perfect_nodes(const network& net) {
  for (vertex_id v = 0; v < net.node_up.size(); ++v) {
    if (net.node_up[v].value_or(1) != 1)
      throw input_error("this command takes nodes to be perfect, but the file gives \"" + net.node_name(v) +
                        "\" a probability");
  }
}

}  // namespace netrel::cli
