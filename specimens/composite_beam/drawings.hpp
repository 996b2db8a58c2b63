#pragma once

#include "specimens/composite_beam/beam.hpp"

namespace stanchion::composite_beam {

Drawing draw_section(const Beam& beam);

/// From the side, with its supports, connectors and loads.
Drawing draw_span(const Beam& beam);

}  // namespace stanchion::composite_beam
