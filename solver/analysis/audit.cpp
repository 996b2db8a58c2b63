#include "solver/analysis/audit.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/audit_figures.hpp"
#include "elements/damper.hpp"
#include "elements/rotations.hpp"
#include "solver/analysis/strain_range.hpp"
#include "solver/analysis/tolerances.hpp"
#include "solver/analysis/verdict.hpp"

namespace stanchion::inline solver_analysis {
namespace {

constexpr double balance_limit = 1e-3;
/// Contact and cracking are solved less closely, and friction acts across the gap or penetration.
constexpr double rough_balance_limit = 1e-2;
/// Newton's method stops early only within this fraction of those.
constexpr double spared_fraction = 0.2;
constexpr double work_limit = 0.02;
/// A tie is a thousand times as stiff as its elements, so it takes more only if it is forced open.
constexpr double tie_work_limit = 0.05;

/// Of the model's size.
constexpr double missing_arm_limit = 1e-4;

/// A balance is judged against at least this fraction of the largest forces so far, inner ones too.
constexpr double least_reference = 1e-2;

/// Forces that strain the stiffest part by less than this are round-off, as in a body that floats.
constexpr double least_strain = 1e-9;

Vector3 three_at(const std::vector<double>& nodal, std::size_t node, Freedom first) {
  return Vector3::Map(&nodal[node * freedoms_per_node + first]);
}

double balance_limit_for(const Discretisation& parts) {
  return parts.softens || !parts.interfaces.empty() ? rough_balance_limit : balance_limit;
}

double fraction_of(double part, double whole) { return whole > 0 ? std::abs(part) / whole : 0; }

/// A joint that does not follow a rigid rotation leaves a couple: its force times this arm. That
/// shows in no balance if, for want of the arm, the joint takes no force.
double longest_missing_arm(const ConnectedModel& model) {
  const auto at = [&](int node) { return vector_of(model.mesh.nodes[node]); };
  double longest = 0;
  for (const auto& [dependent, terms] :
       std::span(model.constraints).subspan(model.given_constraints)) {
    Vector3 arm = Vector3::Zero();
    for (const auto& [dof, weight] : terms) {
      if (dof.freedom <= uz) arm += weight * (at(dof.node) - at(dependent.node));
    }
    longest = std::max(longest, arm.norm());
  }
  for (const TieSpec& tie : model.ties) {
    Vector3 arm = vector_of(tie.offset());
    for (const TieSpec::Term& term : tie.terms)
      arm += term.weight * (at(term.node) - at(tie.terms[0].node));
    longest = std::max(longest, arm.norm());
  }
  return longest;
}

/// A result may come from several runs.
void keep_worst(const Audit& next, Audit& worst) {
  for (const AuditFigure& figure : audit_figures)
    worst.*figure.value = std::max(worst.*figure.value, next.*figure.value);
}

}  // namespace

void Auditor::add(const Step& step, Structure& structure, bool viscous) {
  structure.find_forces(forces_);
  if (sums_.round_off == 0)
    sums_.round_off = least_strain * structure.extent() * structure.largest_stiffness();
  // What Newton's method may leave at each node, as in a loose bolt, can add up over them all.
  const State& state = structure.state();
  const double negligible =
      tolerances_for(*state.discretisation, step).negligible_force * std::sqrt(state.nodes.size());
  add_balance(state, structure.kinematics() == Kinematics::exact, structure.extent(),
              std::max(sums_.round_off, negligible / rough_balance_limit));
  add_work(structure, viscous);
  const auto [backward_error, pivoted] = structure.linear_solves();
  keep_worst({.backward_error = backward_error, .pivoted_solves = static_cast<double>(pivoted)},
             audit_);
}

bool Auditor::finds_balance(const Structure& structure) {
  structure.find_forces(forces_);
  const auto sums = sums_;
  const Audit worst = std::exchange(audit_, {});
  add_balance(structure.state(), structure.kinematics() == Kinematics::exact, structure.extent(),
              sums.round_off);
  const Audit own = std::exchange(audit_, worst);
  sums_ = sums;
  return std::max(own.force_balance, own.moment_balance) <
         spared_fraction * balance_limit_for(*structure.state().discretisation);
}

/// Moments are taken about the middle of the loaded nodes.
void Auditor::add_balance(const State& state, bool exact, double size, double least_force) {
  const std::vector<Xyz>& nodes = state.model().mesh.nodes;
  const auto outer = [&](std::size_t node, Freedom first) -> Vector3 {
    return three_at(forces_.applied, node, first) + three_at(forces_.springs, node, first);
  };
  const auto place = [&](std::size_t node) -> Vector3 {
    return vector_of(nodes[node]) + (exact ? translation_of(state.nodes[node]) : Vector3::Zero());
  };
  Vector3 force = Vector3::Zero();
  Vector3 middle = Vector3::Zero();
  double forces = 0;
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    const Vector3 own = outer(node, ux);
    if (own.isZero(0)) continue;
    force += own;
    forces += own.norm();
    middle += own.norm() * place(node);
  }
  if (forces > 0) middle /= forces;
  Vector3 moment = Vector3::Zero();
  double moments = 0;
  double reach = 0;
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    const Vector3 own = outer(node, ux);
    const Vector3 couple = outer(node, rx);
    if (own.isZero(0) && couple.isZero(0)) continue;
    const Vector3 arm = place(node) - middle;
    moment += arm.cross(own) + couple;
    moments += arm.norm() * own.norm() + couple.norm();
    reach = std::max(reach, arm.norm());
  }
  // Couples alone leave only round-off in the forces, and one force alone in the moments.
  sums_.forces = std::max({sums_.forces, forces, state.largest_forces, moments / size});
  if (sums_.moments == 0) sums_.moments = sums_.forces * size;
  sums_.moments = std::max({sums_.moments, moments, sums_.forces * reach});
  keep_worst(
      {fraction_of(force.norm(), std::max({forces, least_reference * sums_.forces, least_force})),
       fraction_of(moment.norm(),
                   std::max({moments, least_reference * sums_.moments, least_force * size}))},
      audit_);
}

