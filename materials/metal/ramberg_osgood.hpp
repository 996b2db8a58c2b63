#pragma once
// Metals without a yield plateau. Their laws give strain from stress, so each is tabulated once.

#include <string>
#include <vector>

#include "materials/backbone.hpp"

namespace stanchion::inline materials {

struct Stainless {
  std::string name;
  double E = 0;
  double fy = 0;  ///< 0.2 % proof stress.
  double f1 = 0;  ///< 1 % proof stress.
  double fu = 0;
  double n = 0;  ///< Exponent up to fy.
  double m = 0;  ///< Exponent beyond it.
};

/// Nominal grades, and Jandera's (2014) coupons along the rolling direction and ("-T") across it.
const std::vector<Stainless>& stainless_grades();

/// Two-stage Ramberg-Osgood curve through both proof stresses; level once it reaches fu.
BackbonePtr stainless_curve(const Stainless& steel);

/// strain = stress / E + 0.002 (stress / fy)^n; level once it reaches fu.
BackbonePtr aluminium_curve(double E, double fy, double fu, double n);

}  // namespace stanchion::inline materials
