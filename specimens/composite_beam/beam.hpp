#pragma once

#include "core/inputs.hpp"
#include "core/result.hpp"
#include "design/composite_moment.hpp"
#include "materials/uniaxial_law.hpp"

namespace stanchion::composite_beam {

/// A simply supported beam, symmetric about mid-span.
struct Beam {
  double L = 0;
  /// From each support to its half of the load. Zero if the load is uniform.
  double shear_span = 0;
  CompositeSection section;
  double E = 0;
  double hardening = 0;
  double bar_ratio = 0;
  BackbonePtr concrete;
  bool elastic = false;
  double P = 0;  ///< The whole load of an elastic analysis.

  BackbonePtr connector;  ///< Load against slip, of one.
  double connector_strength = 0;
  double slip_capacity = 0;
  int rows = 0;  ///< Equally spaced along the span.
  int per_row = 1;

  [[nodiscard]] double steel_depth() const;
  [[nodiscard]] const SteelPlate& web() const { return section.plates[section.plates.size() / 2]; }
  /// The depth of concrete above the ribs.
  [[nodiscard]] double topping() const { return section.slab_thickness - section.rib_height; }
  [[nodiscard]] double moment_per_load() const { return shear_span > 0 ? shear_span / 2 : L / 8; }
  /// The strength of the connectors between a support and the nearest greatest moment.
  [[nodiscard]] double connection() const;
  /// Of each row in the left half, from the support.
  [[nodiscard]] std::vector<double> row_places() const;
};

Parameters beam_parameters();

Beam read_beam(Inputs& inputs, bool elastic, Messages& warnings);

}  // namespace stanchion::composite_beam
