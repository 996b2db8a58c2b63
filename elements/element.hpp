#pragma once

#include "core/point.hpp"
#include "model/dof.hpp"

namespace stanchion::inline elements {

struct NodeState {
  /// The rotations here are sums of increments, which is exact in a plane and to first order.
  std::array<double, freedoms_per_node> u{};
  /// The exact rotation, as a matrix by columns.
  std::array<double, 9> rotation{1, 0, 0, 0, 1, 0, 0, 0, 1};
};

double largest_translation(std::span<const NodeState> nodes);

enum class Kinematics {
  first_order,  ///< Equilibrium on the undeformed shape.
  exact,        ///< Equilibrium on the deformed shape, with finite rotations.
  /// Forces as in first order; the tangent is the part that they cause, for linear buckling.
  stress_stiffness,
};

/// A load that acts on an element itself: `held` + load factor * `growing`. On a beam it is the
/// force on a unit of length, in global axes. A pressure is the first component.
struct ElementLoad {
  Xyz held{};
  Xyz growing{};
};

/// Everything that an element reads and writes in one evaluation.
struct ElementCall {
  std::span<const NodeState> nodes;  ///< Of the whole model.
  Kinematics kinematics = Kinematics::exact;
  double load_factor = 0;
  const ElementLoad* load = nullptr;  ///< Null if none acts on this element.
  /// Resists this step's deformation with this fraction of the elastic stiffness. The solver uses
  /// it briefly, to get through softening; an element that cannot soften may ignore it.
  double viscosity = 0;
  /// The length of this step, if softening is extrapolated from the last one (IMPL-EX). At zero it
  /// is integrated implicitly.
  double extrapolation = 0;
  const double* committed = nullptr;
  /// Holds the previous iteration's state, or after a cut-back the committed one.
  double* trial = nullptr;

  // Zero on entry, and in the order of Element::dofs().
  double* force = nullptr;
  double* force_rate = nullptr;  ///< With the growing factor, at fixed displacements.
  /// By columns. Rotations vary by spins about the global axes. Only the symmetric part of
  /// their geometric stiffness is given: the rest sums to the applied moment at each node.
  double* tangent = nullptr;
  bool tangent_wanted = true;  ///< If not, an element may spare itself the work.
};

/// What a result file shows of an element.
struct ElementReading {
  double stress = 0;          ///< Largest in size: normal stress in a bar or beam, else von Mises'.
  double yielded = 0;         ///< Fraction of the material at yield, in the worst section.
  double plastic_strain = 0;  ///< Of a solid: the mean equivalent one.
  double crack_opening = 0;   ///< Of concrete.
};

/// The inelastic work of the last step in concrete, and the part of it that is due to viscosity and
/// extrapolation.
struct SofteningWork {
  double done = 0;
  double added = 0;
  double lagging = 0;  ///< The part of `added` from extrapolation.

  void operator+=(const SofteningWork& more) {
    done += more.done;
    added += more.added;
    lagging += more.lagging;
  }
};

/// Maps its nodes' state and its committed history to forces, tangent and trial history. It holds
/// no history itself, and may be called from many threads. A virgin history is all zero.
class Element {
 public:
  explicit Element(std::vector<Dof> dofs) : dofs_(std::move(dofs)) {}
  virtual ~Element() = default;

  [[nodiscard]] const std::vector<Dof>& dofs() const { return dofs_; }

  [[nodiscard]] virtual std::size_t state_size() const = 0;
  [[nodiscard]] virtual bool has_symmetric_tangent() const { return true; }

  /// False if no state fits these displacements; the solver then takes a shorter step.
  [[nodiscard]] virtual bool evaluate(const ElementCall& call) const = 0;

  [[nodiscard]] virtual ElementReading read(const double* /*state*/) const { return {}; }
  [[nodiscard]] virtual SofteningWork softening_work(const double* /*state*/) const { return {}; }

 private:
  std::vector<Dof> dofs_;
};

}  // namespace stanchion::inline elements
