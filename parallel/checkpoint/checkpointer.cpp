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
  resumed_a_search_ = waiting_.has_value();
  board_.keep_pool(std::move(resumed.pool));
  if (resumed.multipliers_value > -infinite_cost) board_.start_from(resumed.multipliers);
  if (certificate_ != nullptr) resumed.bound = certified_ = resumed.proof->bound;
  board_.raise_bound(resumed.bound);  // first, so that the observer never sees less
  if (resumed.tree) board_.offer_tree(*resumed.tree);
  if (resumed.closed) board_.raise_bound(infinite_cost);
  board_.offer_multipliers(resumed.multipliers, resumed.multipliers_value);
  if (waiting_) board_.count("resumed_nodes", waiting_->nodes.size());
}

bool Checkpointer::holds_search() {
  const std::scoped_lock lock(mutex_);
  return waiting_.has_value();
}

std::optional<Run> Checkpointer::resume_search(const Run& whole) {
  const std::scoped_lock lock(mutex_);
  if (waiting_)
    waiting_run_ = waiting_->reduction ? whole.reduced(*waiting_->reduction, waiting_->place) : whole;
  return waiting_run_;
}

std::optional<ResumedSearch> Checkpointer::take_search() {
  const std::scoped_lock lock(mutex_);
  if (!waiting_ || !waiting_run_) return std::nullopt;
  ResumedSearch search{*waiting_run_, std::move(waiting_->nodes)};
  waiting_.reset();
  waiting_run_.reset();
  searching_ = true;
  return search;
}

void Checkpointer::save_search(const OpenNodes& search, Cost bound) {
  const std::scoped_lock lock(mutex_);
  certified_ = std::max(certified_, bound);
  searching_ = true;
  save(&search);
  method_pace_ = pace_;
}

void Checkpointer::drop_search() {
  const std::scoped_lock lock(mutex_);
  searching_ = false;
}

std::string Checkpointer::finish() {
  watcher_ = {};
  certified_ = board_.bound();
  if (round_up(board_.bound(), board_.problem().unit) >= board_.cutoff()) {
    closed_ = true;
    save(nullptr);
  } else {
    save_board();
  }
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
  if (!waiting_) return save(nullptr);
  const OpenNodes search{waiting_->reduction ? &*waiting_->reduction : nullptr,
                         [this](const NodeVisitor& visit) { std::ranges::for_each(waiting_->nodes, visit); },
                         waiting_->place};
  save(&search);
}

void Checkpointer::save(const OpenNodes* search) {
  const auto started = Pace::Clock::now();
  try {
    // The tree is read last, so that it is as light as any that the bound or the proof has relied on.
    Findings findings{board_.bound(), {}, board_.multipliers(), board_.multipliers_value(), board_.pool()};
    if (certificate_ != nullptr) findings.proof = certificate_->mark(certified_);
    findings.tree = board_.tree();
    findings.closed = closed_;
    if (findings.tree)
      findings.bound = std::min(findings.bound, total_cost(board_.problem().weights, *findings.tree));
    if (findings.proof) findings.proof->bound = std::min(findings.proof->bound, findings.bound);
    OutputFile file(path_);
    write_checkpoint([&](std::string_view bytes) { file.write(bytes); }, board_.problem(), identity_,
                     findings, search);
    file.commit();
    failure_.clear();
    board_.count("checkpoints", 1);
  } catch (const std::runtime_error& error) {  // the file system's too: none may escape the watcher
    failure_ = error.what();
  } catch (const std::bad_alloc&) {
    failure_ = "out of memory";  // short enough to need none
  }
  pace_.record(started, Pace::Clock::now());
}

}  // namespace stabletree
