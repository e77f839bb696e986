#include "tools/commands/commands.hpp"
#include "tools/program/options/command_line.hpp"

int main(int count, char** arguments) {
  using namespace stabletree::cli;
  return run_program("stabletree", count, arguments,
                     {
                         bound_command(),
                         solve_command(),
                         check_command(),
                         generate_command(),
                         convert_command(),
                         batch_command(),
                         report_command(),
                         bench_command(),
                     });
}
