#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "parallel/machine/description.hpp"
#include "python/src/bindings.hpp"
#include "stabletree/result.hpp"
#include "stabletree/stable_set.hpp"

namespace nb = nanobind;

namespace stabletree::python {
namespace {

std::vector<std::uint32_t> flattened(const std::vector<Conflict>& conflicts) {
  std::vector<std::uint32_t> edges;
  for (const auto [a, b] : conflicts) edges.insert(edges.end(), {a, b});
  return edges;
}

}  // namespace

void bind_results(nb::module_& module) {
  nb::enum_<Status>(module, "Status")
      .value("bounded", Status::bounded)
      .value("optimal", Status::optimal)
      .value("infeasible", Status::infeasible);
  nb::enum_<Stop>(module, "Stop")
      .value("converged", Stop::converged)
      .value("time_limit", Stop::time_limit)
      .value("work_limit", Stop::work_limit)
      .value("gap_limit", Stop::gap_limit)
      .value("memory_limit", Stop::memory_limit)
      .value("interrupted", Stop::interrupted);
  nb::class_<Phase>(module, "Phase")
      .def_ro("name", &Phase::name)
      .def_ro("seconds", &Phase::seconds)
      .def_ro("bound_gain", &Phase::bound_gain)
      .def_ro("trees", &Phase::trees)
      .def_ro("busy_cores", &Phase::busy_cores);
  nb::class_<NearTree>(module, "NearTree")
      .def_ro("conflicts", &NearTree::conflicts)
      .def_ro("weight", &NearTree::weight)
      .def_ro("tree", &NearTree::tree)
      .def_prop_ro("violated", [](const NearTree& nearest) { return flattened(nearest.violated); });
  nb::class_<Explanation>(module, "Explanation")
      .def_prop_ro("conflicts",
                   [](const Explanation& explanation) { return flattened(explanation.conflicts); })
      .def_ro("minimal", &Explanation::minimal);
  nb::class_<Machine>(module, "Machine")
      .def_ro("cpu", &Machine::cpu)
      .def_ro("cores", &Machine::cores)
      .def_ro("simd", &Machine::simd);
  module.def("this_machine", &this_machine);
  nb::class_<Result>(module, "Result")
      .def_ro("status", &Result::status)
      .def_ro("stop", &Result::stop)
      .def_ro("dual_value", &Result::dual_value)
      .def_ro("lower_bound", &Result::lower_bound)
      .def_ro("upper_bound", &Result::upper_bound)
      .def_ro("gap", &Result::gap)
      .def_ro("tree", &Result::tree)
      .def_ro("multipliers", &Result::multipliers)
      .def_ro("seconds", &Result::seconds)
      .def_ro("threads", &Result::threads)
      .def_ro("counters", &Result::counters)
      .def_ro("phases", &Result::phases)
      .def_ro("notes", &Result::notes)
      .def_ro("nearest", &Result::nearest)
      .def_ro("explanation", &Result::explanation);
  nb::class_<StableSetResult>(module, "StableSetResult")
      .def_ro("status", &StableSetResult::status)
      .def_ro("stop", &StableSetResult::stop)
      .def_ro("lower_bound", &StableSetResult::lower_bound)
      .def_ro("cost", &StableSetResult::cost)
      .def_ro("members", &StableSetResult::members);
}

}  // namespace stabletree::python
