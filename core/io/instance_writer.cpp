#include "core/io/instance_writer.hpp"

#include <algorithm>

#include "core/io/decimal.hpp"
#include "core/io/edge_index.hpp"
#include "core/io/flow_model.hpp"
#include "core/io/printable.hpp"

namespace stabletree {
namespace {

/// The extension keeps any name, even an empty one or a number, from being read as something else.
void write_name(OutputFile& file, const Instance& instance) {
  std::string name = printable(instance.name);
  std::replace(name.begin(), name.end(), '#', '_');
  file.print("{}.gcc\n", name);
}

void write_graph(OutputFile& file, const Instance& instance) {
  file.print("{}\n{}\n{}\n", instance.vertices, instance.edges.size(), instance.conflicts.size());
  for (std::size_t edge = 0; edge < instance.edges.size(); ++edge) {
    const auto [u, v] = ends_in_file(instance, edge);
    file.print("{} {} {}\n", u, v, decimal_text(instance.edges[edge].weight, instance.decimals));
  }
}

void write_conflicts(OutputFile& file, const Instance& instance, bool backwards) {
  for (const auto [first, second] : instance.conflicts) {
    const auto [a, b] = ends_in_file(instance, backwards ? second : first);
    const auto [c, d] = ends_in_file(instance, backwards ? first : second);
    file.print("{} {} {} {}\n", a, b, c, d);
  }
}

}  // namespace

std::optional<InstanceFormat> format_of(const std::filesystem::path& path) {
  std::string extension = path.extension().string();
  for (char& letter : extension) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  if (extension == ".gcc") return InstanceFormat::gcc;
  if (extension == ".cms") return InstanceFormat::cms;
  if (extension == ".lp") return InstanceFormat::lp;
  if (extension == ".mps") return InstanceFormat::mps;
  return std::nullopt;
}

void write_instance(OutputFile& file, const Instance& instance, InstanceFormat format) {
  switch (format) {
    case InstanceFormat::gcc:
      write_name(file, instance);
      write_graph(file, instance);
      write_conflicts(file, instance, false);
      break;
    case InstanceFormat::cms:
      write_graph(file, instance);
      write_conflicts(file, instance, false);
      write_conflicts(file, instance, true);
      break;
    case InstanceFormat::lp:
      write_lp(file, flow_model(instance));
      break;
    case InstanceFormat::mps:
      write_mps(file, flow_model(instance));
      break;
  }
}

}  // namespace stabletree
