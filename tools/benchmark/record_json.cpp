#include "tools/benchmark/record_json.hpp"

#include <algorithm>
#include <map>

#include "tools/program/output/json_fields.hpp"

namespace stabletree::cli {
namespace {

constexpr std::string_view benchmark_format = "stabletree benchmark";
constexpr int benchmark_schema = 1;

// No time or score comes near these, and within them no ratio overflows.
constexpr double least_measure = 1e-30;
constexpr double greatest_measure = 1e30;

double measure_field(const nlohmann::json& object, const char* field) {
  const double value = object.at(field).is_number() ? object.at(field).get<double>() : 0;
  if (!(value >= least_measure && value <= greatest_measure))
    throw Error(std::string(field) + " must be a positive number of ordinary size");
  return value;
}

const nlohmann::json::array_t& filled_list(const nlohmann::json& object, const char* field) {
  const nlohmann::json& list = object.at(field);
  if (!list.is_array() || list.empty()) throw Error(std::string(field) + " must be a list that is not empty");
  return list.get_ref<const nlohmann::json::array_t&>();
}

}  // namespace

std::string benchmark_json(const BenchmarkRecord& record) {
  using Json = nlohmann::ordered_json;
  Json workloads = Json::array();
  for (const Timing& timing : record.timings) {
    workloads.push_back({{"name", timing.name},
                         {"threads", timing.threads},
                         {"seconds", timing.seconds},
                         {"work", timing.work},
                         {"signature", timing.signature},
                         {"repeats", timing.repeats},
                         {"throughput", timing.throughput()},
                         {"speed_up", record.speed_up(timing)},
                         {"efficiency", record.speed_up(timing) / timing.threads}});
  }
  Json scores = Json::array();
  for (const Score& score : record.scores) {
    scores.push_back({{"threads", score.threads},
                      {"score", score.score},
                      {"speed_up", record.speed_up(score)},
                      {"efficiency", record.speed_up(score) / score.threads}});
  }
  return json_line({{"format", benchmark_format},
                    {"schema", benchmark_schema},
                    {"version", record.version},
                    {"machine", machine_json(record.machine)},
                    {"signature", record.signature()},
                    {"workloads", workloads},
                    {"scores", scores}});
}

bool is_benchmark(const nlohmann::json& json) {
  return json.contains("format") || json.contains("workloads");
}

BenchmarkRecord parse_benchmark(const nlohmann::json& json) {
  if (text_field(json, "format") != benchmark_format) throw Error("it has another format");
  if (json.at("schema") != benchmark_schema) throw Error("it has another schema");
  BenchmarkRecord record{parse_machine(json.at("machine")), text_field(json, "version"), {}, {}};
  std::map<std::string, Timing> firsts;
  for (const nlohmann::json& entry : filled_list(json, "workloads")) {
    const Timing& timing = record.timings.emplace_back(Timing{
        text_field(entry, "name"), count_field<unsigned>(entry, "threads"), measure_field(entry, "seconds"),
        count_field<std::uint64_t>(entry, "work"), text_field(entry, "signature"),
        entry.contains("repeats") ? count_field<unsigned>(entry, "repeats") : 1});
    const Timing& first = firsts.emplace(timing.name, timing).first->second;
    if (timing.signature != first.signature || timing.work != first.work)
      throw Error("the workload " + timing.name + " has more than one signature or amount of work");
  }
  for (const nlohmann::json& entry : filled_list(json, "scores"))
    record.scores.push_back({count_field<unsigned>(entry, "threads"), measure_field(entry, "score")});
  return pooled({&record, 1});  // which puts the lists in order
}

}  // namespace stabletree::cli
