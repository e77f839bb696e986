#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <stop_token>
#include <string>

#include "core/certificate/check/certificate.hpp"
#include "core/io/names/weight_text.hpp"
#include "core/io/solution/tree_judge.hpp"
#include "parallel/strategy/methods.hpp"
#include "python/src/bindings.hpp"
#include "stabletree/decomposition.hpp"
#include "stabletree/stable_set.hpp"
#include "stabletree/stabletree.hpp"

namespace nb = nanobind;

namespace stabletree::python {
namespace {

/// A copy that a callback may keep.
struct KeptProgress : Progress {
  explicit KeptProgress(const Progress& progress) : Progress(progress), phase_name(progress.phase) {
    phase = {};
  }

  std::string phase_name;
};

struct PythonOptions : Options {
  PythonOptions() { stop = source.get_token(); }

  std::stop_source source;
  nb::object progress = nb::none();
};

/// Runs an entry point without the GIL. The observer borrows the callback, so copying it needs no GIL either.
template <auto entry_point, class Problem>
auto run(const Problem& problem, PythonOptions& given) {
  Options options = static_cast<const Options&>(given);
  if (!given.progress.is_none()) {
    options.observer = [&given](const Progress& progress) {
      const nb::gil_scoped_acquire held;
      const int stop = PyObject_IsTrue(given.progress(KeptProgress(progress)).ptr());
      if (stop < 0) throw nb::python_error();
      if (stop > 0) given.source.request_stop();
    };
  }
  const nb::gil_scoped_release released;
  return entry_point(problem, options);
}

void bind_choices(nb::module_& module) {
  nb::enum_<Method> method(module, "Method");
  for (const MethodEntry& entry : methods()) method.value(std::string(entry.name).c_str(), entry.value);
  nb::enum_<StepRule>(module, "StepRule")
      .value("midpoint", StepRule::midpoint)
      .value("breakpoint", StepRule::breakpoint)
      .value("joint", StepRule::joint);
  nb::enum_<Selection>(module, "Selection").value("best", Selection::best).value("first", Selection::first);
}

void bind_decomposition(nb::module_& module) {
  using Point = Decomposition::Point;
  using Direction = Decomposition::Direction;
  using Multipliers = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
  nb::class_<Point>(module, "Point")
      .def_ro("value", &Point::value)
      .def_ro("exact", &Point::exact)
      .def_ro("tree", &Point::tree)
      .def_ro("stable_set", &Point::stable_set);
  nb::class_<Direction>(module, "Direction")
      .def_ro("edge", &Direction::edge)
      .def_ro("delta", &Direction::delta)
      .def_ro("partial", &Direction::partial)
      .def_ro("exact", &Direction::exact);
  const nb::call_guard<nb::gil_scoped_release> released;
  nb::class_<Decomposition>(module, "Decomposition")
      .def(nb::init<const Instance&, const PythonOptions&>())
      .def(
          "evaluate",
          [](Decomposition& self, const Multipliers& multipliers, const PythonOptions& limits) {
            return self.evaluate({multipliers.data(), multipliers.data() + multipliers.size()}, limits);
          },
          released)
      .def(
          "directions",
          [](Decomposition& self, const PythonOptions& limits) { return self.directions(limits); }, released);
}

void bind_check(nb::module_& module) {
  using check::Verdict;
  nb::class_<Verdict>(module, "Verdict")
      .def_ro("fault", &Verdict::fault)
      .def_ro("status", &Verdict::status)
      .def_ro("lower_bound", &Verdict::lower_bound)
      .def_ro("upper_bound", &Verdict::upper_bound)
      .def_prop_ro("required", [](const Verdict& verdict) { return verdict.premises.required; })
      .def_prop_ro("forbidden", [](const Verdict& verdict) { return verdict.premises.forbidden; })
      .def_prop_ro("cutoff", [](const Verdict& verdict) { return verdict.premises.cutoff; });
  module.def("check_tree", [](const Instance& instance, const std::vector<std::uint32_t>& positions) {
    std::vector<ListedEdge> listed;
    listed.reserve(positions.size());
    for (const std::uint32_t edge : positions) listed.push_back({{edge}});
    const CheckedTree tree = judge_tree(instance, "solution", listed);
    return std::pair(tree.fault, weight_text(instance, tree.edges));
  });
  module.def(
      "check",
      [](const Instance& instance, const PythonOptions& options) {
        const auto poll = [&] {
          if (options.stop.stop_requested()) throw std::runtime_error("interrupted");
        };
        return check::check_certificate(instance, file_source(options.certificate, poll));
      },
      nb::call_guard<nb::gil_scoped_release>());
}

}  // namespace

void bind_runs(nb::module_& module) {
  bind_choices(module);
  nb::class_<KeptProgress>(module, "Progress", "The state of a run, in the instance's own weights.")
      .def_ro("seconds", &Progress::seconds)
      .def_ro("phase", &KeptProgress::phase_name)
      .def_ro("dual_value", &Progress::dual_value)
      .def_ro("upper_bound", &Progress::upper_bound)
      .def_ro("work", &Progress::work)
      .def_ro("edge", &Progress::edge)
      .def_ro("step", &Progress::step)
      .def("__repr__", [](const KeptProgress& progress) {
        return nb::str("Progress(seconds={:.3f}, phase={!r}, dual_value={}, upper_bound={})")
            .format(progress.seconds, progress.phase_name, progress.dual_value, progress.upper_bound);
      });
  nb::class_<PythonOptions>(module, "Options")
      .def(nb::init<>())
      .def_rw("method", &Options::method)
      .def_rw("step", &Options::step)
      .def_rw("select", &Options::select)
      .def_rw("presolve", &Options::presolve)
      .def_rw("time_limit", &Options::time_limit)
      .def_rw("work_limit", &Options::work_limit)
      .def_rw("gap", &Options::gap)
      .def_rw("memory_limit", &Options::memory_limit)
      .def_rw("threads", &Options::threads)
      .def_rw("seed", &Options::seed)
      .def_rw("deterministic", &Options::deterministic)
      .def_rw("workers", &Options::workers)
      .def_rw("disable", &Options::disable)
      .def_rw("explain", &Options::explain)
      .def_rw("required", &Options::required)
      .def_rw("forbidden", &Options::forbidden)
      .def_rw("cutoff", &Options::cutoff)
      .def_rw("multipliers", &Options::multipliers)
      .def_rw("initial_solution", &Options::initial_solution)
      .def_rw("certificate", &Options::certificate)
      .def_rw("checkpoint", &Options::checkpoint)
      .def_rw("progress", &PythonOptions::progress)
      .def("request_stop", [](PythonOptions& options) { options.source.request_stop(); });
  bind_decomposition(module);
  bind_check(module);
  module.def("bound", &run<&bound, Instance>);
  module.def("solve", &run<&solve, Instance>);
  module.def("cheapest_stable_set", &run<&cheapest_stable_set, StableSetProblem>);
}

}  // namespace stabletree::python
