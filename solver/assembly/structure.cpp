#include "solver/assembly/structure.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "core/error.hpp"
#include "core/time_split.hpp"
#include "elements/pressure.hpp"
#include "elements/rotations.hpp"

namespace stanchion::inline solver_assembly {
namespace {

/// A moment that keeps its axis does work that depends on the path, if the node can turn about both
/// of the other axes. The tangent is then unsymmetric.
bool has_symmetric_tangent(const Discretisation& parts, const Loading& loading, const DofMap& dofs,
                           Kinematics kinematics) {
  const auto turns = [&](int node, int axis) {
    return std::ranges::any_of(
        dofs.terms({node, static_cast<Freedom>(rx + axis % 3)}),
        [&](const DofMap::Term& term) { return term.independent < dofs.equations(); });
  };
  const auto is_skew = [&](const Loading::Nodal& force) {
    const int axis = force.dof.freedom - rx;
    return kinematics == Kinematics::exact && axis >= 0 && axis < 3 &&
           turns(force.dof.node, axis + 1) && turns(force.dof.node, axis + 2);
  };
  return std::ranges::none_of(loading.forces, is_skew) &&
         std::ranges::all_of(loading.pressures, &Loading::Pressure::conservative) &&
         std::ranges::all_of(parts.model->contact_pairs,
                             [](const ContactPair& pair) { return pair.friction == 0; }) &&
         std::ranges::all_of(parts.elements, [](const auto& element) {
           return !element || element->has_symmetric_tangent();
         });
}

std::vector<std::unique_ptr<Element>> pressure_elements(const Mesh& mesh, const Loading& loading) {
  std::vector<std::unique_ptr<Element>> made;
  made.reserve(loading.pressures.size());
  for (const Loading::Pressure& given : loading.pressures)
    made.push_back(make_pressure(mesh.face(given.face).nodes, mesh.nodes, given.conservative));
  return made;
}

/// The discretisation's elements, and then the pressures.
std::vector<PlacedElement> placed_elements(const Discretisation& parts,
                                           std::span<const std::unique_ptr<Element>> pressures) {
  std::vector<PlacedElement> all;
  for (std::size_t i = 0; i < parts.elements.size(); ++i) {
    if (!parts.elements[i]) continue;
    const Model& model = *parts.model;
    const bool supports = i < model.mesh.cells.size() ? model.section_as<SpringSection>(i) ||
                                                            model.section_as<BearingSection>(i)
                                                      : i >= parts.first_stabiliser;
    all.push_back({parts.elements[i].get(), parts.offsets[i], nullptr,
                   supports ? Role::support : Role::structure});
  }
  for (const auto& pressure : pressures) all.push_back({pressure.get(), 0, nullptr, Role::load});
  return all;
}

/// A rotation counts as the movement that it causes this far away, over the model's size.
constexpr double rotation_lever = 0.05;
/// The residual of an unloaded model is judged against this fraction of its largest forces so far.
constexpr double remembered_force = 1e-3;

/// Of factors, in increments. Without contact, the pivots of each one decide a warning of buckling.
constexpr int lifetime_in_contact = 4;

Vector scales_of(std::span<const Dof> dofs, double extent) {
  Vector scales(dofs.size());
  std::ranges::transform(dofs, scales.data(), [lever = rotation_lever * extent](Dof dof) {
    return std::pow(lever, (dof.freedom >= rx ? 1 : 0) + (dof.freedom == warp ? 1 : 0));
  });
  return scales;
}

Vector3 three_from(const std::vector<double>& nodal, int node, Freedom first) {
  return Vector3::Map(&nodal[Dof{node, first}.index()]);
}

}  // namespace

Structure::Structure(const Discretisation& discretisation, const Loading& loading,
                     Kinematics kinematics)
    : discretisation_(&discretisation),
      model_(discretisation.model.get()),
      kinematics_(kinematics),
      dofs_(discretisation, loading.displacements),
      pressures_(pressure_elements(model_->mesh, loading)),
      assembler_(placed_elements(discretisation, pressures_), model_->mesh.nodes.size(), dofs_,
                 has_symmetric_tangent(discretisation, loading, dofs_, kinematics),
                 !discretisation.interfaces.empty()),
      contacts_(discretisation),
      extent_(model_->mesh.size()),
      all_scales_(scales_of(dofs_.independents(), extent_)),
      scales_(all_scales_.head(dofs_.equations())),
      solver_(assembler_.tangent, scales_),
      committed_{.discretisation = &discretisation,
                 .nodes = std::vector<NodeState>(model_->mesh.nodes.size()),
                 .history = std::vector<double>(discretisation.history_size),
                 .reactions = std::vector<double>(assembler_.force.size())},
      trial_(committed_) {
  begin(loading);
}

bool Structure::fits(const Loading& loading) const {
  const auto same_face = [](const Loading::Pressure& a, const Loading::Pressure& b) {
    return a.face.cell == b.face.cell && a.face.side == b.face.side &&
           a.conservative == b.conservative;
  };
  return std::ranges::equal(loading.displacements, loading_.displacements, {}, &Loading::Nodal::dof,
                            &Loading::Nodal::dof) &&
         std::ranges::equal(loading.pressures, loading_.pressures, same_face) &&
         has_symmetric_tangent(*discretisation_, loading, dofs_, kinematics_) ==
             assembler_.tangent.symmetric;
}

void Structure::begin(Loading loading, Interval interval) {
  assert(!has_moved_ && loading.pressures.size() == pressures_.size());
  loading_ = std::move(loading);
  viscosity_ = extrapolation_ = 0;
  for (State* state : {&committed_, &trial_}) {
    state->interval = interval;
    state->load_factor = 0;
  }
  for (const Loading::Nodal& force : loading_.forces) {
    if (!dofs_.is_used(force.dof))
      throw InputError("nothing resists the load on " + model_->name_of(force.dof) + ".");
  }
  drive_.setZero(all_scales_.size());
  for (const Loading::Nodal& given : loading_.displacements) {
    for (const DofMap::Term& term : dofs_.terms(given.dof))
      drive_[term.independent] += given.growing;
  }
  driven_length_ = drive_.cwiseProduct(all_scales_).norm();

  auto next = assembler_.elements().begin();
  for (std::size_t cell = 0; cell < model_->mesh.cells.size(); ++cell) {
    const auto found = loading_.line_loads.find(cell);
    if (discretisation_->elements[cell])
      next++->load = found == loading_.line_loads.end() ? nullptr : &found->second;
  }
  for (std::size_t i = 0; i < pressures_.size(); ++i)
    assembler_.elements().last(pressures_.size())[i].load = &loading_.pressures[i].load;
}

void Structure::advance(const Vector& du, double dlambda) {
  Vector change = dlambda * drive_;
  change.head(du.size()) = du;
  dofs_.move({change.data(), static_cast<std::size_t>(change.size())},
             kinematics_ == Kinematics::exact, trial_.nodes);
  trial_.load_factor += dlambda;
  has_moved_ = true;
}

/// Along the lines between each element's successive nodes, as they now lie.
double Structure::largest_strain(const Vector& du, double negligible) {
  const double move = du.cwiseProduct(scales_).lpNorm<Eigen::Infinity>();
  if (shortest_edge_ && 4 * move < negligible * *shortest_edge_) return 0;
  const std::vector<NodeState> change = spread(du);
  const Mesh& mesh = model_->mesh;
  double largest = 0;
  shortest_edge_ = extent_;
  for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell) {
    const Section* section = model_->section_of(cell);
    if (section == nullptr || modulus_of(*section) == 0) continue;
    const std::vector<int>& nodes = mesh.cells[cell].nodes;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const int a = nodes[i];
      const int b = nodes[(i + 1) % nodes.size()];
      const Vector3 edge = vector_of(mesh.nodes[b]) - vector_of(mesh.nodes[a]) +
                           translation_of(trial_.nodes[b]) - translation_of(trial_.nodes[a]);
      if (edge.isZero(0)) continue;
      shortest_edge_ = std::min(*shortest_edge_, edge.norm());
      largest = std::max(largest,
                         std::abs(edge.dot(translation_of(change[b]) - translation_of(change[a]))) /
                             edge.squaredNorm());
    }
  }
  return largest;
}

