#include "tools/program/options/instance_files.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/task_arena.h>

#include "core/io/bytes/printable.hpp"
#include "core/io/instance/instance_reader.hpp"
#include "core/io/instance/table_reader.hpp"
#include "core/io/names/edge_text.hpp"
#include "core/io/names/name_index.hpp"
#include "core/io/text/words.hpp"
#include "core/support/blocks.hpp"
#include "parallel/machine/cpu_count.hpp"
#include "parallel/machine/parallel_loop.hpp"
#include "tools/program/options/setters.hpp"
#include "tools/program/words/console.hpp"

namespace stabletree::cli {
namespace {

std::optional<std::string> look_alikes(std::span<const std::string> names) {
  std::vector<std::string> plain(names.size());
  for_each_index(parallel_loop, names.size(), [&](std::size_t i) {
    plain[i] = lower_case(names[i]);
    if (plain[i].ends_with('.')) plain[i].pop_back();
  });
  const NameIndex index(plain, parallel_loop);
  const std::uint32_t repeat = index.first_repeat();
  if (repeat == NameIndex::absent) return std::nullopt;
  return fmt::format("'{}' and '{}' were read as two vertices. If they are one, spell them alike.",
                     printable(names[index.first_of(repeat)]), printable(names[repeat]));
}

}  // namespace

std::vector<Option> InstanceFiles::options() {
  return {
      {"FILE", "", "The instance: .gcc, .cms or a CSV table of edges, gzipped or not; - is standard input",
       set_path(file), Option::Count::required},
      {"--conflicts", "F.csv", "The table of conflicts that goes with a table of edges",
       set_path(conflicts)}};
}

Instance InstanceFiles::read(const Loop& loop, const std::function<void()>& poll) const {
  if (file == "-" && conflicts == "-") throw Error("only one of the two tables can come from standard input");
  Source source = file_source(file, poll);
  if (!conflicts.empty()) return parse_tables(std::move(source), file_source(conflicts, poll), loop);
  if (holds_edge_table(source)) return parse_tables(std::move(source), std::nullopt, loop);
  return parse_instance(std::move(source), loop);
}

std::vector<std::string> InstanceFiles::reminders(const Instance& instance) const {
  std::vector<std::string> sentences;
  if (has_names(instance) && conflicts.empty())
    sentences.emplace_back("No --conflicts was given, so no edges conflict.");
  if (auto sentence = look_alikes(instance.vertex_names)) sentences.push_back(std::move(*sentence));
  return sentences;
}

Instance InstanceFiles::read_and_remind() const {
  Instance instance =
      tbb::task_arena(static_cast<int>(usable_cpus())).execute([&] { return read(parallel_loop); });
  for (const std::string& sentence : reminders(instance)) print_log(sentence + '\n');
  return instance;
}

}  // namespace stabletree::cli
