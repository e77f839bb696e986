#include "core/sat/cadical.hpp"

#include <algorithm>
#include <cadical.hpp>
#include <cstdio>
#include <cstdlib>
#include <utility>

namespace stabletree::sat {
namespace {

// The solver tells of its decisions and conflicts only. These rates turn them into work.
constexpr std::size_t steps_per_work = 16;
constexpr std::size_t steps_per_decision = 24;
constexpr std::size_t steps_per_conflict = 400;
constexpr std::size_t steps_per_learned_literal = 8;
constexpr std::size_t steps_per_poll = 100 * steps_per_work;
constexpr std::size_t bytes_per_variable = 250;
constexpr std::size_t bytes_per_clause = 100;
constexpr std::size_t bytes_per_learned_clause = 300;
constexpr int satisfiable_code = 10;

class MemoryFile {
 public:
  MemoryFile() : file_(open_memstream(&data_, &size_)) {
    if (file_ == nullptr) throw std::bad_alloc();
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() {
    static_cast<void>(std::fclose(file_));
    std::free(data_);  // NOLINT(cppcoreguidelines-no-malloc)
  }

  std::FILE* file() const { return file_; }
  std::string_view text() const {
    if (std::fflush(file_) != 0 || std::ferror(file_) != 0) throw std::bad_alloc();
    return {data_, size_};
  }

 private:
  char* data_ = nullptr;
  std::size_t size_ = 0;
  std::FILE* file_;
};

struct Meter final : CaDiCaL::Terminator, CaDiCaL::Learner {
  bool terminate() override { return (steps += steps_per_decision) >= steps_per_poll && poll(); }
  bool learning(int size) override {
    steps += steps_per_conflict + steps_per_learned_literal * static_cast<std::size_t>(size);
    return false;
  }
  void learn(int /*literal*/) override {}
  bool poll() { return budget->poll(1 + std::exchange(steps, 0) / steps_per_work); }

  Budget* budget = nullptr;
  std::size_t steps = 0;
};

}  // namespace

struct Cadical::State {
  std::optional<MemoryFile> trace;
  std::size_t traced_before_last_clause = 0;
  Meter meter;
  CaDiCaL::Solver solver;
};

Cadical::Cadical(int variables, std::uint64_t variant, bool proving) : state_(std::make_unique<State>()) {
  CaDiCaL::Solver& solver = state_->solver;
  solver.set("quiet", 1);
  solver.set("profile", 0);
  solver.set("terminateint", 0);
  solver.set("lucky", 0);  // it would be tried again after each pause
  // Later versions would define new variables, which unit propagation cannot justify.
  solver.set("factor", 0);
  solver.set("phase", static_cast<int>(variant / 2 % 2 == 0));
  solver.set("seed", static_cast<int>(variant % 1'000'000'000));
  if (variant > 0) solver.configure(variant % 2 == 0 ? "unsat" : "sat");
  if (proving) solver.trace_proof(state_->trace.emplace().file(), "proof");
  solver.reserve(variables);
  solver.connect_terminator(&state_->meter);
  solver.connect_learner(&state_->meter);
  state_->meter.steps = 4 * static_cast<std::size_t>(variables);
}

Cadical::~Cadical() = default;

void Cadical::add(std::span<const int> literals) {
  for (const int literal : literals) state_->solver.add(literal);
  state_->meter.steps += literals.size();
  if (!literals.empty()) state_->traced_before_last_clause = SIZE_MAX;
}

void Cadical::prefer(int literal) { state_->solver.phase(literal); }

std::optional<bool> Cadical::solve(std::span<const int> assumptions, Budget& budget) {
  Meter& meter = state_->meter;
  meter.budget = &budget;
  for (const int literal : assumptions) state_->solver.assume(literal);
  if (state_->trace && state_->traced_before_last_clause == SIZE_MAX)
    state_->traced_before_last_clause = state_->trace->text().size();
  const int answer = state_->solver.solve();
  meter.steps += assumptions.size() + static_cast<std::size_t>(state_->solver.vars()) / 4;
  meter.poll();
  return answer == 0 ? std::nullopt : std::optional(answer == satisfiable_code);
}

bool Cadical::holds(int literal) const {
  return (state_->solver.val(std::abs(literal)) > 0) == (literal > 0);
}

bool Cadical::used(int assumption) const { return state_->solver.failed(assumption); }

// A new clause brings back those that were deleted with its variables, and the trace does not say so. So the
// deletions before it are left out.
std::string Cadical::proof() const {
  const std::string_view trace = state_->trace.value().text();
  std::string steps;
  std::size_t begin = 0;
  while (begin < std::min(state_->traced_before_last_clause, trace.size())) {
    const std::size_t end = trace.find('\0', begin) + 1;
    if (trace[begin] == 'a') steps += trace.substr(begin, end - begin);
    begin = end;
  }
  return steps.append(trace.substr(begin));
}

std::size_t Cadical::bytes() const {
  const CaDiCaL::Solver& solver = state_->solver;
  return bytes_per_variable * static_cast<std::size_t>(state_->solver.vars()) +
         bytes_per_clause * static_cast<std::size_t>(solver.irredundant()) +
         bytes_per_learned_clause * static_cast<std::size_t>(solver.redundant()) +
         (state_->trace ? 3 * state_->trace->text().size() : 0);  // with the copies that a certificate takes
}

}  // namespace stabletree::sat