Vector Structure::reduce(const std::vector<double>& nodal) const {
  Vector reduced(all_scales_.size());
  dofs_.reduce(nodal, {reduced.data(), static_cast<std::size_t>(reduced.size())});
  return reduced;
}

void Structure::pair_contacts() {
  if (!contacts_.pair(trial_.nodes, committed_.nodes, kinematics_ == Kinematics::exact)) return;
  // A node that has lost its partner forgets its friction.
  std::fill(trial_.history.begin() + static_cast<std::ptrdiff_t>(discretisation_->offsets.back()),
            trial_.history.end(), 0.0);
  if (assembler_.set_contact_points(contacts_.points())) solver_.pattern_changed();
}

ElementCall Structure::call_for(Kinematics kinematics, bool tangent_wanted) {
  return {.nodes = trial_.nodes,
          .kinematics = kinematics,
          .load_factor = trial_.load_factor,
          .viscosity = viscosity_,
          .extrapolation = extrapolation_,
          .committed = committed_.history.data(),
          .trial = trial_.history.data(),
          .tangent_wanted = tangent_wanted};
}

bool Structure::evaluate_as(Kinematics kinematics, bool tangent_wanted) {
  const Timed timed(Activity::elements);
  pair_contacts();
  std::vector<double> driven;
  if (driven_length_ > 0 && tangent_wanted) {
    for (const NodeState& node : spread(drive_))
      driven.insert(driven.end(), node.u.begin(), node.u.end());
  }
  if (tangent_wanted) {
    solver_.values_changed();
    find_steady_elements();
  }
  failed_element_ = assembler_.assemble(call_for(kinematics, tangent_wanted), driven);
  if (failed_element_) return false;

  // Internal less applied forces, and their rates.
  std::vector<double>& excess = assembler_.force;
  for (const auto& [dof, held, growing] : loading_.forces) {
    excess[dof.index()] -= held + trial_.load_factor * growing;
    assembler_.force_rate[dof.index()] -= growing;
  }
  if (tangent_wanted && kinematics != Kinematics::first_order) add_rotation_stiffness(excess);
  const Vector unbalanced = -reduce(excess);
  residual_ = unbalanced.head(scales_.size());
  if (tangent_wanted) load_ = -reduce(assembler_.force_rate).head(scales_.size());
  force_scale_ = reduce(assembler_.force_size).cwiseQuotient(all_scales_).norm();
  find_reactions(unbalanced);
  return true;
}

