#pragma once
// The one rule for how closely every step is solved. It depends on what the model holds and on what
// the step seeks, and never on who built it.

#include <algorithm>

#include "solver/assembly/discretisation.hpp"
#include "solver/linear/linear_solver.hpp"
#include "solver/path/newton.hpp"

namespace stanchion::inline solver_analysis {

/// On the residual of a linear solution, beyond which round-off has spoilt it.
constexpr double linear_tolerance = 1e-5;

/// On the same, against the right-hand side.
constexpr double round_off_tolerance = 1e-12;

/// Thin shells and beams are too ill-conditioned for single precision, and so is any tangent near a
/// limit point.
inline Precision precision_for(const Discretisation& parts, const Step& step) {
  const bool has_solids = std::ranges::any_of(parts.model->sections, [](const Section& section) {
    return std::holds_alternative<SolidSection>(section);
  });
  return has_solids && std::holds_alternative<Increments>(step.procedure) ? Precision::single
                                                                          : Precision::full;
}

inline Tolerances tolerances_for(const Discretisation& parts, const Step& step) {
  // Newton's method converges quadratically on an elastic path, so the last digits are cheap. It
  // does not where metal yields, nodes touch or concrete cracks. A step that seeks a peak with the
  // last two takes hundreds of increments, whose own length limits its accuracy long before the
  // residual does.
  const ConnectedModel& model = *parts.model;
  const bool smooth = !std::holds_alternative<Increments>(step.procedure) ||
                      (model.contact_pairs.empty() && !parts.softens);
  // The iterations of beams are cheap even so, and a slender column is sensitive to the residual.
  const bool has_continuum = std::ranges::any_of(model.sections, [](const Section& section) {
    return std::holds_alternative<ShellSection>(section) ||
           std::holds_alternative<SolidSection>(section);
  });
  const bool seeks_peak = !step.stop.load.empty();
  Tolerances made{.residual = smooth ? (parts.linear || !has_continuum ? 1e-7 : 1e-5)
                                     : (seeks_peak ? 1e-4 : 1e-5),
                  // Yielding puts corners in a path, so its peak cannot be located as cheaply.
                  .peak = parts.linear ? 1e-5 : 1e-4};
  // A predictor's error is smooth, and could add up from step to step. What a correction leaves is
  // local, at the few points that have just yielded or touched, and barely moves the load.
  if (!parts.linear)
    made.corrected_residual = smooth ? (has_continuum ? 1e-4 : 1e-5) : (seeks_peak ? 5e-4 : 1e-5);
  if (std::holds_alternative<Increments>(step.procedure) && step.large && !parts.softens &&
      !seeks_peak) {
    made.largest_strain = 0.05;
    made.seeks_stability = true;
  }
  for (const ContactPair& pair : model.contact_pairs) {
    // A force is negligible if it would strain the finest face by so little.
    const double strain = seeks_peak ? 4e-6 : 1e-13;
    const double h = finest_size(pair.slave, model.mesh.nodes);
    const double force = strain * pair.modulus * h * h;
    made.negligible_force =
        made.negligible_force > 0 ? std::min(made.negligible_force, force) : force;
    // The default stabilisers are too weak to keep a loose body from passing through a face.
    if (model.stabilisers.empty()) made.largest_move = std::min(made.largest_move, 0.3 * h);
  }
  return made;
}

}  // namespace stanchion::inline solver_analysis
