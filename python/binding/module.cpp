// The names that netrel._core offers. python/netrel/_core.pyi has their types.

#include <iostream>
#include <sstream>

#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/io/detail/columns/guesses.hpp>
#include <netrel/io/detail/columns/loose_names.hpp>
#include <netrel/report/detail/layout.hpp>
#include <netrel/report/geojson.hpp>
#include <netrel/report/report.hpp>
#include <netrel/rules/rule.hpp>

#include "archives.hpp"
#include "call.hpp"
#include "cells.hpp"
#include "prepared.hpp"
#include "processes.hpp"

namespace netrel::python {
namespace {

template <class... Arguments>
void raise(const char* kind, const std::string& message, const Arguments&... more) {
  const nb::object type = nb::module_::import_("netrel._errors").attr(kind);
  PyErr_SetObject(type.ptr(), type(with_keywords(message), more...).ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  constexpr std::array causes{"memory", "time", "size", "stop"};
  try {
    std::rethrow_exception(thrown);
  } catch (const limit_error& reached) {
    raise("LimitError", reached.what(), causes.at(static_cast<std::size_t>(reached.cause())));
  } catch (const std::bad_alloc&) {
    raise("LimitError", detail::memory_exhausted, "memory");
  } catch (const monotonicity_error& problem) {
    raise("MonotonicityError", problem.what());
  } catch (const hypothesis_error& problem) {
    raise("HypothesisError", problem.what());
  } catch (const input_error& problem) {
    raise("InputError", problem.what());
  } catch (const error& problem) {
    raise("Error", problem.what());
  }
}

void bind_catalogue(nb::module_& core) {
  using study::command, study::option;
  static constexpr std::array types{"toggle", "count", "number", "text", "file", "node", "network"};
  static constexpr std::array shapes{"toggle", "one", "pair", "list", "repeated", "argument", "arguments"};
  nb::class_<option>(core, "Option")
      .def_ro("group", &option::group)
      .def_ro("placeholder", &option::placeholder)
      .def_prop_ro("name", &option::name)
      .def_prop_ro("help", [](const option& o) { return with_keywords(std::string(o.help)); })
      .def_prop_ro("type", [](const option& o) { return types.at(static_cast<std::size_t>(o.type())); })
      .def_prop_ro("shape", [](const option& o) { return shapes.at(static_cast<std::size_t>(o.shape())); })
      .def_prop_ro("takes_several", &option::takes_several)
      .def_prop_ro("is_for_reading", &option::is_for_reading);
  nb::class_<command>(core, "Command")
      .def_ro("name", &command::name)
      .def_ro("summary", &command::summary)
      .def_prop_ro("reads_a_network", &command::reads_a_network)
      .def("options", &command::options<>)
      .def("is_required", &command::is_required);
  core.def("commands", [] { return std::vector(study::commands().begin(), study::commands().end()); });
  core.def("rule_command", [] { return study::detail::rule_command; });
}

/// Each column that holds the ends or the ids of links or nodes: its file, what that holds, its use and its
/// name.
auto key_columns(const shared_network& net) {
  std::vector<std::tuple<std::string, std::string, std::string, std::string>> found;
  for (const detail::table_account& table : net.own->internal.account.tables) {
    for (const detail::column_account& column : table.columns) {
      if (column.taken_for == "id" || column.taken_for.ends_with(" end"))
        found.emplace_back(table.file, table.holds, column.taken_for, column.name);
    }
  }
  return found;
}

/// Each node's place as the report has it, each link's ends, and the sources.
auto drawing(const shared_network& net) {
  return supervised([own = net.own](channel&) {
    if (own->topology.edge_count() > max_report_edges && !detail::has_map(*own))
      detail::refuse(limit::size, "a network without coordinates is drawn only up to ", max_report_edges,
                     " links");
    std::vector<std::pair<double, double>> places;
    std::vector<std::pair<vertex_id, vertex_id>> ends;
    for (const position place : detail::layout(*own)) places.emplace_back(place.x, place.y);
    for (const edge e : own->topology.edges()) ends.emplace_back(e.u, e.v);
    return std::tuple(std::move(places), std::move(ends), own->source_nodes);
  });
}

void bind_network(nb::module_& core) {
  nb::class_<shared_network>(core, "Network")
      .def_prop_ro("name", [](const shared_network& net) { return net.own->name; })
      .def_prop_ro("vertices", [](const shared_network& net) { return net.own->topology.vertex_count(); })
      .def_prop_ro("edges", [](const shared_network& net) { return net.own->topology.edge_count(); })
      .def_prop_ro("has_one_way_links",
                   [](const shared_network& net) {
                     return net.own->topology.has_one_way_edges() ||
                            !net.own->internal.marked_one_way.empty();
                   })
      .def("notices",
           [](const shared_network& net) {
             std::vector<std::string> texts = net.own->notices;
             for (std::string& text : texts) text = with_keywords(text);
             return texts;
           })
      .def("node_ids",
           [](const shared_network& net) {
             nb::list ids;
             for (vertex_id v = 0; v < net.own->topology.vertex_count(); ++v)
               ids.append(net.own->topology.label(v));
             return ids;
           })
      .def("link_ids", [](const shared_network& net) { return net.own->link_ids; })
      .def("risk_names",
           [](const shared_network& net) {
             nb::list names;
             for (const named_risk& risk : net.own->risks) names.append(risk.name);
             return names;
           })
      .def("unit_names",
           [](const shared_network& net) {
             nb::list names;
             for (const named_unit& unit : net.own->units) names.append(unit.name);
             return names;
           })
      .def("gml",
           [](const shared_network& net) {
             return supervised(
                 [own = net.own](channel&) { return detail::network_text(*own, file_format::gml); });
           })
      .def("key_columns", key_columns)
      .def("drawing", drawing)
      .def("geojson_notices", [](const shared_network& net) { return geojson_notices(*net.own); });
}

std::string written(const shared_result& found, const std::string& format) {
  using enum study::result_format;
  return supervised([own = found.own, how = format == "json"   ? json
                                            : format == "html" ? html
                                                               : text](channel&) {
    std::ostringstream out;
    study::result_writer writer(out, how);
    writer.shortens_every_table = true;
    writer.write(*own);
    return out.str();
  });
}

void bind_result(nb::module_& core) {
  nb::class_<shared_result>(core, "Result")
      .def_prop_ro("notices", [](const shared_result& found) { return found.own->notices; })
      .def_prop_ro("converged", [](const shared_result& found) { return found.own->converged; })
      .def("figures",
           [](const shared_result& found, nb::object names) {
             return converter(std::move(names))(found.own->figures.keys, found.own->figures.values);
           })
      .def("units",
           [](const shared_result& found) {
             return converter(nb::none())(found.own->units.keys, found.own->units.values);
           })
      .def("table_names",
           [](const shared_result& found) {
             nb::list names;
             for (const study::table& each : found.own->tables) names.append(each.name);
             return names;
           })
      .def("table", [](const shared_result& found, std::string_view name,
                       nb::object names) { return converter(std::move(names))(found.own->table_of(name)); })
      .def("design",
           [](const shared_result& found) {
             const std::optional<network>& design = found.own->design;
             return design ? std::optional(shared_network{{found.own, &*design}}) : std::nullopt;
           })
      .def("written", written)
      .def("geojson", [](const shared_result& found, const shared_network& net) {
        return supervised([found, net](channel&) {
          std::ostringstream out;
          write_geojson(out, *net.own, *found.own);
          return out.str();
        });
      });
}

void bind_call(nb::module_& core) {
  using study::detail::keywords;
  nb::class_<call>(core, "Call")
      .def(nb::init<const std::string&, const keywords&, const keywords&, nb::object, nb::object>())
      .def("way_of_reading", &call::way_of_reading)
      .def("read", &call::read)
      .def("set", &call::set)
      .def("prefer", &call::prefer)
      .def("compare_with", &call::compare_with)
      .def("run", &call::run, nb::arg("network").none())
      .def("run_rule", &call::run_rule)
      .def("generate", &call::generate)
      .def("prepare", &call::prepare)
      .def("report", &call::report)
      .def("convert", &call::convert);
}

int run_program(const std::vector<nb::bytes>& arguments) {
  std::vector<std::string> words;
  std::vector<char*> argv;
  words.reserve(arguments.size());
  argv.reserve(arguments.size() + 1);
  for (const nb::bytes& word : arguments) argv.push_back(words.emplace_back(word.c_str()).data());
  argv.push_back(nullptr);
  const nb::gil_scoped_release no_gil;
  const int status = cli::run_program(static_cast<int>(words.size()), argv.data(), list_with_python);
  std::cout.flush();
  return status;
}

/// Whether a column of this name says how something fails, with what, or how many customers it has.
bool is_for_reliability(const std::string& column) {
  using detail::meaning;
  const std::optional<detail::loose_name> other = detail::loose_name_of_nodes(column);
  const meaning meant = detail::meaning_of(other ? other->read_as : column, {});
  return detail::is_about_failure(meant) || meant == meaning::customers ||
         detail::could_be({.name = column}, detail::sought::risks, 0);
}

}  // namespace
}  // namespace netrel::python

NB_MODULE(_core, core) {
  using namespace netrel::python;
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate);
  bind_catalogue(core);
  bind_network(core);
  bind_result(core);
  bind_prepared(core);
  bind_call(core);
  core.def("table_text", table_text);
  core.def("run_program", run_program);
  core.def("is_for_reliability", is_for_reliability);
  core.attr("version") = NETREL_PROGRAM_VERSION;
  core.attr("max_file_bytes") = netrel::max_file_bytes;
}
