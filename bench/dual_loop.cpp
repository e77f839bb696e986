// Runs the decomposition twice: with our oracle, and with one at the other end of standard input and output.
// `python -m bench dual-loop` is that other end.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iostream>

#include "parallel/bounds/ascent/joint_ascent.hpp"
#include "parallel/techniques/trees/trees.hpp"

namespace stabletree {
namespace {

double seconds_to_zeta(const Instance& instance, const JointAscent::OutsideOracle& outside) {
  const Options options;
  Budget budget;
  Board board(instance, options, budget, false);
  const Run run(board, options);
  LinearBound linear(run, RowFamily::cliques_and_cycles);
  linear.tighten(LinearBound::rough, budget);
  find_tree(run, linear.reduced_costs(), budget);
  JointAscent(run, linear.solution(), outside).advance(budget, unlimited_work);
  return board.result().seconds;
}

void compare_oracles(const Instance& instance) {
  const Scale scale(instance);
  std::size_t calls = 0;
  const auto ask = [&](std::span<const Cost> costs) {
    ++calls;
    std::cout << fmt::format("{}", scale.export_multipliers(costs)) << std::endl;
    StableSet set;
    for (std::uint32_t edge = 0; set.size() + 1 < instance.vertices; set.push_back(EdgeId{edge})) {
      if (!(std::cin >> edge) || edge >= costs.size()) throw Error("the outside oracle gave no stable set");
    }
    return set;
  };
  const double own = seconds_to_zeta(instance, nullptr);
  const double outside = seconds_to_zeta(instance, ask);
  std::cout << fmt::format(R"({{"own_seconds": {}, "outside_seconds": {}, "outside_calls": {}}})", own,
                           outside, calls)
            << std::endl;
}

}  // namespace
}  // namespace stabletree

int main(int argc, char** argv) {
  try {
    if (argc != 2) throw stabletree::Error("usage: dual_loop FILE");
    stabletree::compare_oracles(stabletree::read_instance(argv[1]));
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
