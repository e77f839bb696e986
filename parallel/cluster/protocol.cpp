#include "parallel/cluster/protocol.hpp"

#include <stdexcept>

#include "core/sdp/semidefinite.hpp"

namespace stabletree {

std::string await(Transport& transport, int from, Topic topic) {
  for (;;) {
    std::string bytes = transport.receive(from);
    const auto found = static_cast<Topic>(bytes.at(0));
    if (found == topic) return bytes;
    if (found != Topic::call) throw std::logic_error("a message between ranks came out of turn");
  }
}

std::string encode_assignment(const SearchSpace& space, Cost threshold, const Options& options) {
  const Problem& problem = *space.problem;
  BinaryWriter out = message(Topic::begin);
  out.put(problem.graph.vertex_count).put_list(problem.graph.ends).put_list(problem.conflicts.pairs());
  out.put_list(problem.weights).put(problem.unit).put(threshold).put(space.zero_half).put_list(space.ranks);
  return out.put(options.threads)
      .put(options.workers)
      .put(options.seed)
      .put(options.memory_limit.value_or(0))
      .take();
}

Assignment decode_assignment(BinaryReader& in) {
  Assignment assignment;
  Problem& problem = assignment.problem;
  problem.graph.vertex_count = in.get<std::uint32_t>();
  problem.graph.ends = in.get_list<Ends>();
  problem.conflicts = ConflictGraph(problem.edge_count(), in.get_list<Conflict>());
  problem.weights = in.get_list<Cost>();
  problem.unit = in.get<Cost>();
  assignment.threshold = in.get<Cost>();
  assignment.zero_half = in.get<bool>();
  assignment.ranks = in.get_list<Cost>();
  assignment.options.threads = in.get<unsigned>();
  assignment.options.workers = in.get<unsigned>();
  assignment.options.seed = in.get<std::uint64_t>();
  if (const auto megabytes = in.get<std::uint64_t>(); megabytes > 0)
    assignment.options.memory_limit = megabytes;
  return assignment;
}

std::string encode_report(const Report& report) {
  BinaryWriter out = message(Topic::report);
  out.put(report.nodes).put(report.work).put_list(report.bounds);
  for (const std::vector<EdgeId>& tree : report.trees) out.put_list(tree);
  return out.take();
}

Report receive_report(Transport& transport, int from) {
  Letter letter(await(transport, from, Topic::report));
  BinaryReader& in = letter.body();
  Report report;
  report.nodes = in.get<std::uint64_t>();
  report.work = in.get<Work>();
  report.bounds = in.get_list<Cost>();
  while (!in.at_end()) report.trees.push_back(in.get_list<EdgeId>());
  return report;
}

std::string encode_nodes(std::span<const Node> nodes, bool warm) {
  BinaryWriter out = message(Topic::nodes);
  for (const Node& node : nodes) {
    out.put(node.bound).put(node.primal_weight).put(node.semidefinite).put_list(node.edges);
    out.put_list(std::span(node.warm).first(warm ? node.warm.size() : 0));
  }
  return out.take();
}

std::vector<Node> receive_nodes(Transport& transport, int from) {
  Letter letter(await(transport, from, Topic::nodes));
  std::vector<Node> nodes;
  for (BinaryReader& in = letter.body(); !in.at_end();) {
    Node& node = nodes.emplace_back();
    node.bound = in.get<Cost>();
    node.primal_weight = in.get<float>();
    node.semidefinite = in.get<bool>();
    node.edges = in.get_list<bits::Word>();
    node.warm = in.get_list<std::uint16_t>();
  }
  return nodes;
}

// A semidefinite node takes long to put down and to take up again, and must get through some iterations
// between.
std::chrono::microseconds undisturbed_time(const Search& search) {
  constexpr Work linear = 1'000;
  constexpr Work least_semidefinite = 100'000;
  constexpr Work iterations = 8;
  const auto nodes = search.frontier().nodes();
  const bool semidefinite = nodes.empty() ? search.semidefinite_count() > 0 : nodes.front().semidefinite;
  return std::chrono::microseconds(
      semidefinite ? least_semidefinite + iterations * semidefinite_iteration_work(*search.space().problem)
                   : linear);
}

}  // namespace stabletree
