#include "parallel/run/statistics.hpp"

#include <algorithm>
#include <utility>

namespace stabletree {
namespace {

// Often enough to tell phases apart, and seldom enough to cost the coordinator nothing.
constexpr double settling_seconds = 1e-3;

}  // namespace

Statistics::Scope::Scope(Statistics* statistics, std::string_view name, const std::function<void()>& on_entry)
    : statistics_(statistics) {
  if (statistics_ == nullptr) return;
  if (statistics_->seconds() > statistics_->settled_at_ + settling_seconds) statistics_->settle();
  auto& accounts = statistics_->accounts_;
  const auto known =
      std::ranges::find_if(accounts, [&](const Account& one) { return one.phase.name == name; });
  Account& account = known != accounts.end() ? *known : accounts.emplace_back(name);
  Account* const before = std::exchange(statistics_->current_, &account);
  if (on_entry) on_entry();
  if (std::exchange(statistics_->in_scope_, true)) outer_ = before;
  Duty duty = Duty::current();
  duty.meter = &account.meter;
  duty_.emplace(duty);
}

Statistics::Scope::~Scope() {
  if (statistics_ == nullptr) return;
  statistics_->in_scope_ = outer_ != nullptr;
  if (outer_ != nullptr) statistics_->current_ = outer_;
}

void Statistics::settle() {
  const double now = seconds();
  const double elapsed = now - std::exchange(settled_at_, now);
  double busy = 0;
  for (Account& account : accounts_) {
    account.fresh = std::max(account.meter.seconds() - account.settled, 0.0);
    account.settled += account.fresh;
    busy += account.fresh;
  }
  if (busy < elapsed) {  // one thread is always at work, if outside every scope
    current_->fresh += elapsed - busy;
    busy = elapsed;
  }
  for (Account& account : accounts_) {
    if (account.fresh <= 0 || elapsed <= 0) continue;
    Phase& phase = account.phase;
    const double thread_seconds = phase.busy_cores * phase.seconds + account.fresh;
    phase.seconds += elapsed * account.fresh / busy;
    phase.busy_cores = thread_seconds / phase.seconds;
  }
}

std::vector<Phase> Statistics::phases() {
  settle();
  std::vector<Phase> phases;
  for (const Account& account : accounts_) phases.push_back(account.phase);
  return phases;
}

}  // namespace stabletree
