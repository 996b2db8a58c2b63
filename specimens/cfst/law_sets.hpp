#pragma once
// The sets of laws that `laws` names. To add one, write its `read` and list it in law_sets.cpp.

#include "specimens/column/specimen.hpp"

namespace stanchion::cfst {

/// Length over the smaller side, beyond which a tube bends as a column.
constexpr double longest_stub = 5;

/// What a set of laws is told of the specimen, beside the inputs.
struct Casing {
  Tube tube;
  double hollow = 0;  ///< The diameter of an inner tube.
  bool welded = false;
};

struct LawSet {
  std::string name;
  /// Gives the outer tube's steel, the whole core, and the default bow.
  column::Specimen (*read)(Inputs& inputs, const Casing& casing, Messages& warnings);
  double cold_formed_corner = 0;  ///< The default outer radius, over t.
};

/// `laws`, and what overrides its parts.
Parameters law_set_parameters();

const LawSet& read_law_set(Inputs& inputs);

}  // namespace stanchion::cfst
