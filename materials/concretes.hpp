#pragma once
// Concrete from a user's parameters.

#include "core/inputs.hpp"
#include "materials/concrete_curves.hpp"

namespace stanchion {

/// fc, Ec, ft, density and `concrete_curve`.
Parameters concrete_parameters();

/// The choice `concrete` between Portland and geopolymer.
Parameter binder_parameter();

/// The curve `concrete_curve`, used as it is.
Concrete read_measured_concrete(Inputs& inputs);

/// The core of a tube, with the binder that `concrete` names.
Concrete read_confined_concrete(Inputs& inputs, const Confinement& confinement, Messages& warnings);

Concrete read_unconfined_concrete(Inputs& inputs, Binder binder, bool softening);

}  // namespace stanchion
