// Calls every public function from outside the project, and prints the ascent's bound on a file.
#include <cstdio>
#include <stabletree/decomposition.hpp>
#include <stabletree/stable_set.hpp>
#include <stabletree/stabletree.hpp>

int main(int count, char** arguments) {
  if (count != 2 || stabletree::version().empty()) return 1;
  try {
    const stabletree::Instance instance = stabletree::read_instance(arguments[1]);
    stabletree::Options options;
    options.method = stabletree::Method::ascent;
    const double bound = stabletree::bound(instance, options).lower_bound.value_or(0);
    if (stabletree::solve(instance).upper_bound < bound) return 1;
    if (stabletree::cheapest_stable_set({{1, 2, 4}, {{0, 1}}, 2, {}, {}}).cost != 5) return 1;
    stabletree::Decomposition decomposition(instance);
    if (decomposition.evaluate(std::vector<double>(instance.edges.size())).value > bound) return 1;
    if (decomposition.directions().size() % 2 != 0) return 1;
    std::printf("%g\n", bound);
    return 0;
  } catch (const stabletree::Error& error) {
    std::printf("caught: %s\n", error.what());
    return 0;
  }
}
