#include <memory>

#include "core/io/bytes/output_file.hpp"
#include "core/io/bytes/printable.hpp"
#include "tools/batch/files.hpp"
#include "tools/commands/commands.hpp"
#include "tools/program/options/setters.hpp"
#include "tools/report/page.hpp"

namespace stabletree::cli {
namespace {

struct ReportRequest {
  std::vector<std::filesystem::path> results;
  std::filesystem::path output = "-";
};

ExitCode report(const ReportRequest& request) {
  Records records;
  for (const std::filesystem::path& path : request.results) {
    if (std::error_code ignored; std::filesystem::equivalent(path, request.output, ignored)) {
      throw Error(printable(path.string()) + ": cannot write: it is also a result to be read");
    }
    parse_records(read_text(path), path == "-" ? "stdin" : printable(path.string()), records);
  }
  OutputFile output(request.output);
  output.write(report_page(std::move(records)));
  output.commit();
  return exit_success;
}

}  // namespace

Command report_command() {
  const auto request = std::make_shared<ReportRequest>();
  return {
      .name = "report",
      .summary = "Draw results on one self-contained HTML page",
      .examples = {"result.json --output report.html", "lp.csv cuts.csv --output comparison.html",
                   "laptop.json server.json --output machines.html"},
      .options = {{"RESULT", "", "What --json, bench --json or batch --output wrote; - is standard input",
                   [request](std::string_view text) { set_path(request->results.emplace_back())(text); },
                   Option::Count::one_or_more},
                  {"--output", "F.html", "Write the page here (default: standard output)",
                   set_path(request->output)}},
      .run = [request] { return report(*request); },
  };
}

}  // namespace stabletree::cli
