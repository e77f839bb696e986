#include "core/io/solution_file.hpp"

#include "core/io/line_reader.hpp"

namespace stabletree {
namespace {

constexpr Format solution_format{"solution", 1};

}  // namespace

std::vector<ListedEdge> parse_solution(Source source, std::size_t most) {
  LineReader lines(std::move(source), solution_format);
  std::vector<ListedEdge> edges;
  while (edges.size() < most && lines.next_line()) {
    edges.push_back({{lines.integer("a vertex"), lines.integer("a vertex")}, lines.line()});
    lines.end_line("an edge 'u v'");
  }
  return edges;
}

void write_solution(OutputFile& file, const Instance& instance, std::span<const std::uint32_t> tree) {
  file.write(solution_format.banner());
  for (const std::uint32_t edge : tree) {
    const auto [u, v] = ends_in_file(instance, edge);
    file.print("{} {}\n", u, v);
  }
}

}  // namespace stabletree
