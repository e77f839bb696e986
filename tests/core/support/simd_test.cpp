#include "core/support/simd.hpp"

#include <gtest/gtest.h>

#include "stabletree/instance.hpp"

namespace stabletree {
namespace {

TEST(Simd, EachSupportedPathHasItsNameAndTheLastIsTheDefault) {
  for (const Simd path : supported_simd()) EXPECT_EQ(simd_named(simd_name(path)), path);
  EXPECT_EQ(simd_named(""), supported_simd().back());
}

TEST(Simd, RefusesAnUnknownPathAndOneOfAnotherProcessor) {
  EXPECT_THROW(simd_named("sse9"), Error);
  EXPECT_THROW(simd_named(supported_simd().back() == Simd::neon ? "avx2" : "neon"), Error);
}

}  // namespace
}  // namespace stabletree
