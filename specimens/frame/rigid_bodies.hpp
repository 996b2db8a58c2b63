#pragma once

#include "specimens/frame/frame_model.hpp"

namespace stanchion::frame {

/// Rigid members that meet form one body, whose joints all follow one of them: the one that is
/// supported or moved, if any. Throws InputError if two are. Call it after the loads are read.
void add_rigid_bodies(Inputs& frame, const Layout& layout, FrameModel& built);

}  // namespace stanchion::frame
