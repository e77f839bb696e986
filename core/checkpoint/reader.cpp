#include "core/checkpoint/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/io/bytes/binary.hpp"
#include "core/presolve/parts.hpp"
#include "core/tree/base_finder.hpp"
#include "core/weights/scale.hpp"

namespace stabletree {
namespace {

namespace format = checkpoint_format;

void require(bool promise, std::string_view fault) {
  if (!promise) throw Error(fmt::format("damaged: {}", fault));
}

bool get_flag(BinaryReader& in) {
  const auto flag = in.get<std::uint8_t>();
  require(flag <= 1, "a flag is neither 0 nor 1");
  return flag == 1;
}

struct Header {
  std::uint32_t version;
  std::uint64_t fingerprint;
  Cost unit;
  std::uint8_t method;
  std::uint8_t flags;
  GridVersion grid;
  Restrictions restrictions{};
};

Header get_header(BinaryReader& in) {
  for (const char letter : format::magic) {
    if (in.at_end() || in.get<char>() != letter) throw Error("not a stabletree checkpoint");
  }
  const auto version = in.get<std::uint32_t>();
  if (version == 0 || version > format::version)
    throw Error(fmt::format("it has version {}, and this program reads 1 to {}", version, format::version));
  Header header{version,
                in.get<std::uint64_t>(),
                in.get<Cost>(),
                in.get<std::uint8_t>(),
                in.get<std::uint8_t>(),
                version == 1 ? GridVersion::first : in.get<GridVersion>()};
  if ((header.flags & format::restricted) != 0) {
    header.restrictions.required = in.get_list<EdgeId>();
    header.restrictions.forbidden = in.get_list<EdgeId>();
    if (const auto cutoff = in.get<double>(); cutoff != HUGE_VAL) header.restrictions.cutoff = cutoff;
  }
  in.verify_checksum();
  require(header.flags <= format::presolved + (version > 2 ? format::restricted : 0), "a flag is unknown");
  require(header.grid == GridVersion::first || header.grid == GridVersion::tiered, "its grid is unknown");
  return header;
}

void check_header(const Header& header, const Problem& problem, const RunIdentity& identity) {
  const auto& [version, fingerprint, unit, method, flags, grid, restrictions] = header;
  const bool presolve = (flags & format::presolved) != 0;
  if (fingerprint != identity.fingerprint) throw Error("it belongs to another instance");
  if (unit != problem.unit) throw Error("its costs are on another grid than this program's");
  if (const auto wanted = format::method_code(identity.method); method != wanted) {
    const auto name = [&](std::uint8_t code) {
      return code == 0 ? "solve" : identity.name_of(static_cast<Method>(code - 1));
    };
    require(!name(method).empty(), "its method is unknown");
    throw Error(fmt::format("it was written by {}, not by {}", name(method), name(wanted)));
  }
  if (presolve != identity.presolve)
    throw Error(fmt::format("it was written {} presolve", presolve ? "with" : "without"));
  if (restrictions.required != identity.restrictions.required ||
      restrictions.forbidden != identity.restrictions.forbidden)
    throw Error("it was written with other required or forbidden edges");
  if (restrictions.cutoff != identity.restrictions.cutoff) {
    throw Error(restrictions.cutoff ? fmt::format("it was written with the cutoff {}", *restrictions.cutoff)
                                    : "it was written without a cutoff");
  }
}

std::vector<EdgeId> get_stable_set(BinaryReader& in, const Problem& problem) {
  std::vector<EdgeId> set(problem.tree_size());
  in.get_all(std::span(set));
  require(std::ranges::all_of(set, [&](EdgeId edge) { return edge < problem.edge_count(); }),
          "a set has an unknown edge");
  require(problem.conflicts.is_stable(set), "a set holds a conflict, or an edge twice");
  return set;
}

/// The tree that may follow a bound.
std::optional<std::vector<EdgeId>> get_tree(BinaryReader& in, const Problem& problem, Cost bound) {
  require(bound >= 0 && is_finite(bound), "its bound is out of range");
  if (!get_flag(in)) return std::nullopt;
  std::vector<EdgeId> tree = get_stable_set(in, problem);
  require(is_stable_tree(problem, tree), "its tree is not a spanning tree");
  require(bound <= total_cost(problem.weights, tree), "its bound is above its tree");
  return tree;
}

Findings get_findings(BinaryReader& in, const Problem& problem, std::uint32_t version) {
  Findings findings;
  findings.bound = in.get<Cost>();
  findings.tree = get_tree(in, problem, findings.bound);
  findings.multipliers_value = in.get<Cost>();
  findings.multipliers.resize(problem.edge_count());
  in.get_all(std::span(findings.multipliers));
  const Cost limit = multiplier_limit(problem.tree_size());
  for (const Cost multiplier : findings.multipliers)
    require(-limit <= multiplier && multiplier <= limit, "a multiplier is out of range");

  const auto count = in.get<std::uint64_t>();
  require(count <= 1 || problem.tree_size() > 0, "its pool repeats the empty set");
  while (findings.pool.size() < count) findings.pool.push_back(get_stable_set(in, problem));
  findings.closed = version > 1 && get_flag(in);
  if (version > 1 && get_flag(in)) {
    findings.proof = in.get<ProofMark>();
    require(findings.proof->bound >= 0 && findings.proof->bound <= findings.bound,
            "its certificate's bound is out of range");
  }
  return findings;
}

Reduction get_reduction(BinaryReader& in, const Problem& problem) {
  std::vector<Fixing> fixings(problem.edge_count());
  in.get_all(std::span(fixings));
  std::vector<EdgeId> forced;
  DisjointSets components(problem.graph.vertex_count);
  for (const EdgeId edge : problem.edges()) {
    require(fixings[edge] <= Fixing::out, "a fixing is unknown");
    if (fixings[edge] != Fixing::in) continue;
    require(components.unite(problem.graph.ends[edge]), "the edges fixed in close a cycle");
    forced.push_back(edge);
  }
  require(problem.conflicts.is_stable(forced), "the edges fixed in conflict");

  const auto implied = in.get_list<Conflict>();
  const auto is_free = [&](std::uint32_t edge) {
    return edge < fixings.size() && fixings[edge] == Fixing::free;
  };
  for (const auto [a, b] : implied)
    require(a < b && is_free(a) && is_free(b), "an implied conflict is not between two free edges");
  Reduction reduction = reduce(problem, fixings, implied);
  // Otherwise the nodes would be read in another numbering than they were written in.
  require(std::ssize(reduction.source) == std::ranges::count(fixings, Fixing::free),
          "a free edge is ruled out by those fixed in");
  return reduction;
}

bool disjoint(bits::View a, bits::View b) {
  bits::Word common = 0;
  for (std::size_t i = 0; i < a.size(); ++i) common |= a[i] & b[i];
  return common == 0;
}

void check_node(const Node& node, const Problem& problem, const ConflictMatrix& conflicts,
                DisjointSets& components) {
  require(node.bound >= 0 && is_finite(node.bound), "a node's bound is out of range");
  require(disjoint(node.free(), node.chosen()), "a node has an edge both free and chosen");
  for (std::size_t i = problem.edge_count(); i % bits::word_bits != 0; ++i) {
    const auto edge = static_cast<EdgeId>(i);
    require(!bits::contains(node.free(), edge) && !bits::contains(node.chosen(), edge),
            "a node has an unknown edge");
  }
  components.reset(problem.graph.vertex_count);
  bits::for_each(node.chosen(), [&](EdgeId edge) {
    require(components.unite(problem.graph.ends[edge]), "a node's chosen edges close a cycle");
    require(disjoint(conflicts.neighbours(edge), node.free()) &&
                disjoint(conflicts.neighbours(edge), node.chosen()),
            "a node keeps an edge that conflicts with a chosen one");
  });
}

std::vector<Node> get_nodes(BinaryReader& in, const Problem& problem, std::uint32_t version) {
  require(problem.edge_count() <= most_node_edges, "its search has too many edges");
  const ConflictMatrix conflicts(problem.conflicts);
  const std::size_t stored = format::stored_words(problem.edge_count());
  DisjointSets components;
  std::vector<Node> nodes;
  for (auto bound = in.get<Cost>(); bound != format::end_of_nodes; bound = in.get<Cost>()) {
    Node& node = nodes.emplace_back();
    node.bound = bound;
    if (version > 1) {
      node.step = in.get<StepId>();
      node.semidefinite = get_flag(in);
    }
    node.edges.resize(2 * conflicts.words());
    in.get_all(std::span(node.edges).first(stored));
    in.get_all(std::span(node.edges).subspan(conflicts.words(), stored));
    check_node(node, problem, conflicts, components);
  }
  return nodes;
}

std::optional<SavedSearch> get_search(BinaryReader& in, const Problem& problem, std::uint32_t version,
                                      unsigned depth);

// NOLINTNEXTLINE(misc-no-recursion)
std::vector<SavedPart> get_parts(BinaryReader& in, const Problem& problem, std::uint32_t version,
                                 unsigned depth) {
  Budget unlimited;
  const auto edges = independent_parts(problem, SIZE_MAX, unlimited);
  require(in.get<std::uint64_t>() == edges.size() && edges.size() > 1, "its parts are not the problem's");
  std::vector<SavedPart> parts;
  for (Problem& own : part_problems(problem, edges, serial_loop)) {
    SavedPart part{std::make_shared<const Problem>(std::move(own)), in.get<StepId>(), in.get<Cost>()};
    part.closed = get_flag(in);
    part.tree = get_tree(in, *part.problem, part.bound);
    if (auto search = get_search(in, *part.problem, version, depth + 1))
      part.search = std::make_unique<SavedSearch>(std::move(*search));
    parts.push_back(std::move(part));
  }
  return parts;
}

// NOLINTNEXTLINE(misc-no-recursion)
std::optional<SavedSearch> get_search(BinaryReader& in, const Problem& problem, std::uint32_t version,
                                      unsigned depth) {
  const unsigned sum = in.get<std::uint8_t>();
  if (sum == 0) return std::nullopt;
  const auto kind = static_cast<format::SearchKind>(sum % 4);
  const auto content = static_cast<format::Content>(sum - sum % 4);
  require((kind == format::SearchKind::whole || kind == format::SearchKind::reduced) &&
              content <= (version > 2 ? format::Content::nothing : format::Content::nodes) &&
              depth <= format::deepest_part,
          "its kind of search is unknown");
  SavedSearch search;
  if (kind == format::SearchKind::reduced) search.reduction = get_reduction(in, problem);
  if (version > 1) search.place = in.get<ProofPlace>();
  require(search.place.apart >= 0 && is_finite(search.place.apart), "a cost is out of range");
  const Problem& left = search.reduction ? search.reduction->problem : problem;
  require(content == format::Content::nodes || heaviest_tree_cost(left.graph, left.weights) >= 0,
          "the edges fixed out leave no tree");
  if (content == format::Content::nodes) search.nodes = get_nodes(in, left, version);
  if (content == format::Content::parts) search.parts = get_parts(in, left, version, depth);
  return search;
}

Checkpoint get_checkpoint(BinaryReader& in, const Problem& problem, const RunIdentity& identity) {
  const Header header = get_header(in);
  check_header(header, problem, identity);
  Checkpoint checkpoint{get_findings(in, problem, header.version),
                        get_search(in, problem, header.version, 0)};
  require(!checkpoint.search || !identity.method, "its kind of search is unknown");
  in.verify_checksum();
  require(in.at_end(), "it goes on after its end");
  return checkpoint;
}

}  // namespace

Checkpoint read_checkpoint(const Source& source, const Problem& problem, const RunIdentity& identity) {
  try {
    BinaryReader in(source);
    return get_checkpoint(in, problem, identity);
  } catch (const Error& error) {
    throw Error(fmt::format("{}: cannot resume: {}", source.name, error.what()));
  }
}

GridVersion read_checkpoint_grid(const Source& source) {
  try {
    BinaryReader in(source);
    return get_header(in).grid;
  } catch (const Error&) {
    return GridVersion::tiered;
  }
}

}  // namespace stabletree
