// A row of Y, divided by x_e, is the fractional tree given that e is in it. This finds the inequalities that
// it violates: the cover of each vertex exactly, and larger covers and cliques greedily.
#pragma once

#include <span>
#include <vector>

#include "core/model/graph.hpp"
#include "core/sdp/lifting.hpp"
#include "core/sdp/product.hpp"

namespace stabletree::sdp {

class ProductSeparator {
 public:
  struct Violated {
    float violation = 0;
    Product product;
  };

  ProductSeparator(const Graph& graph, const Incidence& incidence, const Lifting& lifting)
      : graph_(graph), incidence_(incidence), lifting_(lifting) {}

  /// The violated products of a slot's edge, worst first and perhaps repeated, from its row of Y.
  std::span<const Violated> run(Slot slot, const float* row);

 private:
  void scan_vertices(EdgeId edge);
  void grow_cover(Product product, float slack);
  void scan_cliques(EdgeId edge);
  Slot narrow(Slot member);

  const Graph& graph_;
  const Incidence& incidence_;  // of the lifted edges
  const Lifting& lifting_;
  float mass_ = 0;  // x_e
  float tolerance_ = 0;
  std::vector<float> joint_;  // X_ef, by slot
  std::vector<float> degrees_;
  std::vector<float> ties_;  // of each vertex to the cover that is growing; zero between covers
  std::vector<Slot> seeds_;
  std::vector<Word> heavy_;
  std::vector<Word> candidates_;
  std::vector<Violated> found_;
};

}  // namespace stabletree::sdp
