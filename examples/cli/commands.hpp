#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace netrel::cli {

/// The command line, as typed. Probabilities stay text until they are parsed exactly.
struct arguments {
  using text = std::optional<std::string>;

  // The network
  std::string file;
  std::string format = "automatic";
  bool ignore_directions = false;
  std::string up_attribute, down_attribute, length_attribute;
  text down_per_length;
  text terminals;
  text up, down, node_up, node_down;

  // Arithmetic, limits and output
  std::string number = "double";
  std::string engine = "automatic";
  unsigned threads = 0;
  text max_memory, time_limit;
  bool json = false;
  bool csv = false;
  std::string output, output_format = "automatic";

  // Of single commands
  std::vector<std::string> forms;
  std::string family;
  std::vector<std::string> parameters;
  std::uint64_t seed = 1;
  bool list = false, measures = false, table = false, survivors = false, worst_pair = false, plain = false;
  bool empty_is_disconnected = false, bounds_only = false, frequent_failures = false;
  std::size_t max_size = SIZE_MAX, max_states = SIZE_MAX;
  std::uint64_t max_samples = 100'000'000;
  std::size_t vertices = 0, edges = 0, degree = 0, count = 1, points = 100;
  text tolerance, rate, until, target;
  std::vector<std::string> weibull, lognormal, gamma;
  std::string second_file;
};

void run_reliability(const arguments& args);
void run_polynomial(const arguments& args);
void run_importance(const arguments& args);
void run_cuts(const arguments& args);
void run_bounds(const arguments& args);
void run_enclose(const arguments& args);
void run_estimate(const arguments& args);
void run_complete(const arguments& args);
void run_ensemble(const arguments& args);
void run_lifetime(const arguments& args);
void run_percolation(const arguments& args);
void run_design_topology(const arguments& args);
void run_design_circulant(const arguments& args);
void run_design_links(const arguments& args);
void run_design_availability(const arguments& args);
void run_design_compare(const arguments& args);
void run_report(const arguments& args);
void run_generate(const arguments& args);
void run_convert(const arguments& args);

/// Takes the progress line off the terminal, if there is one.
void clear_progress();

}  // namespace netrel::cli
