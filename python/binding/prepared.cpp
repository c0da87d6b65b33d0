#include <array>
#include <cstring>

#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "prepared.hpp"

namespace netrel::python {
namespace {

/// For the links, the nodes and the risks: the doubles of no case, of one for all, or of each; and whether
/// they are chances of failing.
using given_chances = std::array<std::pair<nb::bytes, bool>, 3>;

/// A copy, since interrupted work may outlast the call.
class case_arrays {
 public:
  case_arrays(const given_chances& given, const network_model<>& model) {
    const std::array sizes{model.topology.edge_count(), model.topology.vertex_count(), model.risks.size()};
    for (std::size_t kind = 0; kind < given.size(); ++kind) {
      const auto& [bytes, is_down] = given.at(kind);
      rows& own =
          kinds_.at(kind) = {std::vector<double>(bytes.size() / sizeof(double)), sizes.at(kind), is_down};
      if (!own.values.empty())
        std::memcpy(own.values.data(), bytes.c_str(), own.values.size() * sizeof(double));
    }
  }

  failure_case<> operator()(std::size_t i) const {
    return {kinds_[0].of_case(i), kinds_[1].of_case(i), kinds_[2].of_case(i)};
  }

 private:
  struct rows {
    std::vector<double> values;
    std::size_t length = 0;
    bool is_down = false;

    [[nodiscard]] std::vector<probability<double>> of_case(std::size_t i) const {
      std::vector<probability<double>> all(values.empty() ? 0 : length);
      for (std::size_t k = 0; k < all.size(); ++k) {
        const double x = values.at((values.size() == length ? 0 : i * length) + k);
        all[k] = is_down ? down(x) : up(x);
      }
      return all;
    }
  };

  std::array<rows, 3> kinds_;
};

/// `work(network, cases, limits)` gives doubles, which Python gets as bytes.
template <
    std::invocable<const prepared_network<>&, const prepared_network<>::case_source&, const options&> Work>
nb::bytearray in_each_case(const prepared& ready, const given_chances& given, nb::handle watcher, Work work) {
  const std::vector<double> found = supervised(
      [ready, work, cases = std::make_shared<case_arrays>(given, ready.own->model())](channel& line) {
        return work(*ready.own, std::cref(*cases), line.connect(ready.limits));
      },
      watcher);
  return nb::bytearray(found.data(), found.size() * sizeof(double));
}

/// Both sides of each case.
nb::bytearray reliability(const prepared& ready, std::size_t count, const given_chances& given,
                          nb::handle watcher) {
  return in_each_case(ready, given, watcher,
                      [count](const auto& net, const auto& cases, const options& limits) {
                        std::vector<double> all;
                        for (const probability<double>& one : net.reliability_in_each(count, cases, limits))
                          all.insert(all.end(), {one.up, one.down});
                        return all;
                      });
}

/// For each case: the unserved demand and its share, and both sides of each node.
nb::bytearray service(const prepared& ready, std::size_t count, const given_chances& given,
                      nb::handle watcher) {
  return in_each_case(ready, given, watcher,
                      [count](const auto& net, const auto& cases, const options& limits) {
                        const std::size_t size = 2 * count * (1 + net.model().topology.vertex_count());
                        detail::supervisor(limits).require_memory(
                            2.0 * sizeof(double) * static_cast<double>(size), {"the array of results"});
                        std::vector<double> all;
                        all.reserve(size);
                        const auto take = [&](std::size_t, const service_result<double>& found) {
                          const unserved_demand<double> total = unserved(found.nodes, net.model().demands);
                          all.insert(all.end(), {total.expected, total.share.down});
                          for (const probability<double>& node : found.nodes) {
                            all.push_back(node.up);
                            all.push_back(node.down);
                          }
                        };
                        net.service_in_each(count, cases, take, limits);
                        return all;
                      });
}

}  // namespace

void bind_prepared(nb::module_& core) {
  nb::class_<prepared>(core, "Prepared")
      .def("link_ends",
           [](const prepared& ready) {
             std::vector<std::pair<vertex_id, vertex_id>> ends;
             for (const edge e : ready.own->model().topology.edges()) ends.emplace_back(e.u, e.v);
             return ends;
           })
      .def_prop_ro("has_link_chances",
                   [](const prepared& ready) { return !ready.own->model().links.empty(); })
      .def("reliability", reliability)
      .def("service", service);
}

}  // namespace netrel::python
