#pragma once

namespace stanchion::inline design {

/// How a steel section was made. A hot-finished tube counts as hot-rolled.
enum class Fabrication { hot_rolled, welded, cold_formed };

}  // namespace stanchion::inline design
