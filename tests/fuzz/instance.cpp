#include "core/io/instance/instance_reader.hpp"
#include "tests/fuzz/target.hpp"

using namespace stabletree;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz::feed(data, size, [](const Source& source) { fuzz::require_sound(parse_instance(source)); });
}
