#pragma once
// What a finite-element analysis hands out at each step, free of any file format.

#include <cmath>
#include <optional>

#include "meshing/mesh.hpp"

namespace stanchion::inline model {

/// Values at every node or every cell, in base units.
struct Field {
  enum class Place { nodes, cells };

  std::string name;
  Place place = Place::nodes;
  int components = 1;
  std::vector<double> values;  ///< One row of components for each node or cell.
};

/// A converged step, or a buckling mode.
struct FieldStep {
  double load_factor = 0;
  std::vector<Field> fields;
  std::optional<std::size_t> row;  ///< Of the curve, from zero. A mode has none.
};

/// Receives the steps as they converge, so that a run that dies keeps them. This one drops them.
class FieldSink {
 public:
  virtual ~FieldSink() = default;

  /// False if the steps need not be prepared at all.
  [[nodiscard]] virtual bool wanted() const { return false; }
  /// In bytes. Steps are left out so that their values keep within it.
  [[nodiscard]] virtual double limit() const { return HUGE_VAL; }
  /// The cells are lines, quadrilaterals and hexahedra. Other shapes repeat corners of those.
  virtual void begin(const Mesh& /*mesh*/) {}
  virtual void add(const FieldStep& /*step*/) {}
};

}  // namespace stanchion::inline model
