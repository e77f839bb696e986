#include "core/sat/tree_solver.hpp"

#include "core/model/disjoint_sets.hpp"

namespace stabletree::sat {
namespace {

constexpr std::size_t literals_per_poll = 30'000;

}  // namespace

TreeSolver::TreeSolver(const Minor& minor, Setup setup)
    : minor_(minor),
      formula_(minor, setup.selectable),
      clauses_(formula_.variable_count(), setup.variant, setup.proving) {
  for (const EdgeId edge : minor.graph.edges()) order_.push_back(edge);
  if (!setup.costs.empty())
    std::ranges::stable_sort(order_, {}, [&](EdgeId edge) { return setup.costs[minor.source[edge]]; });
}

void TreeSolver::start_from(std::span<const EdgeId> tree) {
  for (Literal variable = 1; variable <= formula_.variable_count(); ++variable) clauses_.prefer(-variable);
  Incidence branches;
  branches.build(minor_.graph, tree);
  for (std::vector stack{std::pair(minor_.root, no_edge)}; !stack.empty();) {
    const auto [vertex, above] = stack.back();
    stack.pop_back();
    for (const EdgeId edge : branches.at(vertex)) {
      if (edge == above) continue;
      const VertexId child = stack.emplace_back(minor_.graph.ends[edge].other(vertex), edge).first;
      clauses_.prefer(chosen(edge));
      clauses_.prefer(formula_.arc(edge, child));
    }
  }
}

bool TreeSolver::load(Budget& budget) {
  for (const auto literals = formula_.literals(); loaded_ < literals.size();) {
    const auto block = literals.subspan(loaded_, std::min(literals_per_poll, literals.size() - loaded_));
    clauses_.add(block);
    loaded_ += block.size();
    if (budget.poll(block.size() / 16)) return false;
  }
  return true;
}

Answer TreeSolver::solve(Budget& budget, std::span<const Literal> assumptions) {
  while (load(budget)) {
    const std::optional<bool> satisfiable = clauses_.solve(assumptions, budget);
    if (!satisfiable) break;
    if (!*satisfiable) return Answer::no_tree;
    if (!conflicts_) conflicts_.emplace(minor_.graph.edge_count(), minor_.conflicts);
    const std::vector<bool> model = completed_model();
    budget.poll(1 + (order_.size() + minor_.conflicts.size() / 10) / 10);
    DisjointSets components(minor_.graph.vertex_count);
    tree_.clear();
    for (const EdgeId edge : order_) {
      if (model[edge] && components.unite(minor_.graph.ends[edge])) tree_.push_back(edge);
    }
    if (tree_.size() == minor_.graph.tree_size()) return Answer::tree;
    add_cuts(model);
  }
  return Answer::unknown;
}

// The model's edges, and those that join its components without a conflict.
std::vector<bool> TreeSolver::completed_model() const {
  std::vector<bool> model(order_.size());
  std::vector<bool> blocked(order_.size());
  for (const auto [a, b] : minor_.conflicts) blocked[a] = blocked[a] || a == b;
  DisjointSets components(minor_.graph.vertex_count);
  const auto take = [&](EdgeId edge) {
    model[edge] = true;
    components.unite(minor_.graph.ends[edge]);
    for (const EdgeId other : conflicts_.value().neighbours(edge)) blocked[other] = true;
  };
  for (const EdgeId edge : order_) {
    if (clauses_.holds(chosen(edge))) take(edge);
  }
  for (const EdgeId edge : order_) {
    const auto [u, v] = minor_.graph.ends[edge];
    if (!blocked[edge] && components.find(u) != components.find(v)) take(edge);
  }
  return model;
}

// For each component that lacks the root, and for a cycle of parents in it. No arc of the model leaves the
// former.
void TreeSolver::add_cuts(const std::vector<bool>& model) {
  const Graph& graph = minor_.graph;
  DisjointSets components(graph.vertex_count);
  for (const EdgeId edge : graph.edges()) {
    if (model[edge]) components.unite(graph.ends[edge]);
  }
  std::vector<VertexId> label;
  std::vector<std::vector<VertexId>> sets(components.label(label));
  for (const VertexId vertex : graph.vertices()) sets[label[vertex]].push_back(vertex);
  std::vector<bool> met(graph.vertex_count);
  for (std::vector<VertexId>& set : sets) {
    if (label[set.front()] == label[minor_.root]) continue;
    std::vector<VertexId> path;
    VertexId vertex = set.front();
    while (!met[vertex]) {
      met[path.emplace_back(vertex)] = true;
      const auto is_above = [&](EdgeId edge) {
        return graph.ends[edge].u != graph.ends[edge].v && clauses_.holds(formula_.arc(edge, vertex));
      };
      vertex = graph.ends[*std::ranges::find_if(formula_.incidence().at(vertex), is_above)].other(vertex);
    }
    path.erase(path.begin(), std::ranges::find(path, vertex));
    if (path.size() < set.size()) formula_.add_cut(std::move(path));
    formula_.add_cut(std::move(set));
  }
}

}  // namespace stabletree::sat
