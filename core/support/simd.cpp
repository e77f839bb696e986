#include "core/support/simd.hpp"

#include <array>
#include <cstdlib>
#include <string>

#include "stabletree/instance.hpp"

namespace stabletree {

std::string_view simd_name(Simd simd) {
  constexpr std::array<std::string_view, 4> names{"portable", "avx2", "avx512", "neon"};
  return names.at(static_cast<std::size_t>(simd));
}

std::vector<Simd> supported_simd() {
  std::vector paths{Simd::portable};
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2"))
    return paths;
  paths.push_back(Simd::avx2);
  if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
      __builtin_cpu_supports("avx512dq"))
    paths.push_back(Simd::avx512);
#elif defined(__aarch64__)
  paths.push_back(Simd::neon);
#endif
  return paths;
}

Simd simd_named(std::string_view name) {
  const std::vector<Simd> paths = supported_simd();
  if (name.empty()) return paths.back();
  std::string choices;
  for (const Simd path : paths) {
    if (simd_name(path) == name) return path;
    choices.append(choices.empty() ? "" : ", ").append(simd_name(path));
  }
  throw Error("STABLETREE_SIMD: this processor has no vector path '" + std::string(name) + "', only " +
              choices);
}

Simd chosen_simd() {
  static const Simd chosen = [] {
    const char* const name =
        std::getenv("STABLETREE_SIMD");  // NOLINT(concurrency-mt-unsafe): we never set it
    return simd_named(name != nullptr ? name : "");
  }();
  return chosen;
}

}  // namespace stabletree
