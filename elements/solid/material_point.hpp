#pragma once
// A solid law at an element's quadrature points: from Green's strain to stress and consistent
// tangent. The points are taken together, one to each lane of a vector.
//
// At finite strain F = Fe Fp, and the return mapping acts on the principal values of ln Ue, with an
// exponential update of Fp (Simo 1992). The dilatation is a strain of its own, so that an element
// can give all its points the same one (mean dilatation).

#include <cmath>

#include "elements/small_tensors.hpp"
#include "elements/solid/solid.hpp"

namespace stanchion::inline elements_solid {

/// The two axes of each component of a strain or stress. Shear strains are engineering ones.
constexpr std::array<std::array<int, 2>, 6> voigt_axes = {
    {{0, 0}, {1, 1}, {2, 2}, {1, 2}, {2, 0}, {0, 1}}};

constexpr std::size_t points_in_batch = 8;
template <class Number>
using PerPoint = std::array<Number, points_in_batch>;

/// Six components, of which only the isochoric part counts, and then the dilatation: ln J, or the
/// trace of a small strain.
template <class Number>
using PointComponents = std::array<PerPoint<Number>, 7>;
constexpr int dilatation = 6;

struct alignas(64) PointResponses {
  PointComponents<double> stress;  ///< Work-conjugate to the strain, per unit reference volume.
  std::array<PointComponents<double>, 7> tangent;  ///< [a][b]: of stress a with strain b.
};

struct PointCall {
  std::size_t count = points_in_batch;  ///< The strains of any others must be zero.
  /// Its rows are the dual vectors of the axes that the components refer to.
  const Tensor<double>* dual_axes = nullptr;
  const Tensor<double>* initial_strain = nullptr;  ///< Elastic, and small.
  bool finite = true;
  bool tangent_wanted = true;
  const double* committed = nullptr;  ///< point_state_size() numbers for each point.
  double* trial = nullptr;
  /// The element's edges are so many times its axes. They give the crack band's width.
  double edges = 1;
  double viscosity = 0;
  double extrapolation = 0;
};

std::size_t point_state_size(const SolidLaw& law);

/// False if a point has turned inside out, or a return mapping fails.
bool respond(const SolidLaw& law, const PointComponents<double>& strain, const PointCall& call,
             PointResponses& responses);

/// Of so many points, whose states are in whole batches but for the last.
ElementReading mean_reading(const SolidLaw& law, const double* state, std::size_t points);
SolidDamage mean_damage(const SolidLaw& law, const double* state, std::size_t points);

/// Hooke's.
Tensor<double> strain_under(const SolidLaw& law, const StressTensor& stress);

/// ln det(I + H), with all its digits. It is not finite if the point has turned inside out.
template <class Number>
Number log_volume_ratio(const Tensor<Number>& H) {
  using std::log1p;
  const Tensor<Number> cofactors = cofactors_of(H);
  return log1p(sum_over<3>([&](int i) { return H[i][i] + cofactors[i][i]; }) +
               dot(H[0], cofactors[0]));
}

constexpr const char* inside_out =
    "it is inside out, or too distorted. Check the order of its nodes.";

}  // namespace stanchion::inline elements_solid
