// Solves neighbourhoods of the best tree, in which scattered edges are released, with the exact search.
#include "core/heuristic/neighbourhood.hpp"
#include "parallel/search/tree_search.hpp"
#include "parallel/techniques/stage/heuristic.hpp"
#include "parallel/techniques/trees/trees.hpp"

namespace stabletree {
namespace {

// About a hundred nodes. The size of the neighbourhoods ends up where half of them are solved in that.
constexpr Work neighbourhood_work = 20'000;
constexpr double neighbourhood_growth = 1.05;

class Neighbourhoods final : public Heuristic {
 public:
  explicit Neighbourhoods(Stage& stage) : Heuristic(stage) {}

  std::string_view phase() const override { return "neighbourhoods"; }
  Claim claim() const override { return {Claim::idle, neighbourhood_work}; }

 private:
  struct Nearby final : Attempt {
    explicit Nearby(Neighbourhoods& technique)
        : Attempt(technique.stage_.run),
          owner(technique),
          costs(technique.stage_.costs),
          released(static_cast<std::uint32_t>(technique.released_)),
          random(technique.seeds_.next()) {}

    bool advance(Work length, Budget& budget) override {
      const Run& run = draft.run();
      if (!search) {
        const auto fixings = neighbourhood(run.problem(), run.tree().value(), *costs, released, random);
        const Run nearby = run.reduced(reduce(run.problem(), fixings), 0).on(run.board(), nullptr);
        auto space = std::make_unique<TreeSpace>(nearby, Node(), false, budget);
        std::vector nodes{root_node(space->of(nearby))};
        search.emplace(nearby, std::move(space), std::move(nodes), false);
      }
      Budget share(budget, length);
      search->search().run(share);
      return search->search().finished() || (spent += budget.spent()) >= neighbourhood_work;
    }

    void conclude() override {
      owner.released_ = std::clamp(
          owner.released_ * (search->search().finished() ? neighbourhood_growth : 1 / neighbourhood_growth),
          1.0, draft.run().problem().tree_size() + 1.0);
    }

    Neighbourhoods& owner;
    const std::shared_ptr<const std::vector<Cost>> costs;
    const std::uint32_t released;
    Random random;
    Work spent = 0;
    std::optional<TreeSearch> search;
  };

  std::shared_ptr<Attempt> start() override {
    return stage_.costs && stage_.run.has_tree() ? std::make_shared<Nearby>(*this) : nullptr;
  }

  double released_ = 20;
};

}  // namespace

std::unique_ptr<Technique> start_neighbourhoods(Stage& stage) {
  return stage.plan.solving && stage.route.linear_program ? std::make_unique<Neighbourhoods>(stage) : nullptr;
}

}  // namespace stabletree
