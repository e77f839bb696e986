#include <memory>

#include "core/generate/generator.hpp"
#include "core/io/export/instance_writer.hpp"
#include "core/io/text/limits.hpp"
#include "parallel/machine/parallel_loop.hpp"
#include "tools/commands/commands.hpp"
#include "tools/program/options/setters.hpp"
#include "tools/program/words/console.hpp"

namespace stabletree::cli {
namespace {

std::vector<Named<Family>> families() {
  std::vector<Named<Family>> list;
  list.reserve(family_names.size());
  for (const std::string_view name : family_names) list.push_back({name, static_cast<Family>(list.size())});
  return list;
}

struct GenerateRequest {
  Recipe recipe;
  std::filesystem::path output = "-";
  InstanceFormat format = InstanceFormat::gcc;
};

ExitCode write_generated(const GenerateRequest& request) {
  OutputFile file(request.output);
  const Instance instance = generate(request.recipe, parallel_loop).instance;
  write_instance(file, instance, request.format, parallel_loop);
  file.commit();
  if (instance.conflicts.size() < request.recipe.conflicts.value_or(0)) {
    print_log(fmt::format("note: only {} pairs of these edges can conflict, and all of them do\n",
                          instance.conflicts.size()));
  }
  return exit_success;
}

}  // namespace

Command generate_command() {
  const auto request = std::make_shared<GenerateRequest>();
  Recipe& recipe = request->recipe;
  return {
      .name = "generate",
      .summary = "Write a seeded random instance",
      .examples = {"--vertices 100 --edges 500 --conflicts 2000 --family planted --output planted.gcc",
                   "--family angles --vertices 200 --angle 110 --output pipes.gcc",
                   "--family crossings --vertices 1000 --output cables.gcc"},
      .options =
          {
              {"--family", choices(families()),
               "planted hides a conflict-free tree; angles and crossings join points (default: random)",
               set_choice(recipe.family, families())},
              {"--vertices", "N", "The number of vertices", set_whole(recipe.vertices, 1, most_vertices),
               Option::Count::required},
              {"--edges", "M", "The number of edges (default on points: to each one's 10 nearest)",
               set_whole(recipe.edges, 0, most_edges)},
              {"--conflicts", "C", "The number of conflicts; on points, an optional upper limit",
               set_whole(recipe.conflicts, 0, most_conflicts)},
              {"--angle", "DEGREES",
               fmt::format("For angles: edges that meet more sharply conflict (default: {})", usual_angle),
               set_whole(recipe.angle, 0, straight_angle)},
              {"--seed", "N", "The same seed gives the same file (default: 0)", set_whole(recipe.seed)},
              {"--output", "F", "A .gcc, .cms, .lp or .mps file (default: .gcc on standard output)",
               set_instance_output(request->output, request->format)},
          },
      .run = [request] { return write_generated(*request); },
  };
}

}  // namespace stabletree::cli
