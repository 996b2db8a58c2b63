#include "elements/truss.hpp"

#include "elements/rotations.hpp"

namespace stanchion::inline elements {
namespace {

/// The state holds these, and then the fibres' history.
enum Slot : std::size_t { strain_slot, force_slot, fibre_slots };

}  // namespace

Truss::Truss(std::array<int, 2> nodes, const std::array<Xyz, 2>& ends,
             std::shared_ptr<const BarSection> section)
    : Element(dofs_of(nodes, {ux, uy, uz})),
      span_(xyz_of(vector_of(ends[1]) - vector_of(ends[0]))),
      section_(std::move(section)) {}

std::size_t Truss::state_size() const { return fibre_slots + section_->fibres.state_size(); }

bool Truss::evaluate(const ElementCall& call) const {
  const Vector3 span = vector_of(span_);
  const double L = span.norm();
  const Vector3 moved =
      translation_of(call.nodes[dofs()[3].node]) - translation_of(call.nodes[dofs()[0].node]);
  const bool exact = call.kinematics == Kinematics::exact;
  const Vector3 chord = exact ? Vector3(span + moved) : span;
  const double length = chord.norm();
  const Vector3 along = chord / length;
  const double elongation = (span + chord).dot(moved) / (length + L);  // With all its digits.
  // At constant volume, the area is the first one over the stretch.
  const bool thins = exact && section_->true_stress;
  const double strain = thins ? std::log1p(elongation / L) : elongation / L;
  const double stretch = thins ? length / L : 1;

  const SectionResponse section =
      section_->fibres.respond({strain}, {call.committed + fibre_slots, call.trial + fibre_slots});
  const double N = section.force[0] / stretch;
  const double EA = (section.tangent[0][0] - (thins ? section.force[0] : 0)) / (stretch * stretch);
  call.trial[strain_slot] = strain;
  call.trial[force_slot] = N;

  const Matrix3 axial = along * along.transpose();
  Matrix3 k = Matrix3::Zero();
  if (call.kinematics != Kinematics::stress_stiffness) k += EA / L * axial;
  if (call.kinematics != Kinematics::first_order) k += N / length * (Matrix3::Identity() - axial);
  Eigen::Vector<double, 6>::Map(call.force) << -N * along, N * along;
  Eigen::Matrix<double, 6, 6>::Map(call.tangent) << k, -k, -k, k;
  return true;
}

ElementReading Truss::read(const double* state) const {
  const auto [stress, yielded] = section_->fibres.summarise(
      std::array<SectionVector, 1>{{{state[strain_slot]}}}, state + fibre_slots);
  return {stress, yielded};
}

double Truss::axial_force(const double* state) { return state[force_slot]; }

}  // namespace stanchion::inline elements