bool Structure::update_tangent() {
  if (!assembler_.has_steady_part()) return evaluate();
  const Timed timed(Activity::elements);
  solver_.values_changed();
  failed_element_ = assembler_.reassemble(call_for(kinematics_, true));
  if (kinematics_ != Kinematics::first_order) add_rotation_stiffness(assembler_.force);
  return !failed_element_;
}

/// Solids that have never yielded, and cannot crack.
void Structure::find_steady_elements() {
  std::vector<bool> steady;
  for (std::size_t cell = 0; solver_.is_inexact() && cell < model_->mesh.cells.size(); ++cell) {
    if (!discretisation_->elements[cell]) continue;
    const auto* solid = model_->section_as<SolidSection>(cell);
    steady.push_back(solid != nullptr && solid->law->concrete() == nullptr &&
                     committed_.reading(cell).yielded == 0);
  }
  // A few are not worth the memory.
  if (4 * std::ranges::count(steady, true) < std::ssize(steady)) steady.clear();
  assembler_.set_steady(std::move(steady));
}

void Structure::add_rotation_stiffness(const std::vector<double>& unbalanced) {
  // A rigid arm swings the force on its end about the leader.
  for (std::size_t i = 0; i < model_->rigid_links.size(); ++i) {
    const RigidLink& link = model_->rigid_links[i];
    const Matrix3 block =
        arm_stiffness(vector_of(dofs_.arm(i)), three_from(unbalanced, link.follower, ux));
    assembler_.add_on_rotations(link.leader, block.data());
  }
  // The skew part that the elements leave out; at equilibrium only applied moments remain of it.
  if (assembler_.tangent.symmetric) return;
  for (const auto& [dof, held, growing] : loading_.forces) {
    if (dof.freedom < rx || dof.freedom > rz) continue;
    const Matrix3 block =
        -spin((held + trial_.load_factor * growing) / 2 * Vector3::Unit(dof.freedom - rx));
    assembler_.add_on_rotations(dof.node, block.data());
  }
}

