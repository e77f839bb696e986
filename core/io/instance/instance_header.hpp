#pragma once

#include <optional>
#include <string>

#include "core/io/text/line_reader.hpp"

namespace stabletree {

/// What an instance file says before its first edge.
struct InstanceHeader {
  struct Count {
    std::uint32_t value = 0;
    std::uint64_t line = 0;
  };

  std::optional<std::string> name;
  Count vertices;
  Count edges;
  Count conflicts;
  bool has_body = false;  ///< Whether a line follows. The reader is then at its start.
};

InstanceHeader read_instance_header(LineReader& lines);

}  // namespace stabletree
