#include "core/io/multipliers_file.hpp"

#include <algorithm>
#include <cmath>

#include "core/io/edge_index.hpp"
#include "core/io/line_reader.hpp"

namespace stabletree {
namespace {

constexpr Format multipliers_format{"multipliers", 1};

bool is_unset(double multiplier) { return std::isnan(multiplier); }

}  // namespace

std::vector<double> parse_multipliers(Source source, const Instance& instance) {
  LineReader lines(std::move(source), multipliers_format);
  const EdgeIndex index(instance);
  std::vector<double> multipliers(instance.edges.size(), std::nan(""));
  while (lines.next_line()) {
    const EndPair ends{lines.integer("a vertex"), lines.integer("a vertex")};
    const std::uint32_t edge = index.find(ends);
    if (edge == EdgeIndex::absent) lines.fail(fmt::format("the graph has no edge {} {}", ends.u, ends.v));
    if (!is_unset(multipliers[edge])) lines.fail(fmt::format("the edge {} {} is repeated", ends.u, ends.v));
    multipliers[edge] = lines.real("a multiplier");
    lines.end_line("'u v multiplier'");
  }
  const auto unset = std::find_if(multipliers.begin(), multipliers.end(), is_unset);
  if (unset != multipliers.end()) {
    const auto [u, v] = ends_in_file(instance, unset - multipliers.begin());
    lines.fail(fmt::format("the file ends with no multiplier for the edge {} {}", u, v));
  }
  return multipliers;
}

void write_multipliers(OutputFile& file, const Instance& instance, std::span<const double> multipliers) {
  file.write(multipliers_format.banner());
  for (std::size_t edge = 0; edge < multipliers.size(); ++edge) {
    const auto [u, v] = ends_in_file(instance, edge);
    file.print("{} {} {}\n", u, v, multipliers[edge]);
  }
}

}  // namespace stabletree
