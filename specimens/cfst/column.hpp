#pragma once

#include "specimens/cfst/analyses.hpp"

namespace stanchion::cfst {

/// A slender member and its loading, as the user gave them.
struct Member {
  double L = 0;
  double bow = 0;
  double e_major = 0;  ///< The end eccentricity of larger size, made positive.
  double e_minor = 0;  ///< Negative in double curvature.
  double load_angle = 0;
  double preload_ratio = 0;
  bool fixed_ends = false;
};

/// Liang's method: one section at mid-height, and a half sine wave.
void analyse_by_muller(const Job& job, const Member& member);

/// Any eccentricities and ends, with no assumed shape.
void analyse_by_fibre_beams(const Job& job, const Member& member);

}  // namespace stanchion::cfst
