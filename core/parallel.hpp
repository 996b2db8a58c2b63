#pragma once

#include <cstddef>
#include <functional>

namespace stanchion::inline core {

/// Calls `task` for each index below `count`, on up to `threads` threads, or on all that OpenMP
/// offers if that is 0. A task itself gets one thread. The first exception stops the remaining
/// tasks, and is thrown again here.
void for_each_in_parallel(std::size_t count, int threads,
                          const std::function<void(std::size_t)>& task);

/// The same on all threads, for pieces of `piece` indices: task(first, end). Its time counts as
/// parallel, unless there is only one piece.
void share_out(std::size_t count, std::size_t piece,
               const std::function<void(std::size_t, std::size_t)>& task);

}  // namespace stanchion::inline core
