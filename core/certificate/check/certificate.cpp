#include "core/certificate/check/certificate.hpp"

#include <fmt/format.h>

#include <array>

#include "core/certificate/check/steps.hpp"
#include "core/io/instance/fingerprint.hpp"

namespace stabletree::check {
namespace {

void expect(Input& input, std::string_view text, const char* fault) {
  for (const char letter : text) require(!input.at_end() && static_cast<char>(input.byte()) == letter, fault);
}

unsigned read_version(Input& input) {
  constexpr const char* fault = "this program reads only versions 1 to 3 of the format";
  expect(input, "stabletree certificate ", "this is not a certificate");
  const unsigned version = input.byte() - unsigned{'0'};
  require(version >= 1 && version <= 3, fault);
  expect(input, "\n", fault);
  return version;
}

/// Returns the most that the tree weighs.
BigInt read_tree(Input& input, const Instance& instance, const ExactWeights& weights) {
  Components components(instance.vertices);
  std::vector<bool> chosen(instance.edges.size());
  BigInt weight = 0;
  for (Index count = 1; count < instance.vertices; ++count) {
    const Index position = input.below(instance.edges.size());
    const Edge& edge = instance.edges[position];
    require(components.unite(edge.u, edge.v), "the claimed tree has a cycle");
    chosen[position] = true;
    weight += weights[position] + weights.slack(position);
  }
  for (const auto [a, b] : instance.conflicts)
    require(!chosen[a] || !chosen[b], "the claimed tree has a conflict");
  return weight;
}

Verdict read_claim(Input& input, const Instance& instance, const Grid& grid, Steps& steps) {
  constexpr std::array statuses{Status::bounded, Status::optimal, Status::infeasible};
  const Wide proved = steps.bound();
  Verdict verdict;
  verdict.status = statuses[input.below(statuses.size())];
  if (verdict.status == Status::infeasible) {
    require(proved == infinite && !steps.lightest_closed(), "the steps do not prove that there is no tree");
    return verdict;
  }
  const Number claimed = input.natural();
  require(claimed <= proved, "the steps do not prove the claimed bound");
  std::optional<BigInt> upper;
  if (input.below(2) == 1) upper = read_tree(input, instance, grid.weights());
  BigInt lower =
      upper && proved == infinite && verdict.status == Status::optimal ? *upper : grid.least_weight(claimed);
  lower = std::min({lower, steps.lightest_closed().value_or(lower), upper.value_or(lower)});
  require(verdict.status != Status::optimal || upper == lower,
          "the claim is optimal, but no tree meets the bound");
  verdict.lower_bound = grid.weights().text(lower);
  if (upper) verdict.upper_bound = grid.weights().text(*upper);
  return verdict;
}

Verdict replay(Input& input, const Instance& instance) {
  const unsigned version = read_version(input);
  require(input.word() == fingerprint(instance, version > 1), "the certificate is for another instance");
  const Grid grid(input, version, instance);
  Steps steps(instance, grid, input);
  for (std::uint8_t kind = input.byte(); kind != 'E'; kind = input.byte()) {
    switch (kind) {
      case 'S':
      case 'T':
        steps.read_step(kind == 'T');
        break;
      case 'C':
        steps.read_conflict();
        break;
      case 'D':
        steps.read_decomposition();
        break;
      case 'R':
        steps.read_rows();
        break;
      case 'H':
        steps.read_cut();
        break;
      case 'P':
        steps.read_parts();
        break;
      case 'X':
        steps.read_exact_tree();
        break;
      case 'U':
        steps.read_refutation();
        break;
      case 'M':
        steps.read_free_edges();
        break;
      default:
        throw Rejection("a record is of no known kind");
    }
  }
  Verdict verdict = read_claim(input, instance, grid, steps);
  require(input.at_end(), "the file goes on after its claim");
  verdict.steps = steps.count();
  return verdict;
}

}  // namespace

Verdict check_certificate(const Instance& instance, const Source& certificate) {
  Input input(certificate);
  try {
    return replay(input, instance);
  } catch (const Rejection& rejection) {
    return {fmt::format("{}: byte {}: {}", certificate.name, input.position(), rejection.what())};
  }
}

}  // namespace stabletree::check
