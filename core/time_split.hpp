#pragma once
// Where a run's time goes.

#include <array>
#include <cstdint>
#include <optional>

namespace stanchion::inline core {

/// `linear_solver` is what that solver does besides factorising: ordering, substitutions and the
/// search for eigenvalues.
enum class Activity : std::uint8_t { other, elements, factorisation, linear_solver, output };

struct Factorisation {
  double unknowns = 0;
  double entries = 0;
  double operations = 0;  ///< In floating point.
};

struct TimeSplit {
  std::array<double, 5> seconds{};  ///< By the clock, for each kind of Activity.
  double parallel = 0;              ///< The part of them that threads can share.
  int factorisations = 0;           ///< Of large sparse matrices.
  Factorisation size;               ///< Their operations in all, and the rest for the largest.

  [[nodiscard]] double of(Activity work) const {
    return seconds.at(static_cast<std::size_t>(work));
  }
};

/// Charges the calling thread's time to one kind of work for as long as it lives. Where several
/// are alive, the newest is charged.
class Timed {
 public:
  explicit Timed(Activity work);
  Timed(const Timed&) = delete;
  Timed& operator=(const Timed&) = delete;
  ~Timed();

 private:
  Activity interrupted_;
};

/// Counts the time for which it lives as work that threads share, even if only one runs.
class TimedAsParallel {
 public:
  explicit TimedAsParallel(bool is_shared = true);
  TimedAsParallel(const TimedAsParallel&) = delete;
  TimedAsParallel& operator=(const TimedAsParallel&) = delete;
  ~TimedAsParallel();

 private:
  std::optional<double> since_;
};

void count_factorisation(const Factorisation& one);

/// What the calling thread has been charged since it last asked.
TimeSplit take_time_split();

}  // namespace stanchion::inline core
