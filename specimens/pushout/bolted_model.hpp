#pragma once

#include "specimens/pushout/bolted_specimen.hpp"

namespace stanchion::pushout {

/// In the order of Model::contacts.
enum Touch : std::size_t { slab_on_flange, in_slab_hole, in_flange_hole, under_head, under_nut };

/// The first stage tightens the bolt.
struct BoltedModel : PushModel {
  Dof overlap;  ///< Of the bolt's two halves.

  /// Locks the bolt at its length, and takes hold of the flange, which was free to settle.
  void begin_push();
};

BoltedModel build_model(const Specimen& specimen);

}  // namespace stanchion::pushout
