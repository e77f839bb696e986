#include "tools/report/run_record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "core/io/bytes/printable.hpp"
#include "tools/batch/files.hpp"
#include "tools/batch/table.hpp"

namespace stabletree::cli {
namespace {

using Json = nlohmann::json;

constexpr int schema = 1;

std::optional<double> number(const Json& object, const char* field) {
  const Json& value = object.at(field);
  return value.is_null() ? std::nullopt : std::optional(value.get<double>());
}

std::string text(const Json& object, const char* field) {
  return printable(object.at(field).get<std::string>());
}

/// Empty if the result has no such list.
const Json::array_t& stats_list(const Json& result, const char* name) {
  static const Json::array_t none;
  const Json& stats = result.at("stats");
  return stats.contains(name) ? stats.at(name).get_ref<const Json::array_t&>() : none;
}

/// A result's options begin with its threads, if they name them.
std::string without_threads(const std::string& options) {
  if (!options.starts_with("--threads ")) return options;
  const std::size_t next = options.find(" --");
  return next == std::string::npos ? "" : options.substr(next + 1);
}

RunRecord run_of(const Json& result) {
  RunRecord run;
  Row& row = run.row;
  const Json& instance = result.at("instance");
  row.instance = text(instance, "name");
  row.vertices = number(instance, "vertices");
  row.edges = number(instance, "edges");
  row.conflicts = number(instance, "conflicts");
  row.method = text(result, "method");
  row.status = text(result, "status");
  row.stop = text(result, "stop");
  row.dual_value = number(result, "dual_value");
  row.lower_bound = number(result, "lower_bound");
  row.upper_bound = number(result, "upper_bound");
  row.gap = number(result, "gap");
  row.seconds = number(result, "seconds");
  row.threads = number(result, "threads");
  if (result.contains("options")) row.options = without_threads(text(result, "options"));
  run.work = result.at("stats").value("work", 0.0);
  for (const Json& phase : stats_list(result, "phases")) {
    run.phases.push_back({text(phase, "name"), phase.at("seconds").get<double>(),
                          phase.at("bound_gain").get<double>(), phase.at("trees").get<std::uint64_t>()});
  }
  for (const Json& moment : stats_list(result, "history")) {
    run.history.push_back({moment.at("seconds").get<double>(), text(moment, "phase"),
                           number(moment, "dual_value"), number(moment, "upper_bound")});
  }
  return run;
}

std::vector<RunRecord> parse_results(const std::string& content, const std::string& name) {
  std::vector<RunRecord> runs;
  std::istringstream stream(content);
  while (!(stream >> std::ws).eof()) {
    const auto fail = [&, start = std::streamoff(stream.tellg())](std::string_view cause) {
      const auto line = std::count(content.begin(), content.begin() + start, '\n') + 1;
      throw Error(fmt::format("{}:{}: not a result of schema {}: {}", name, line, schema, printable(cause)));
    };
    try {
      Json result;
      stream >> result;
      if (result.at("schema") != schema) fail("it has another schema");
      runs.emplace_back(run_of(result)).source = name;
    } catch (const Json::exception& error) {
      constexpr std::size_t longest_cause = 200;  // the library quotes the input
      const std::string_view message = error.what();
      fail(message.substr(message.find(' ') + 1, longest_cause));
    }
  }
  return runs;
}

}  // namespace

std::string instance_key(const Row& row) {
  return fmt::format("{}\n{}\n{}", row.instance, number_text(row.edges), number_text(row.conflicts));
}

std::string method_of(const Row& row) {
  return row.options.empty() ? row.method : row.method + ' ' + row.options;
}

std::string setting_of(const Row& row) {
  return fmt::format("{} --threads {}", method_of(row), number_text(row.threads));
}

bool has_finished(const Row& row) { return row.stop == "converged" || row.stop == "gap_limit"; }

std::vector<RunRecord> read_runs(const std::filesystem::path& path) {
  const std::string name = path == "-" ? "stdin" : printable(path.string());
  const std::string content = read_text(path);
  const std::size_t start = content.find_first_not_of(" \t\r\n");
  if (start != std::string::npos && content[start] == '{') return parse_results(content, name);
  std::vector<RunRecord> runs;
  for (Row& row : parse_rows(content, name)) runs.push_back({std::move(row), {}, {}});
  // A shard with no files leaves only the header.
  if (runs.empty() && content != csv_header())
    throw Error(name + ":1: no results; write some with --json or batch");
  return runs;
}

}  // namespace stabletree::cli
