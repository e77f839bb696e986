#include <algorithm>

#include "core/io/bytes/printable.hpp"
#include "core/io/instance/table_reader.hpp"
#include "tests/fuzz/target.hpp"

using namespace stabletree;
using fuzz::require;

// The input is a table of edges, then "===" and a table of conflicts.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  const std::size_t middle = std::min(bytes.find("==="), size);
  return fuzz::feed(data, middle, [&](Source edges) {
    holds_edge_table(edges);
    std::optional<Source> conflicts;
    if (middle < size) conflicts = memory_source("input", bytes.substr(middle + 3));
    const Instance instance = parse_tables(edges, conflicts);
    fuzz::require_sound(instance);
    require(instance.vertex_names.size() == instance.vertices);
    require(instance.edge_ids.empty() || instance.edge_ids.size() == instance.edges.size());
    for (std::vector<std::string> names : {instance.vertex_names, instance.edge_ids}) {
      for (const std::string& name : names) require(!name.empty() && is_utf8(name));
      std::ranges::sort(names);
      require(std::ranges::adjacent_find(names) == names.end());
    }
  });
}
