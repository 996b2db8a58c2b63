#pragma once
// A plate's size, supports and load, as the user gives them.

#include <array>

#include "core/inputs.hpp"
#include "core/result.hpp"
#include "materials/backbone.hpp"

namespace stanchion::plate {

/// Each value is the letter that the user writes.
enum class Support : char { simple = 'S', clamped = 'C', free = 'F' };
enum class InPlane : char { free = 'F', straight = 'S', held = 'H' };

/// The stresses at a load factor of one, in MPa. Compression is positive.
struct EdgeStresses {
  double greater = 0;  ///< At y = B.
  double lesser = 0;   ///< At y = 0.
  double shear = 0;

  [[nodiscard]] bool has_gradient() const { return lesser != greater; }
};

/// x runs along L, and y across B. Edges come in the order x = 0, x = L, y = 0, y = B.
struct Panel {
  double L = 0;
  double B = 0;
  double t = 0;
  double E = 0;
  double nu = 0;
  BackbonePtr steel;  ///< Null if only the elastic constants are known.
  std::array<Support, 4> supports{};
  std::array<InPlane, 4> in_plane{};
  EdgeStresses stresses;
  bool backed = false;  ///< By rigid concrete.
  int along = 0;        ///< Elements.
  int across = 0;
};

Parameters panel_parameters();

/// Throws InputError if the supports, load and mesh do not fit together.
Panel read_panel(Inputs& inputs, bool collapse, Messages& warnings);

}  // namespace stanchion::plate
