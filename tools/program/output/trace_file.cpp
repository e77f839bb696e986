#include "tools/program/output/trace_file.hpp"

#include <utility>

#include "core/io/csv/csv_syntax.hpp"
#include "core/io/names/edge_text.hpp"

namespace stabletree::cli {
namespace {

// Two hundred rows for each tenfold of time draw a smooth curve on any axis.
constexpr double growth_between_rows = 1.01;

template <class Number>
std::string csv_cell(std::optional<Number> value) {
  return value ? fmt::format("{}", *value) : std::string();
}

}  // namespace

TraceFile::TraceFile(const std::filesystem::path& path) : file_(path) {}

void TraceFile::name_edges(const Instance& instance) {
  if (!has_names(instance)) return;
  named_ = &instance;
  no_names_ = instance.edge_ids.empty() ? ",," : ",,,";
  write_header();
}

void TraceFile::write_header() {
  if (std::exchange(has_header_, true)) return;
  file_.print("seconds,phase,dual_value,upper_bound,work,edge,step{}\n",
              named_ ? ',' + edge_titles(*named_) : "");
}

void TraceFile::observe(const Progress& progress) {
  const bool new_phase = progress.phase != phase_;
  if (new_phase && pending_) write_row();
  if (new_phase) phase_ = progress.phase;
  const bool is_event = new_phase || progress.edge || progress.upper_bound != latest_.upper_bound;
  latest_ = progress;
  latest_.phase = phase_;
  pending_ = true;
  if (is_event || progress.seconds >= growth_between_rows * written_seconds_) write_row();
}

void TraceFile::write_row() {
  write_header();
  const std::string names = named_ && latest_.edge ? ',' + edge_cells(*named_, *latest_.edge) : no_names_;
  file_.print("{:.6f},{},{},{},{},{},{}{}\n", latest_.seconds, csv_text(latest_.phase),
              csv_cell(latest_.dual_value), csv_cell(latest_.upper_bound), latest_.work,
              csv_cell(latest_.edge), csv_cell(latest_.step), names);
  written_seconds_ = latest_.seconds;
  pending_ = false;
}

void TraceFile::commit() {
  write_header();
  if (pending_) write_row();
  file_.commit();
}

}  // namespace stabletree::cli
