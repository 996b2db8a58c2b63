#include "solver/assembly/dof_map.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "elements/rotations.hpp"

namespace stanchion::inline solver_assembly {
namespace {

Dof dof_at(int node, int freedom) { return {node, static_cast<Freedom>(freedom)}; }

void add_terms(std::vector<DofMap::Term>& sum, double factor, std::span<const DofMap::Term> terms) {
  for (const DofMap::Term& term : terms) sum.push_back({term.independent, factor * term.factor});
}

}  // namespace

DofMap::DofMap(const Discretisation& discretisation, std::span<const Loading::Nodal> held)
    : model_(discretisation.model.get()),
      used_(model_->mesh.nodes.size() * freedoms_per_node),
      terms_(used_.size()),
      arms_(model_->rigid_links.size()) {
  const Model& model = *model_;
  std::vector<bool> dependent(terms_.size());
  const auto depend = [&](Dof dof) {
    if (dependent[dof.index()]) throw InputError(model.name_of(dof) + " is constrained twice.");
    dependent[dof.index()] = used_[dof.index()] = true;
  };
  for (const auto& element : discretisation.elements) {
    if (!element) continue;
    for (const Dof dof : element->dofs()) used_[dof.index()] = true;
  }
  for (const RigidLink& link : model.rigid_links) {
    for (int f = ux; f <= (link.rotations ? rz : uz); ++f) depend(dof_at(link.follower, f));
  }
  const std::vector<bool> follows = dependent;
  const auto lead = [&](Dof dof) {
    if (follows[dof.index()]) {
      throw InputError(model.name_of(dof) + " follows a rigid body, so nothing can depend on it.");
    }
    used_[dof.index()] = true;
  };
  for (const RigidLink& link : model.rigid_links) {
    for (int f = ux; f <= rz; ++f) lead(dof_at(link.leader, f));
  }
  for (const LinearConstraint& constraint : model.constraints) {
    depend(constraint.dependent);
    for (const DofValue& term : constraint.terms) lead(term.dof);
  }
  number_independents(held, dependent);
  expand_constraints();
  turn_rigid_bodies(std::vector<NodeState>(model.mesh.nodes.size()));
  for (int i = 0; i < std::ssize(dependent); ++i) {
    if (dependent[i]) dependents_.push_back(i);
  }
}

void DofMap::number_independents(std::span<const Loading::Nodal> held,
                                 const std::vector<bool>& dependent) {
  std::vector<bool> is_held(terms_.size());
  for (const Loading::Nodal& given : held) {
    if (dependent[given.dof.index()])
      throw InputError(model_->name_of(given.dof) + " is both held and constrained.");
    is_held[given.dof.index()] = true;
  }
  for (const bool pass_of_held : {false, true}) {
    equations_ = static_cast<int>(independents_.size());
    for (int i = 0; i < static_cast<int>(terms_.size()); ++i) {
      if (!used_[i] || dependent[i] || is_held[i] != pass_of_held) continue;
      terms_[i] = {{static_cast<int>(independents_.size()), 1}};
      independents_.push_back(dof_at(i / freedoms_per_node, i % freedoms_per_node));
    }
  }
}

void DofMap::expand_constraints() {
  std::vector<bool> waiting(terms_.size());
  std::vector<const LinearConstraint*> left;
  for (const LinearConstraint& constraint : model_->constraints) {
    waiting[constraint.dependent.index()] = true;
    left.push_back(&constraint);
  }
  const auto expand = [&](const LinearConstraint* constraint) {
    if (std::ranges::any_of(constraint->terms,
                            [&](const DofValue& t) { return waiting[t.dof.index()]; })) {
      return false;
    }
    for (const DofValue& term : constraint->terms) {
      add_terms(terms_[constraint->dependent.index()], term.value, terms(term.dof));
    }
    waiting[constraint->dependent.index()] = false;
    expanded_.push_back(constraint);
    return true;
  };
  while (!left.empty()) {
    if (std::erase_if(left, expand) == 0) {
      throw InputError("the constraints on " + model_->name_of(left.front()->dependent) +
                       " form a loop.");
    }
  }
}

void DofMap::expand_link(std::size_t link) {
  const auto [leader, follower, rotations] = model_->rigid_links[link];
  const Matrix3 swing = -spin(vector_of(arms_[link]));  // turn x arm
  for (int i = 0; i < 3; ++i) {
    std::vector<Term>& sum = terms_[dof_at(follower, ux + i).index()];
    sum = terms_[dof_at(leader, ux + i).index()];
    for (int j = 0; j < 3; ++j) {
      if (j != i) add_terms(sum, swing(i, j), terms(dof_at(leader, rx + j)));
    }
    if (rotations)
      terms_[dof_at(follower, rx + i).index()] = terms_[dof_at(leader, rx + i).index()];
  }
}

void DofMap::turn_rigid_bodies(const std::vector<NodeState>& nodes) {
  for (std::size_t i = 0; i < arms_.size(); ++i) {
    const RigidLink& link = model_->rigid_links[i];
    const Vector3 initial =
        vector_of(model_->mesh.nodes[link.follower]) - vector_of(model_->mesh.nodes[link.leader]);
    arms_[i] = xyz_of(rotation_of(nodes[link.leader]) * initial);
    expand_link(i);
  }
}

void DofMap::add_constraint_forces(std::vector<double> excess, std::vector<double>& forces) const {
  const auto three = [&](int node, Freedom first) {
    return Vector3::Map(&excess[Dof{node, first}.index()]);
  };
  for (std::size_t i = 0; i < arms_.size(); ++i) {
    const auto [leader, follower, rotations] = model_->rigid_links[i];
    three(leader, ux) += three(follower, ux);
    three(leader, rx) += vector_of(arms_[i]).cross(three(follower, ux));
    if (rotations) three(leader, rx) += three(follower, rx);
  }
  for (std::size_t i = expanded_.size(); i-- > 0;) {
    const LinearConstraint* next = expanded_[i];
    const double multiplier = excess[next->dependent.index()];
    const bool is_given = next < model_->constraints.data() + model_->given_constraints;
    if (is_given) forces[next->dependent.index()] += multiplier;
    for (const auto& [dof, factor] : next->terms) {
      excess[dof.index()] += factor * multiplier;
      if (is_given) forces[dof.index()] -= factor * multiplier;
    }
  }
}

void DofMap::reduce(std::span<const double> nodal, std::span<double> reduced) const {
  for (std::size_t i = 0; i < independents_.size(); ++i)
    reduced[i] = nodal[independents_[i].index()];
  for (const int i : dependents_) {
    for (const Term& term : terms_[i]) reduced[term.independent] += term.factor * nodal[i];
  }
}

void DofMap::move(std::span<const double> change, bool exact, std::vector<NodeState>& nodes) {
  std::vector<double> nodal(terms_.size());
  for (std::size_t i = 0; i < independents_.size(); ++i)
    nodal[independents_[i].index()] = change[i];
  for (const int i : dependents_) {
    for (const Term& term : terms_[i]) nodal[i] += term.factor * change[term.independent];
  }
  for (std::size_t n = 0; n < nodes.size(); ++n) {
    const double* du = &nodal[n * freedoms_per_node];
    for (int f = 0; f < freedoms_per_node; ++f) nodes[n].u[f] += du[f];
    if (exact && (du[rx] != 0 || du[ry] != 0 || du[rz] != 0)) {
      Matrix3::Map(nodes[n].rotation.data()) =
          rotation_matrix({du[rx], du[ry], du[rz]}) * rotation_of(nodes[n]);
    }
  }
  if (!exact) return;
  turn_rigid_bodies(nodes);
  for (std::size_t i = 0; i < arms_.size(); ++i) {
    const RigidLink& link = model_->rigid_links[i];
    for (int axis = 0; axis < 3; ++axis) {
      const double initial =
          model_->mesh.nodes[link.follower][axis] - model_->mesh.nodes[link.leader][axis];
      nodes[link.follower].u[axis] = nodes[link.leader].u[axis] + (arms_[i][axis] - initial);
    }
  }
}

}  // namespace stanchion::inline solver_assembly
