#include "core/sdp/warm_start.hpp"

#include <gtest/gtest.h>

#include "stabletree/instance.hpp"

namespace stabletree::sdp {
namespace {

Ends ends_of(std::uint32_t u, std::uint32_t v) { return {VertexId{u}, VertexId{v}}; }

/// Three lifted edges of a cycle of four, with a cover and a clique.
struct Packed : testing::Test {
  Packed() {
    start.scalars.iterations = 7;
    start.edges = {EdgeId{2}, EdgeId{0}, EdgeId{1}};
    start.iterate.reset(4, 4);
    start.basis.reset(4, 2);
    start.iterate[1][3] = start.iterate[3][1] = 0.25F;
    start.basis[3][1] = -2;
    start.cuts = {
        {{.edge = EdgeId{0}, .cover_size = 3, .vertices = {VertexId{3}, VertexId{0}, VertexId{1}}}, 0.1F},
        {{.edge = EdgeId{2}, .clique_size = 2, .members = {EdgeId{0}, EdgeId{1}}}, 3}};
  }

  Graph graph{4, {ends_of(0, 1), ends_of(1, 2), ends_of(2, 3), ends_of(3, 0)}};
  WarmStart start;
};

TEST_F(Packed, KeepsCoversAndCliques) {
  const WarmStart copy = WarmStart::unpack(start.pack());
  EXPECT_EQ(copy.scalars.iterations, 7U);
  EXPECT_EQ(copy.edges, start.edges);
  EXPECT_EQ(copy.iterate[1][3], 0.25F);
  EXPECT_EQ(copy.basis[3][1], -2);
  ASSERT_EQ(copy.cuts.size(), 2U);
  for (const std::size_t i : {0, 1}) {
    EXPECT_EQ(copy.cuts[i].product, start.cuts[i].product);
    EXPECT_EQ(copy.cuts[i].multiplier, start.cuts[i].multiplier);
  }
}

TEST_F(Packed, RefusesAnyOtherLength) {
  std::vector<std::uint16_t> packed = start.pack();
  for (std::size_t size = 0; size < packed.size(); ++size)
    EXPECT_THROW(WarmStart::unpack(std::span(packed).first(size)), Error) << size;
  packed.push_back(0);
  EXPECT_THROW(WarmStart::unpack(packed), Error);
}

TEST_F(Packed, RefusesGarbledSizesEdgesAndVertices) {
  const std::vector<std::uint16_t> packed = start.pack();
  const std::vector names{EdgeId{0}, EdgeId{1}, EdgeId{2}, EdgeId{3}};
  std::size_t accepted = 0;
  for (std::size_t i = 0; i < packed.size(); ++i) {
    std::vector<std::uint16_t> garbled = packed;
    garbled[i] ^= 0x4010;
    try {
      WarmStart::unpack(garbled).renamed(graph, graph, names);
      ++accepted;
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch)
    }
  }
  // Only the scalars, two multipliers, the iterate's triangle and the basis may hold anything.
  EXPECT_EQ(accepted, (sizeof(WarmStart::Scalars) + 2 * sizeof(float)) / 2 + 10 + 8);
}

TEST_F(Packed, AContractedCoverHasNoRepeatsAndLeavesAVertexOut) {
  const Graph triangle{3, {ends_of(0, 1), ends_of(1, 2), ends_of(2, 0)}};
  const std::vector names{EdgeId{0}, EdgeId{1}, EdgeId{2}, no_edge};
  const Product expected{.edge = EdgeId{0}, .cover_size = 2, .vertices = {VertexId{0}, VertexId{1}}};
  EXPECT_EQ(start.renamed(graph, triangle, names).cuts.at(0).product, expected);
  start.cuts[0].product.vertices = {VertexId{0}, VertexId{1}, VertexId{2}};
  EXPECT_EQ(start.renamed(graph, triangle, names).cuts.at(0).product, expected);
}

}  // namespace
}  // namespace stabletree::sdp
