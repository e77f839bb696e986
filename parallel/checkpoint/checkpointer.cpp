#include "parallel/checkpoint/checkpointer.hpp"

#include <algorithm>

#include "core/checkpoint/reader.hpp"
#include "core/io/bytes/output_file.hpp"
#include "core/io/bytes/printable.hpp"

namespace stabletree {

GridVersion Checkpointer::grid_of(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored) && path != "-"
             ? read_checkpoint_grid(file_source(path))
             : GridVersion::tiered;
}

Checkpointer::Checkpointer(const Instance& instance, const Options& options, const RunIdentity& identity,
                           Board& board, std::optional<CertificateFile>& certificate)
    : path_(options.checkpoint), identity_(identity), board_(board) {
  std::error_code ignored;  // opening the file will give the cause
  const bool exists = std::filesystem::exists(path_, ignored);
  if (path_ == "-" || (exists && !std::filesystem::is_regular_file(path_, ignored)))
    throw Error(printable(path_.string()) + ": a checkpoint must be a regular file");
  const OutputFile trial(path_);
  std::optional<Checkpoint> saved;
  if (exists) saved = read_checkpoint(file_source(path_), board.problem(), identity_);
  if (!options.certificate.empty()) {
    if (saved && !saved->findings.proof) {
      throw Error(
          "certificate: the run that left this checkpoint kept no proof to continue; leave the certificate "
          "out, or start again without that checkpoint");
    }
    certificate_ =
        &certificate.emplace(options, instance, board.scale(), saved ? saved->findings.proof : std::nullopt);
  }
  if (saved) resume(std::move(*saved));
  watcher_ = std::jthread([this](const std::stop_token& stop) { watch(stop); });
}

void Checkpointer::resume(Checkpoint saved) {
  Findings& resumed = saved.findings;
  waiting_ = std::move(saved.search);
  if (resumed.multipliers_value > -infinite_cost) board_.start_from(resumed.multipliers);
  if (certificate_ != nullptr) resumed.bound = certified_ = resumed.proof->bound;
  board_.post([&](Incumbent& best) {
    best.keep_pool(std::move(resumed.pool));
    best.raise_bound(resumed.bound);
    if (resumed.tree) best.offer_tree(*resumed.tree);
    if (resumed.closed) best.raise_bound(infinite_cost);
    best.offer_multipliers(
        {std::make_shared<const std::vector<Cost>>(resumed.multipliers), resumed.multipliers_value,
         identity_.presolve || identity_.restrictions.fix_edges() ? Multipliers::Scope::pruned
                                                                  : Multipliers::Scope::whole});
  });
  if (waiting_ && waiting_->nodes) board_.count("resumed_nodes", waiting_->nodes->size());
  if (waiting_ && !waiting_->parts.empty()) board_.count("resumed_parts", waiting_->parts.size());
}

void Checkpointer::save_search(const OpenNodes& search) {
  const std::scoped_lock lock(mutex_);
  certified_ = board_.best().bound();  // a job's records are committed with its bound
  searching_ = true;
  save(&search);
  method_pace_ = pace_;
}

std::string Checkpointer::finish() {
  watcher_ = {};
  certified_ = board_.best().bound();
  if (board_.best().closed()) {
    closed_ = true;
    save(nullptr);
  } else {
    save_board();
  }
  if (saves_ > 0) board_.count("checkpoints", saves_);
  return failure_;
}

void Checkpointer::watch(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (!stop.stop_requested()) {
    if (const auto next = pace_.next(); Pace::Clock::now() < next) {
      alarm_.wait_until(lock, stop, next, [] { return false; });
    } else {
      save_board();
    }
  }
}

void Checkpointer::save_board() {
  if (searching_) return pace_.record(Pace::Clock::now(), Pace::Clock::now());
  const std::optional<OpenNodes> search = waiting();
  save(search ? &*search : nullptr);
}

void Checkpointer::save(const OpenNodes* search) {
  const auto started = Pace::Clock::now();
  try {
    const auto mark = certificate_ != nullptr ? std::optional(certificate_->mark(certified_)) : std::nullopt;
    // It is read last, so that its tree is as light as any that the proof's bound has relied on.
    const Incumbent best = board_.snapshot();
    Findings findings{best.bound(),
                      best.tree() != nullptr ? std::optional(*best.tree()) : std::nullopt,
                      best.multipliers(),
                      best.multipliers_value(),
                      best.pool(),
                      mark,
                      closed_};
    if (findings.tree)
      findings.bound = std::min(findings.bound, total_cost(board_.problem().weights, *findings.tree));
    if (findings.proof) findings.proof->bound = std::min(findings.proof->bound, findings.bound);
    OutputFile file(path_);
    write_checkpoint([&](std::string_view bytes) { file.write(bytes); }, board_.problem(), identity_,
                     findings, search);
    file.commit();
    failure_.clear();
    ++saves_;
  } catch (const std::runtime_error& error) {  // the file system's too: none may escape the watcher
    failure_ = error.what();
  } catch (const std::bad_alloc&) {
    failure_ = "out of memory";  // short enough to need none
  }
  pace_.record(started, Pace::Clock::now());
}

}  // namespace stabletree
