#include "core/certificate/check/certificate.hpp"

#include <fmt/format.h>

#include <array>

#include "core/certificate/check/steps.hpp"
#include "core/io/instance/fingerprint.hpp"
#include "core/io/text/decimal.hpp"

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

Premises read_premises(Input& input, const Instance& instance) {
  constexpr Index longest_number = 400;
  Premises premises;
  for (auto* edges : {&premises.required, &premises.forbidden}) {
    for (Index count = input.below(instance.edges.size() + 1), edge = 0; count > 0; --count)
      edges->push_back(edge += input.below(instance.edges.size() - edge));
  }
  std::string cutoff(input.below(longest_number), ' ');
  for (char& letter : cutoff) letter = static_cast<char>(input.byte());
  if (cutoff.empty()) return premises;
  require(parse_decimal(cutoff).has_value(), "the cutoff is not a number");
  premises.cutoff = cutoff;
  return premises;
}

std::vector<Index> read_tree(Input& input, const Instance& instance, const Premises& premises) {
  Components components(instance.vertices);
  std::vector<bool> chosen(instance.edges.size());
  std::vector<Index> tree;
  for (Index count = 1; count < instance.vertices; ++count) {
    const Index position = input.below(instance.edges.size());
    const Edge& edge = instance.edges[position];
    require(components.unite(edge.u, edge.v), "the claimed tree has a cycle");
    chosen[position] = true;
    tree.push_back(position);
  }
  for (const auto [a, b] : instance.conflicts)
    require(!chosen[a] || !chosen[b], "the claimed tree has a conflict");
  for (const Index edge : premises.required) require(chosen[edge], "the claimed tree lacks a required edge");
  for (const Index edge : premises.forbidden) require(!chosen[edge], "the claimed tree has a forbidden edge");
  return tree;
}

Verdict read_claim(Input& input, const Instance& instance, const Premises& premises, const Grid& grid,
                   Steps& steps, Transcript* transcript) {
  constexpr std::array statuses{Status::bounded, Status::optimal, Status::infeasible};
  const Wide proved = steps.bound();
  Verdict verdict{.fault = {}, .premises = premises};
  verdict.status = statuses[input.below(statuses.size())];
  if (verdict.status == Status::infeasible) {
    require(proved == infinite && !steps.lightest_closed(), "the steps do not prove that there is no tree");
    return verdict;
  }
  const Number claimed = input.natural();
  require(claimed <= proved, "the steps do not prove the claimed bound");
  std::optional<BigInt> upper;
  std::optional<std::vector<Index>> tree;
  if (input.below(2) == 1) {
    tree = read_tree(input, instance, premises);
    upper = 0;
    for (const Index edge : *tree) *upper += grid.weights()[edge] + grid.weights().slack(edge);
  }
  BigInt lower =
      upper && proved == infinite && verdict.status == Status::optimal ? *upper : grid.least_weight(claimed);
  lower = std::min({lower, steps.lightest_closed().value_or(lower), upper.value_or(lower)});
  require(verdict.status != Status::optimal || upper == lower,
          "the claim is optimal, but no tree meets the bound");
  // Where there is no tree at all, any number is a bound.
  const bool no_tree = proved == infinite && !steps.lightest_closed() && !upper;
  verdict.lower_bound = no_tree && premises.cutoff ? *premises.cutoff : grid.weights().text(lower);
  if (transcript != nullptr) {
    transcript->claimed_cost = grid.least_weight(claimed) < lower ? infinite : claimed;
    transcript->least_weight = lower;
    transcript->tree = std::move(tree);
  }
  if (upper) verdict.upper_bound = grid.weights().text(*upper);
  return verdict;
}

Verdict replay(Input& input, const Instance& instance, Transcript* transcript) {
  const unsigned version = read_version(input);
  require(input.word() == fingerprint(instance, version > 1), "the certificate is for another instance");
  auto grid = std::make_unique<const Grid>(input, version, instance);
  std::uint8_t kind = input.byte();
  Premises premises;
  if (kind == 'F') {
    premises = read_premises(input, instance);
    kind = input.byte();
  }
  Steps steps(instance, premises, *grid, input, transcript);
  for (; kind != 'E'; kind = input.byte()) {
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
  Verdict verdict = read_claim(input, instance, premises, *grid, steps, transcript);
  require(input.at_end(), "the file goes on after its claim");
  verdict.steps = steps.count();
  if (transcript != nullptr) transcript->grid = std::move(grid);
  return verdict;
}

}  // namespace

Verdict check_certificate(const Instance& instance, const Source& certificate, Transcript* transcript) {
  Input input(certificate);
  try {
    return replay(input, instance, transcript);
  } catch (const Rejection& rejection) {
    return {fmt::format("{}: byte {}: {}", certificate.name, input.position(), rejection.what())};
  }
}

}  // namespace stabletree::check
