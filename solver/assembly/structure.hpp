#pragma once

#include "solver/assembly/assembler.hpp"
#include "solver/assembly/state.hpp"
#include "solver/linear/checked_solver.hpp"
#include "solver/path/equations.hpp"

namespace stanchion::inline solver_assembly {

/// The forces on the nodes, by Dof::index().
struct NodalForces {
  std::vector<double> applied;    ///< By loads, supports and the constraints that were given.
  std::vector<double> springs;    ///< By springs and stabilisers.
  std::vector<double> resisting;  ///< What the other elements need.
};

/// A discretised model under one loading, as equations. It owns the committed and the trial state,
/// so that commit and cut-back are written once.
class Structure final : public Equations {
 public:
  /// It starts unloaded. The discretisation must outlive it. Throws InputError if its constraints
  /// clash.
  Structure(const Discretisation& discretisation, const Loading& loading, Kinematics kinematics);
  Structure(const Structure&) = delete;
  Structure& operator=(const Structure&) = delete;

  /// Whether another loading leaves the unknowns and the pattern of the tangent as they are.
  [[nodiscard]] bool fits(const Loading& loading) const;
  /// Starts the load factor anew from zero, under a loading that fits. Throws InputError for a load
  /// that nothing resists.
  void begin(Loading loading, Interval interval = {});
  /// Takes on a state of this model, or of one with the same layout, as the committed one.
  void restore(State state);

  /// The least precision of the factors from now on. It starts as full.
  void allow(Precision precision) { solver_.allow(precision); }

  /// Throws InputError, naming a freedom that moves, if the unloaded model is a mechanism.
  /// Otherwise its tangent is left factorised.
  void refuse_mechanism();

  [[nodiscard]] const Vector& scales() const override { return scales_; }
  [[nodiscard]] double extent() const override { return extent_; }
  [[nodiscard]] double driven_length() const override { return driven_length_; }
  [[nodiscard]] double largest_strain(const Vector& du, double negligible) override;
  [[nodiscard]] double load_factor() const override { return trial_.load_factor; }
  void advance(const Vector& du, double dlambda) override;
  void set_viscosity(double viscosity) override { viscosity_ = viscosity; }
  void set_extrapolation(double step) override { extrapolation_ = step; }
  bool evaluate() override { return evaluate_as(kinematics_); }
  bool evaluate_residual() override { return evaluate_as(kinematics_, false); }
  bool update_tangent() override;
  [[nodiscard]] const Vector& residual() const override { return residual_; }
  [[nodiscard]] const Vector& load() const override { return load_; }
  [[nodiscard]] double relative_residual() const override;
  std::optional<int> factorise() override { return solver_.factorise(); }
  [[nodiscard]] std::optional<Vector> solve_with_old_factors(const Vector& right_side) override {
    return solver_.iterate(right_side);
  }
  [[nodiscard]] std::optional<int> negative_pivots() const override {
    return solver_.negative_pivots();
  }
  [[nodiscard]] Vector solve(Vector right_side) override;
  void commit() override;
  void revert() override;
  [[nodiscard]] std::string trouble() const override;

  /// Linear buckling evaluates one state in more than one way.
  bool evaluate_as(Kinematics kinematics, bool tangent_wanted = true);
  [[nodiscard]] const SparseMatrix& tangent() const { return assembler_.tangent; }
  /// The tangent's largest diagonal entry, as a force over a length.
  [[nodiscard]] double largest_stiffness() const { return solver_.largest_stiffness(); }
  /// For matrices of the tangent's pattern. It holds the factors that solve() uses.
  [[nodiscard]] LinearSolver& linear_solver() { return solver_.factors(); }

  [[nodiscard]] Kinematics kinematics() const { return kinematics_; }
  [[nodiscard]] const Loading& loading() const { return loading_; }
  /// As last evaluated.
  [[nodiscard]] const State& state() const { return trial_; }
  void find_forces(NodalForces& forces) const;
  /// The part of the elements' forces that is due to viscosity, by Dof::index().
  [[nodiscard]] std::vector<double> viscous_forces();
  [[nodiscard]] const LinearSolves& linear_solves() const { return solver_.record(); }
  /// The committed state, after which the structure is of no more use.
  [[nodiscard]] State release() && { return std::move(committed_); }
  /// The equation of a free, independent freedom.
  [[nodiscard]] std::optional<int> equation_of(Dof dof) const;
  /// The nodes' movements, to first order, for a vector of the unknowns such as a mode.
  [[nodiscard]] std::vector<NodeState> spread(const Vector& unknowns);

  /// The structure must be of the same model, under the same loading.
  friend void keep_in(Archive& archive, Structure& structure);

 private:
  [[nodiscard]] ElementCall call_for(Kinematics kinematics, bool tangent_wanted);
  void pair_contacts();
  void find_steady_elements();
  void add_rotation_stiffness(const std::vector<double>& unbalanced);
  void find_reactions(const Vector& unbalanced);
  [[nodiscard]] Vector reduce(const std::vector<double>& nodal) const;

  const Discretisation* discretisation_;
  const ConnectedModel* model_;
  Kinematics kinematics_;
  Loading loading_;
  DofMap dofs_;
  std::vector<std::unique_ptr<Element>> pressures_;
  Assembler assembler_;
  Contacts contacts_;

  double extent_;
  std::optional<double> shortest_edge_;
  Vector all_scales_;  ///< Of every independent freedom.
  Vector scales_;
  CheckedSolver solver_;

  State committed_;
  State trial_;
  bool has_moved_ = false;
  double viscosity_ = 0;
  double extrapolation_ = 0;
  Vector drive_;  ///< Rate of each independent freedom with the load factor.
  double driven_length_ = 0;

  Vector residual_;
  Vector load_;
  double force_scale_ = 0;
  std::optional<int> failed_element_;
};

}  // namespace stanchion::inline solver_assembly
