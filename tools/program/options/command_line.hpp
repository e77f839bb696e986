#pragma once

#include "tools/program/options/command.hpp"

namespace stabletree::cli {

/// Parses the arguments, runs the command that they name, and turns any failure into a message and exit code.
int run_program(const std::string& program, int count, const char* const* arguments,
                const std::vector<Command>& commands);

}  // namespace stabletree::cli
