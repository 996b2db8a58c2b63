#pragma once

#include "io/report.hpp"
#include "studies/batch.hpp"

namespace stanchion {

/// "Pu_test/Pu".
std::string ratio_name(const Comparison& comparison);

Report batch_report(const Batch& batch);

}  // namespace stanchion