void Structure::find_reactions(const Vector& unbalanced) {
  // The elements' own forces cancel, so the sum of all is what is left on the free translations.
  Vector3 sum = Vector3::Zero();
  for (int i = 0; i < unbalanced.size(); ++i) {
    const Dof dof = dofs_.independents()[i];
    if (i >= dofs_.equations()) {
      trial_.reactions[dof.index()] = -unbalanced[i];
    } else if (dof.freedom <= uz) {
      sum[dof.freedom] += unbalanced[i];
    }
  }
  trial_.imbalance = force_scale_ > 0 ? sum.norm() / force_scale_ : 0;
}

void Structure::find_forces(NodalForces& forces) const {
  const std::vector<double>& excess = assembler_.force;
  forces.applied = trial_.reactions;
  forces.springs.resize(excess.size());
  forces.resisting.resize(excess.size());
  for (std::size_t i = 0; i < excess.size(); ++i) {
    forces.applied[i] -= assembler_.load_force[i];
    forces.springs[i] = -assembler_.support_force[i];
    forces.resisting[i] = excess[i] - assembler_.load_force[i] - assembler_.support_force[i];
  }
  for (const auto& [dof, held, growing] : loading_.forces) {
    forces.applied[dof.index()] += held + trial_.load_factor * growing;
    forces.resisting[dof.index()] += held + trial_.load_factor * growing;
  }
  if (model_->given_constraints > 0) dofs_.add_constraint_forces(excess, forces.applied);
}

/// What relaxes if the committed state is evaluated again, where it stands.
std::vector<double> Structure::viscous_forces() {
  std::vector<double> forces = assembler_.force;
  ElementCall call = call_for(kinematics_, false);
  std::vector<double> history = trial_.history;
  call.trial = history.data();
  call.viscosity = 0;
  if (assembler_.assemble(call, {})) return std::vector<double>(forces.size());
  for (std::size_t i = 0; i < forces.size(); ++i) forces[i] -= assembler_.force[i];
  for (const auto& [dof, held, growing] : loading_.forces)
    forces[dof.index()] += held + trial_.load_factor * growing;
  return forces;
}

double Structure::relative_residual() const {
  const double size = residual_.cwiseQuotient(scales_).norm();
  return size == 0 ? 0 : size / std::max(force_scale_, remembered_force * trial_.largest_forces);
}

Vector Structure::solve(Vector right_side) {
  if (!negative_pivots()) return Vector::Constant(right_side.size(), NAN);
  return solver_.solve(std::move(right_side));
}

void Structure::commit() {
  trial_.largest_forces = std::max(trial_.largest_forces, force_scale_);
  committed_ = trial_;
  solver_.age_factors(model_->contact_pairs.empty() ? 1 : lifetime_in_contact);
  contacts_.expire();

  has_moved_ = false;
}

