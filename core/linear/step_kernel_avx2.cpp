#include "core/linear/step_kernel.hpp"

namespace stabletree {

void take_steps_avx2(StepData<float, branching_lanes>& data, unsigned steps, float primal_weight) {
  using Float8 = float __attribute__((vector_size(32)));
  StepKernel<float, branching_lanes, Float8>::run(data, steps, primal_weight);
}

}  // namespace stabletree