/// By the trapezoidal rule. What is left over is the work of the residual and of the constraints.
void Auditor::add_work(Structure& structure, bool viscous) {
  const State& state = structure.state();
  for (auto* list : {&moved_, &applied_, &left_over_}) list->resize(forces_.applied.size());
  const auto step_of = [&](Dof dof) { return state.displacement(dof) - moved_[dof.index()]; };

  const Discretisation& parts = *state.discretisation;
  for (std::size_t i = parts.first_stabiliser; i < parts.elements.size(); ++i) {
    const Xyz force = Damper::force_of(state.element_state(i));
    for (const Dof dof : parts.elements[i]->dofs())
      sums_.stabilising += force[dof.freedom] * step_of(dof);
  }
  // A rigid link does no work along its arc, but does some along the chord.
  for (const RigidLink& link : state.model().rigid_links) {
    if (structure.kinematics() != Kinematics::exact) break;
    const auto [leader, follower, rotations] = link;
    const std::vector<Xyz>& places = state.model().mesh.nodes;
    const double arm = (vector_of(places[follower]) - vector_of(places[leader])).norm();
    const double turn =
        std::hypot(step_of({leader, rx}), step_of({leader, ry}), step_of({leader, rz}));
    for (const Freedom f : {ux, uy, uz}) {
      const std::size_t i = Dof{follower, f}.index();
      const double now = forces_.applied[i] + forces_.springs[i] - forces_.resisting[i];
      sums_.quadrature += std::abs(now - left_over_[i]) * arm * turn * turn;
    }
  }
  const std::vector<double> damping = viscous ? structure.viscous_forces() : std::vector<double>{};
  for (std::size_t node = 0, i = 0; node < state.nodes.size(); ++node) {
    for (const double u : state.nodes[node].u) {
      const double step = u - std::exchange(moved_[i], u);
      const double applied = forces_.applied[i];
      const double left_over = applied + forces_.springs[i] - forces_.resisting[i];
      sums_.work += std::abs((applied + std::exchange(applied_[i], applied)) * step) / 2;
      sums_.left_over += (left_over + std::exchange(left_over_[i], left_over)) * step / 2;
      if (viscous) sums_.viscous += damping[i] * step;
      ++i;
    }
  }
}

void Auditor::conclude(const Step& step, const State& at, const SofteningWork& softening,
                       Result& result) const {
  const Discretisation& parts = *at.discretisation;
  const ConnectedModel& model = at.model();
  // Initial stresses alone move the nodes, without any work from outside.
  const double movement = largest_translation(at.nodes);
  const double inner_work = sums_.forces * movement;
  const double work = std::max({sums_.work, 1e-3 * inner_work, sums_.round_off * movement});
  double in_ties = 0;
  for (std::size_t i = 0; i < model.ties.size(); ++i)
    in_ties += Tie::energy_of(at.element_state(model.mesh.cells.size() + i));

  Audit audit = audit_;
  audit.work_balance =
      fraction_of(std::max(0.0, std::abs(sums_.left_over) - sums_.quadrature), work);
  audit.viscous_work = fraction_of(sums_.viscous + softening.added, work);
  audit.stabilising_work = fraction_of(sums_.stabilising, work);
  audit.tie_work = fraction_of(in_ties, std::max(work, 0.1 * inner_work));
  // The size of a reference load for buckling means nothing. Nor does the place on its plateau at
  // which a first-order collapse ends.
  const bool is_notional =
      std::holds_alternative<Buckle>(step.procedure) ||
      (!step.large && std::holds_alternative<ArcLength>(step.procedure) && step.line.number == 0);
  if (result.status == Status::ok && step.recorded && !is_notional)
    check_strain_range(step, at, audit, result.warnings);
  if (!result.audit) result.audit.emplace();
  keep_worst(audit, *result.audit);
  if (result.status != Status::ok) return;

  const auto refuse = [&](const char* what, double fraction) {
    stop_at(step, model,
            fmt::format("The audit finds {} out of balance by {:.2g} %. Look for a constraint that "
                        "carries load which it should not, or for parts of very unlike stiffness.",
                        what, 100 * fraction),
            result);
  };
  if (const double limit = balance_limit_for(parts); !(audit.force_balance < limit)) {
    refuse("the loads and reactions", audit.force_balance);
  } else if (!(audit.moment_balance < limit)) {
    refuse("the moments of the loads and reactions", audit.moment_balance);
  } else if (!(audit.work_balance < work_limit)) {
    refuse("the work", audit.work_balance);
  } else if (const double arm = longest_missing_arm(model);
             arm > missing_arm_limit * model.mesh.size()) {
    stop_at(
        step, model,
        fmt::format(
            "The audit finds a joint that lacks a lever arm of {:.2g}. Move its nodes together.",
            arm),
        result);
  } else if (audit.tie_work > tie_work_limit) {
    stop_at(
        step, model,
        "A tie or an embedding is forced open. Either supports or rigid bodies move its two sides "
        "apart, or their meshes do not fit. Hold only the master's nodes, and match the meshes.",
        result);
  }
}

}  // namespace stanchion::inline solver_analysis
