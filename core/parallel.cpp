#include "core/parallel.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>

#include "core/time_split.hpp"

namespace stanchion::inline core {

void for_each_in_parallel(std::size_t count, int threads,
                          const std::function<void(std::size_t)>& task) {
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
#pragma omp parallel num_threads(threads > 0 ? threads : omp_get_max_threads())
  {
    omp_set_num_threads(1);
#pragma omp for schedule(dynamic) nowait
    for (std::size_t index = 0; index < count; ++index) {
      if (failed) continue;
      try {
        task(index);
      } catch (...) {
        if (!failed.exchange(true)) failure = std::current_exception();
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}

void share_out(std::size_t count, std::size_t piece,
               const std::function<void(std::size_t, std::size_t)>& task) {
  if (count <= piece) return task(0, count);
  const TimedAsParallel parallel;
  for_each_in_parallel((count - 1) / piece + 1, 0,
                       [&](std::size_t k) { task(k * piece, std::min(count, (k + 1) * piece)); });
}

}  // namespace stanchion::inline core
