// Stands in for libFuzzer in the ordinary tests: runs a target on every prefix of each file in a folder.
#include <filesystem>
#include <fstream>
#include <iterator>
#include <vector>

#include "tests/fuzz/target.hpp"

int main(int count, char** arguments) {
  if (count != 2) return EXIT_FAILURE;
  bool any = false;
  for (const auto& entry : std::filesystem::directory_iterator(arguments[1])) {
    std::ifstream file(entry.path(), std::ios::binary);
    const std::vector<std::uint8_t> bytes(std::istreambuf_iterator<char>(file), {});
    for (std::size_t size = 0; size <= bytes.size(); ++size) LLVMFuzzerTestOneInput(bytes.data(), size);
    any = true;
  }
  return any ? EXIT_SUCCESS : EXIT_FAILURE;
}
