#include "core/time_split.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

namespace stanchion::inline core {
namespace {

using Clock = std::chrono::steady_clock;

struct Ledger {
  TimeSplit split;
  Activity current = Activity::other;
  Clock::time_point since = Clock::now();

  /// Returns the work that went before.
  Activity turn_to(Activity next) {
    const Clock::time_point now = Clock::now();
    split.seconds.at(static_cast<std::size_t>(current)) +=
        std::chrono::duration<double>(now - std::exchange(since, now)).count();
    return std::exchange(current, next);
  }
};

double seconds_now() {
  return std::chrono::duration<double>(Clock::now().time_since_epoch()).count();
}

Ledger& ledger() {
  thread_local Ledger own;
  return own;
}

}  // namespace

Timed::Timed(Activity work) : interrupted_(ledger().turn_to(work)) {}

Timed::~Timed() { ledger().turn_to(interrupted_); }

TimedAsParallel::TimedAsParallel(bool is_shared) {
  if (is_shared) since_ = seconds_now();
}

TimedAsParallel::~TimedAsParallel() {
  if (since_) ledger().split.parallel += seconds_now() - *since_;
}

void count_factorisation(const Factorisation& one) {
  ++ledger().split.factorisations;
  Factorisation& all = ledger().split.size;
  all = {std::max(all.unknowns, one.unknowns), std::max(all.entries, one.entries),
         all.operations + one.operations};
}

TimeSplit take_time_split() {
  ledger().turn_to(ledger().current);
  return std::exchange(ledger().split, {});
}

}  // namespace stanchion::inline core
