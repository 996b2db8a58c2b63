#pragma once

#include <atomic>
#include <thread>
#include <vector>

namespace stanchion::inline solver_linear {

/// What the threads of one parallel region tell each other. Tasks are handed out in order, and a
/// task may wait only for the work of an earlier one, so no two threads can wait for each other.
class TaskBoard {
 public:
  /// `pieces` is the number of things that can be waited for.
  explicit TaskBoard(std::size_t pieces) : finished_(pieces) {}

  /// 0, 1, 2 and so on, each to one thread.
  int take() { return next_++; }

  void finish(int piece) { finished_[piece].store(true, std::memory_order_release); }

  [[nodiscard]] bool is_finished(int piece) const { return finished_[piece]; }

  /// False if the work was stopped.
  bool wait_for(int piece) const {  // NOLINT(modernize-use-nodiscard): not all work can stop.
    // Most waits are shorter than a call to the system.
    for (long looks = 0; !finished_[piece] && !stopped_; ++looks) {
      if (looks > 2000) std::this_thread::yield();
    }
    return !stopped_;
  }

  void stop() { stopped_ = true; }
  [[nodiscard]] bool stopped() const { return stopped_; }

 private:
  std::vector<std::atomic<bool>> finished_;
  std::atomic<bool> stopped_ = false;
  alignas(64) std::atomic<int> next_ = 0;  // On a cache line of its own.
};

}  // namespace stanchion::inline solver_linear
