#pragma once

#include <string>

#include "io/case_file.hpp"

namespace stanchion {

/// Runs one case, and writes summary.json, curve.csv, results.h5 and report.html into `folder`.
/// Throws InputError.
Result run_single(const Case& input, const std::string& title, const Path& folder);

}  // namespace stanchion
