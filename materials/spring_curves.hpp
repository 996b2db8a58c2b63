#pragma once

#include "materials/backbone.hpp"

namespace stanchion {

/// Kishi and Chen's power model of a joint (Thai and Uy 2014, Eqs. 27-28):
/// M = k theta / (1 + (theta / theta0)^n)^(1/n), with theta0 = Mu / k.
BackbonePtr kishi_chen_curve(double k, double Mu, double n);

}  // namespace stanchion