void Structure::revert() {
  if (!std::exchange(has_moved_, false)) return;
  trial_ = committed_;
  contacts_.expire();

  dofs_.turn_rigid_bodies(trial_.nodes);
}

void Structure::restore(State state) {
  if (state.nodes.size() != trial_.nodes.size() || state.history.size() != trial_.history.size())
    throw InputError("the checkpoint is of another mesh. Start anew with --fresh.");
  committed_ = std::move(state);
  committed_.discretisation = discretisation_;
  for (int i = 0; i < dofs_.equations(); ++i)
    committed_.reactions[dofs_.independents()[i].index()] = 0;
  has_moved_ = true;
  revert();
}

void keep_in(Archive& archive, Structure& structure) {
  archive(structure.committed_, structure.solver_);
  if (archive.restores()) structure.restore(structure.committed_);
}

std::string Structure::trouble() const {
  if (failed_element_ >= std::ssize(assembler_.elements()))
    return "the contact forces are not finite";
  for (std::size_t cell = 0; failed_element_ && cell < model_->mesh.cells.size(); ++cell) {
    if (discretisation_->elements[cell].get() == assembler_.elements()[*failed_element_].element)
      return model_->cell_name(cell) + " found no state that fits its deformation";
  }
  if (failed_element_) return "the forces of a pressure or a tie are not finite";
  if (residual_.size() == 0) return "every freedom is held";
  Eigen::Index worst = 0;
  residual_.cwiseQuotient(scales_).cwiseAbs().maxCoeff(&worst);
  return "the largest unbalanced force is at " + model_->name_of(dofs_.independents()[worst]);
}

void Structure::refuse_mechanism() {
  const int n = dofs_.equations();
  if (!evaluate()) throw InputError("even without load, " + trouble() + ".");
  if (n == 0) return;
  const auto refuse = [&](Eigen::Index equation) {
    throw InputError(
        "the structure is a mechanism: " + model_->name_of(dofs_.independents()[equation]) +
        " moves without resistance. Add a support or a member, or remove a hinge.");
  };
  const SparseMatrix& k = assembler_.tangent;
  Vector diagonal(n);
  for (int i = 0; i < n; ++i) {
    diagonal[i] = std::abs(k.value[k.place_of(i, i)]);
    if (diagonal[i] == 0) refuse(i);
  }

  // Inverse iteration finds the softest shape, whose stiffness is then set against the diagonal.
  const bool singular = !factorise();
  if (singular) {
    SparseMatrix shifted = k;
    for (int i = 0; i < n; ++i) shifted.value[k.place_of(i, i)] += 1e-11 * diagonal[i];
    if (!solver_.factors().factorise(shifted)) refuse(0);
  }
  Vector shape = pseudorandom_vector(n, 1).cwiseQuotient(diagonal.cwiseSqrt());
  for (int i = 0; i < 2; ++i) {
    shape = solve(diagonal.cwiseProduct(shape));
    shape /= std::sqrt(shape.dot(diagonal.cwiseProduct(shape)));
  }
  Vector resistance(n);
  k.multiply(shape.data(), resistance.data());
  if (singular || !(std::abs(shape.dot(resistance)) > 1e-15)) {
    Eigen::Index largest = 0;
    shape.cwiseProduct(scales_).cwiseAbs().maxCoeff(&largest);
    refuse(largest);
  }
}

std::optional<int> Structure::equation_of(Dof dof) const {
  const auto terms = dofs_.terms(dof);
  if (terms.size() != 1 || terms[0].factor != 1 || terms[0].independent >= dofs_.equations())
    return std::nullopt;
  return terms[0].independent;
}

std::vector<NodeState> Structure::spread(const Vector& unknowns) {
  std::vector<double> change(dofs_.independents().size());
  std::copy_n(unknowns.data(), unknowns.size(), change.begin());
  std::vector<NodeState> nodes(model_->mesh.nodes.size());
  dofs_.move(change, false, nodes);
  return nodes;
}

}  // namespace stanchion::inline solver_assembly
