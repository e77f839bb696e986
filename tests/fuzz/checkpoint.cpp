#include "core/checkpoint/reader.hpp"
#include "core/checkpoint/writer.hpp"
#include "core/io/bytes/binary.hpp"
#include "core/weights/scale.hpp"
#include "tests/fuzz/target.hpp"

using namespace stabletree;

namespace {

constexpr RunIdentity identity{1, std::nullopt, true};

std::string bytes_of(const Checkpoint& checkpoint, const Problem& problem) {
  const auto& saved = checkpoint.search;
  const OpenNodes search = saved ? view_of(*saved) : OpenNodes();
  std::string bytes;
  write_checkpoint([&](std::string_view piece) { bytes += piece; }, problem, identity, checkpoint.findings,
                   saved ? &search : nullptr);
  return bytes;
}

/// What was accepted must be written so that it is accepted again, and then stay the same.
void read_and_rewrite(const Source& source, const Problem& problem) {
  const std::string bytes = bytes_of(read_checkpoint(source, problem, identity), problem);
  fuzz::require(bytes == bytes_of(read_checkpoint(memory_source("copy", bytes), problem, identity), problem));
}

}  // namespace

// Few mutations keep a checksum right, so the input is also tried as the body between a header and a
// checksum.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const Problem problem = make_problem(fuzz::square(), Scale(fuzz::square()));
  const auto parse = [](const Source& source) { read_and_rewrite(source, problem); };
  fuzz::feed(data, size, parse);

  BinaryWriter out;
  out.put_all(checkpoint_format::magic).put(checkpoint_format::version).put(identity.fingerprint);
  out.put(problem.unit).put<std::uint8_t>(0).put<std::uint8_t>(1).put(identity.grid).put_checksum();
  out.put_all(std::span(data, size)).put_checksum();
  const std::string file = out.take();
  return fuzz::feed(reinterpret_cast<const std::uint8_t*>(file.data()), file.size(), parse);
}
