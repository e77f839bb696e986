#include <fmt/ranges.h>

#include <memory>

#include "core/certificate/check/certificate.hpp"
#include "core/io/names/edge_text.hpp"
#include "core/io/names/weight_text.hpp"
#include "core/io/text/decimal.hpp"
#include "tools/commands/commands.hpp"
#include "tools/program/check/tree_check.hpp"
#include "tools/program/options/instance_files.hpp"
#include "tools/program/options/setters.hpp"
#include "tools/program/words/console.hpp"

namespace stabletree::cli {
namespace {

struct CheckRequest {
  InstanceFiles instance;
  std::filesystem::path solution;
  std::filesystem::path certificate;
};

ExitCode reject(std::string_view fault) {
  print_result(fmt::format("rejected: {}\n", fault));
  return exit_rejected;
}

ExitCode judge_solution(const Instance& instance, const Source& solution) {
  const CheckedTree tree = check_tree(instance, solution);
  if (!tree.fault.empty()) return reject(tree.fault);
  print_result(
      fmt::format("valid: a conflict-free spanning tree of weight {}\n", weight_text(instance, tree.edges)));
  return exit_success;
}

std::string claim_text(const check::Verdict& verdict) {
  if (!verdict.lower_bound) return "infeasible";
  const std::string lower = *verdict.lower_bound;
  if (verdict.status == Status::optimal) return "optimal, with weight " + lower;
  if (!verdict.upper_bound) return "lower bound " + lower;
  return fmt::format("lower bound {}, upper bound {}", lower, *verdict.upper_bound);
}

/// A line for each of the options that the run had.
std::string premises_text(const Instance& instance, const check::Premises& premises) {
  std::string text;
  for (const auto& [title, edges] :
       {std::pair("required", &premises.required), std::pair("forbidden", &premises.forbidden)}) {
    std::vector<std::string> names;
    for (const std::uint32_t edge : *edges) names.push_back(edge_text(instance, edge));
    if (!names.empty()) text += fmt::format("{} edges: {}\n", title, fmt::join(names, ", "));
  }
  return premises.cutoff ? fmt::format("{}cutoff: {}\n", text, *premises.cutoff) : text;
}

ExitCode judge_certificate(const Instance& instance, const Source& certificate) {
  const check::Verdict verdict = check::check_certificate(instance, certificate);
  if (!verdict.fault.empty()) return reject(verdict.fault);
  const bool restricted = !verdict.premises.required.empty() || !verdict.premises.forbidden.empty();
  print_result(fmt::format("valid: {}{}\n{}", claim_text(verdict),
                           restricted ? ", given the required and forbidden edges below" : "",
                           premises_text(instance, verdict.premises)));
  return exit_success;
}

ExitCode judge(const CheckRequest& request) {
  if (request.solution.empty() == request.certificate.empty())
    throw Error("check: exactly one of --solution and --certificate is required");
  const Instance instance = request.instance.read_and_remind();
  return request.solution.empty() ? judge_certificate(instance, file_source(request.certificate))
                                  : judge_solution(instance, file_source(request.solution));
}

}  // namespace

Command check_command() {
  const auto request = std::make_shared<CheckRequest>();
  std::vector<Option> options = request->instance.options();
  options.push_back({"--solution", "F", "The tree: a list or table of its edges, or a JSON result",
                     set_path(request->solution)});
  options.push_back(
      {"--certificate", "F", "A proof written by bound or solve", set_path(request->certificate)});
  return {
      .name = "check",
      .summary = "Verify a tree or a certificate, with no search code involved",
      .examples = {"instances/example.gcc --solution tree.txt",
                   "instances/example.gcc --certificate proof.bin"},
      .options = std::move(options),
      .run = [request] { return judge(*request); },
  };
}

}  // namespace stabletree::cli
