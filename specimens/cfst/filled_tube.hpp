#pragma once

#include "core/inputs.hpp"
#include "core/result.hpp"
#include "materials/concrete_laws.hpp"
#include "materials/metal_laws.hpp"
#include "meshing/tube_mesh.hpp"
#include "solver/section_analysis.hpp"

namespace stanchion::cfst {

/// A tube and its materials, as the user gave them.
struct FilledTube {
  Tube tube;
  BackbonePtr steel;
  Concrete concrete;
  bool local_buckling = true;
  int fibres = 0;
  double strain_limit = 0;
  double step_scale = 1;
};

FilledTube read_filled_tube(Inputs& inputs, Messages& warnings);

/// `load_angle` folded into 0 to 90 degrees by the section's symmetry; 0 for a circle.
double read_load_angle(Inputs& inputs, const Tube& tube, double fallback = 0);

/// The load angle that bends a tube about its weaker axis.
double weaker_angle(const Tube& tube);

struct SectionRecipe {
  /// The last two are the stages of make_cast_later().
  enum class Core { solid, none, wet, set_later };

  double load_angle = 0;
  MetalRule steel_rule = MetalRule::retrace;
  ConcreteRule concrete_rule = ConcreteRule::retrace;
  Core core = Core::solid;
  SectionState cast_at;  ///< The tube's state when a solid core set.
};

/// The fibre model of a filled tube, and what is needed to draw it.
struct TubeSection {
  SectionProblem problem;
  TubeMesh mesh;
  bool turned = false;  ///< x and y are swapped, so that bending at 90 degrees is in the y plane.
};

/// Steel is the first group of fibres, and concrete the second. Bending about one axis gets strips.
TubeSection build_section(const FilledTube& filled, const SectionRecipe& recipe);

}  // namespace stanchion::cfst
