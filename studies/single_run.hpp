#pragma once

#include <string>

#include "io/case/case_file.hpp"
#include "studies/checkpoint_file.hpp"

namespace stanchion::inline studies {

struct RunOptions {
  bool fresh = false;  ///< Discards a checkpoint instead of going on from it.
  std::function<CheckpointOrder()> next_order;
  std::function<void(double fraction_done)> progress;
  double fields_limit = 0;  ///< In MB. 0 is no limit.
};

/// Runs one case, and writes summary.json, curve.csv, results.h5 and report.html into `folder`.
/// Throws InputError, or Stopped after an order to stop.
Result run_single(const Case& input, const std::string& title, const Path& folder,
                  const RunOptions& options = {});

}  // namespace stanchion::inline studies
