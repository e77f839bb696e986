#include <memory>

#include "core/io/decimal.hpp"
#include "tools/commands/commands.hpp"
#include "tools/program/console.hpp"
#include "tools/program/setters.hpp"
#include "tools/program/tree_check.hpp"

namespace stabletree::cli {
namespace {

struct CheckRequest {
  std::filesystem::path instance;
  std::filesystem::path solution;
};

std::string weight_text(const Instance& instance, const std::vector<std::uint32_t>& tree) {
  std::int64_t weight = 0;
  std::int64_t rounded = 0;
  for (const std::uint32_t edge : tree) {
    weight += instance.edges[edge].weight;
    rounded += instance.edges[edge].rounded ? 1 : 0;
  }
  if (rounded == 0) return decimal_text(weight, instance.decimals);
  return fmt::format("between {} and {}", decimal_text(weight, instance.decimals),
                     decimal_text(weight + rounded, instance.decimals));
}

ExitCode check(const CheckRequest& request) {
  const Instance instance = read_instance(request.instance);
  const CheckedTree tree = check_tree(instance, file_source(request.solution));
  if (!tree.fault.empty()) {
    print_result(fmt::format("rejected: {}\n", tree.fault));
    return exit_rejected;
  }
  print_result(
      fmt::format("valid: a conflict-free spanning tree of weight {}\n", weight_text(instance, tree.edges)));
  return exit_success;
}

}  // namespace

Command check_command() {
  const auto request = std::make_shared<CheckRequest>();
  return {
      .name = "check",
      .summary = "Verify a tree, with no search code involved",
      .examples = {"instances/example.gcc --solution tree.txt"},
      .options = {instance_argument(request->instance),
                  {"--solution", "F", "The tree: a line 'u v' for each edge", set_path(request->solution),
                   Option::Count::required}},
      .run = [request] { return check(*request); },
  };
}

}  // namespace stabletree::cli
