#pragma once
// Concrete from a user's parameters.

#include "core/inputs.hpp"
#include "materials/concrete_curves.hpp"

namespace stanchion {

struct ConfiningTube {
  bool circular = false;
  double size = 0;  ///< The diameter, or the larger side.
  double t = 0;
  double fy = 0;  ///< Of a circular tube.
};

/// fc, Ec, ft, density and `concrete_curve`.
Parameters concrete_parameters();

/// The choice `concrete` between Portland and geopolymer.
Parameter binder_parameter();

/// The curve `concrete_curve`, used as it is.
Concrete read_measured_concrete(Inputs& inputs);

/// The core of a tube, with the binder that `concrete` names, unless it is measured.
Concrete read_confined_concrete(Inputs& inputs, const ConfiningTube& tube, Messages& warnings);

Concrete read_unconfined_concrete(Inputs& inputs, Binder binder, bool softening);

}  // namespace stanchion
