// Each of these is defined in the file of its name, and listed in main.cpp.
#pragma once

#include "tools/program/options/command.hpp"

namespace stabletree::cli {

Command bound_command();
Command solve_command();
Command check_command();
Command generate_command();
Command convert_command();
Command batch_command();
Command report_command();
Command bench_command();

}  // namespace stabletree::cli
