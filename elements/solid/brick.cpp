// The strain at the eight points is built in three stages, and the forces go back through them by
// virtual work:
//   24 displacements -> 7 vectors (see BrickShape) -> 18 measures -> the strain field's terms.
// The tangent is the derivative of those same formulas, by automatic differentiation.

#include "elements/solid/brick.hpp"

#include <Eigen/LU>
#include <algorithm>

#include "core/dual.hpp"
#include "core/error.hpp"
#include "core/simd.hpp"
#include "elements/rotations.hpp"
#include "elements/solid/brick_shape.hpp"
#include "elements/solid/material_point.hpp"

namespace stanchion::inline elements_solid {
namespace {

// The measures are the six mean strains, the three strains of the last hourglass mode, and then
// three components of the strain that grows along each axis. The dilatation stands apart.
constexpr int first_warping = 6;
constexpr int first_bending = 9;
constexpr int measures = first_bending + 3 * 3;

template <class Number>
using Vectors = std::array<Triple<Number>, 7>;

/// measure += factor * vector a . vector b
struct Product {
  int measure = 0;
  int a = 0;
  int b = 0;
  double factor = 1;
};

constexpr std::array<Product, 21> list_products() {
  std::array<Product, 21> list;
  std::size_t n = 0;
  constexpr int q = 3;
  for (int k = 0; k < 3; ++k) {
    const int i = (k + 1) % 3;
    const int j = (k + 2) % 3;
    const int bending = first_bending + 3 * k;
    for (const Product product :
         {Product{k, k, k, 0.5}, Product{3 + k, i, j}, Product{first_warping + k, k, q + 3},
          Product{bending, i, q + j}, Product{bending + 1, j, q + i},
          Product{bending + 2, i, q + i}, Product{bending + 2, j, q + j}}) {
      list[n++] = product;
    }
  }
  return list;
}
constexpr std::array<Product, 21> products = list_products();

/// The components that lie in the plane normal to axis k.
constexpr std::array<int, 3> in_plane(int k) { return {(k + 1) % 3, (k + 2) % 3, 3 + k}; }

// A component of the strain has eight terms, each a product of coordinates. The bits of a term's
// index are their axes. Those of a point's index are the axes along which it is on the low side.
constexpr unsigned growing_along(int k) { return 1U << static_cast<unsigned>(k); }
constexpr unsigned warping_across(int k) { return 7U ^ growing_along(k); }

/// From the eight terms to the values at the eight points, or back.
template <class Number>
PerPoint<Number> walsh_transform(PerPoint<Number> values) {
  for_each_index<3>([&](int k) {
    for_each_index<8>([&](unsigned i) {
      if ((i & growing_along(k)) != 0) return;
      const Number low = values[i | growing_along(k)];
      values[i | growing_along(k)] = values[i] - low;
      values[i] += low;
    });
  });
  return values;
}

/// The strain field, for a movement of the vectors.
template <class Number>
class Deformation {
 public:
  /// Equilibrium is found on the `current` vectors, which have not moved if the strain is small.
  Deformation(const BrickShape& shape, const Vectors<Number>& moved, const Vectors<Number>& current,
              bool finite)
      : shape_(shape), current_(current), finite_(finite ? 1 : 0) {
    for_each_index<products.size()>([&](int i) {
      const auto [measure, a, b, factor] = products[i];
      Number sum = dot(moved[a], current[b]);
      if (a < 3) sum += dot(shape.axes[a], moved[b]);
      const bool is_first = i == 0 || products[i - 1].measure != measure;
      measure_[measure] = is_first ? factor * sum : measure_[measure] + factor * sum;
    });
    const Tensor<Number> H =
        times_transposed(shape.dual_axes, Tensor<Number>{moved[0], moved[1], moved[2]});
    dilatation_ = finite ? log_volume_ratio(H) : H[0][0] + H[1][1] + H[2][2];

    // Bending follows the stretch of each axis, so that a brick that has been drawn out bends like
    // one that was made so.
    using std::sqrt;
    const Triple<Number> squares = array_of<3>(
        [&](int a) { return 1 + 2 * finite_ * shape.inverse_squares[a] * measure_[a]; });
    const Triple<Number> stretch = array_of<3>([&](int a) { return sqrt(squares[a]); });
    const Triple<Number> shortening = array_of<3>([&](int a) { return 1 / stretch[a]; });
    for_each_index<6>([&](int c) {
      const auto [a, b] = voigt_axes[c];
      scale_[c] = a == b ? squares[a] : stretch[a] * stretch[b];
      per_scale_[c] = shortening[a] * shortening[b];
    });
    for_each_index<3>([&](int k) {
      const Triple<Number> unscaled = array_of<3>(
          [&](int i) { return measure_[first_bending + 3 * k + i] * per_scale_[in_plane(k)[i]]; });
      for_each_index<6>(
          [&](int c) { bending_[k][c] = scale_[c] * dot(shape.bending[k][c], unscaled); });
    });
  }

  /// Of one component, scaled to their size at the Gauss points.
  [[nodiscard]] PerPoint<Number> terms(int c) const {
    PerPoint<Number> all{};
    all[0] = c == dilatation ? dilatation_ : measure_[c];
    if (c < 3) all[warping_across(c)] = shape_.warping * measure_[first_warping + c];
    if (c != dilatation) for_each_index<3>([&](int k) { all[growing_along(k)] = bending_[k][c]; });
    return all;
  }

  /// The forces on the vectors, from those on the terms.
  [[nodiscard]] Vectors<Number> forces(const PointComponents<Number>& on_terms) const {
    const std::array<Number, measures> on_measures = forces_on_measures(on_terms);
    const Tensor<Number> cofactors = cofactors_of<Number>({current_[0], current_[1], current_[2]});
    const Number pressure = on_terms[dilatation][0] / dot(current_[0], cofactors[0]);
    Vectors<Number> forces{};
    for_each_index<3>([&](int x) {
      for_each_index<3>([&](int a) { forces[a][x] = pressure * cofactors[a][x]; });
      for_each_index<products.size()>([&](int i) {
        const auto [measure, a, b, factor] = products[i];
        forces[a][x] += (a == b ? 2 : 1) * factor * on_measures[measure] * current_[b][x];
        if (a != b) forces[b][x] += factor * on_measures[measure] * current_[a][x];
      });
    });
    return forces;
  }

 private:
  [[nodiscard]] std::array<Number, measures> forces_on_measures(
      const PointComponents<Number>& on_terms) const {
    std::array<Number, measures> forces;
    // On the logarithm of each component's scale.
    auto on_scale = array_of<6>([&](int c) {
      return sum_over<3>([&](int k) { return on_terms[c][growing_along(k)] * bending_[k][c]; });
    });
    for_each_index<3>([&](int k) {
      forces[first_warping + k] = shape_.warping * on_terms[k][warping_across(k)];
      const auto scaled =
          array_of<6>([&](int c) { return on_terms[c][growing_along(k)] * scale_[c]; });
      for_each_index<3>([&](int i) {
        const int measure = first_bending + 3 * k + i;
        forces[measure] = per_scale_[in_plane(k)[i]] *
                          sum_over<6>([&](int c) { return shape_.bending[k][c][i] * scaled[c]; });
        on_scale[in_plane(k)[i]] -= forces[measure] * measure_[measure];
      });
    });
    for_each_index<3>([&](int a) {
      const Number on_stretch =
          2 * on_scale[a] + on_scale[3 + (a + 1) % 3] + on_scale[3 + (a + 2) % 3];
      forces[a] = on_terms[a][0] + finite_ * shape_.inverse_squares[a] * per_scale_[a] * on_stretch;
      forces[3 + a] = on_terms[3 + a][0];
    });
    return forces;
  }

  const BrickShape& shape_;
  const Vectors<Number>& current_;
  double finite_;
  std::array<Number, measures> measure_;
  Number dilatation_;
  std::array<Number, 6> scale_;  ///< Of each component: the product of its axes' stretches.
  std::array<Number, 6> per_scale_;
  Triple<std::array<Number, 6>> bending_;
};

class Brick final : public Element {
 public:
  Brick(std::span<const int> nodes, const CornerMatrix& X, SolidLawPtr law,
        const StressTensor& initial)
      : Element(dofs_of(nodes, {ux, uy, uz})),
        shape_(X, law->poisson()),
        law_(std::move(law)),
        initial_strain_(strain_under(*law_, initial)) {
    if (!(shape_.volume > 0)) throw InputError(inside_out);
    std::ranges::copy(nodes, nodes_.begin());
  }

  [[nodiscard]] std::size_t state_size() const override { return 8 * point_state_size(*law_); }
  [[nodiscard]] bool has_symmetric_tangent() const override {
    return law_->has_symmetric_tangent();
  }

  [[nodiscard]] bool evaluate(const ElementCall& call) const override {
    Evaluation found;
    if (!find_forces(call, found)) return false;
    if (!call.tangent_wanted) return true;
    if (call.kinematics == Kinematics::stress_stiffness) found.responses.tangent = {};
    simd::on_widest_vectors(
        [&](auto width) { differentiate<simd::Vector<double, width>>(call, found); });
    return true;
  }

  [[nodiscard]] ElementReading read(const double* state) const override {
    return mean_reading(*law_, state, 8);
  }
  [[nodiscard]] SofteningWork softening_work(const double* state) const override {
    if (law_->concrete() == nullptr) return {};
    const SolidDamage mean = mean_damage(*law_, state, 8);
    return {shape_.volume * mean.work, shape_.volume * mean.added_work,
            shape_.volume * mean.lagging_work};
  }

 private:
  /// What the tangent needs of the forces' evaluation. Stresses are not yet times a point's volume.
  struct Evaluation {
    Vectors<double> moved;
    Vectors<double> current;
    PointComponents<double> on_terms;
    PointResponses responses;
  };

  STANCHION_WITH_AVX2 bool find_forces(const ElementCall& call, Evaluation& found) const {
    const bool finite = call.kinematics == Kinematics::exact;
    for_each_index<3>([&](int x) {
      std::array<double, 8> sums{};
      for_each_index<8>([&](int n) {
        const double u = call.nodes[nodes_[n]].u[x];
#pragma omp simd
        for (int v = 0; v < 8; ++v) sums[v] += u * shape_.weights[n][v];
      });
      for_each_index<7>([&](int v) {
        found.moved[v][x] = sums[v];
        found.current[v][x] = (v < 3 ? shape_.axes[v][x] : 0) + (finite ? sums[v] : 0);
      });
    });
    const Deformation<double> deformation(shape_, found.moved, found.current, finite);
    const auto strain = array_of<7>([&](int c) { return walsh_transform(deformation.terms(c)); });
    if (!respond(*law_, strain,
                 {8, &shape_.dual_axes, &initial_strain_, finite, call.tangent_wanted,
                  call.committed, call.trial, 2, call.viscosity, call.extrapolation},
                 found.responses))
      return false;
    found.on_terms = array_of<7>([&](int c) { return walsh_transform(found.responses.stress[c]); });
    spread(deformation.forces(found.on_terms),
           [&](int dof, double force) { call.force[dof] = force; });
    return true;
  }

  /// From the vectors to the nodes.
  template <class Number, class Set>
  void spread(const Vectors<Number>& forces, Set set) const {
    const double volume = shape_.volume / 8;
    for (int n = 0; n < 8; ++n) {
      for_each_index<3>([&](int x) {
        set(3 * n + x,
            volume * sum_over<7>([&](int v) { return shape_.weights[n][v] * forces[v][x]; }));
      });
    }
  }

  /// Each lane takes the derivative by one displacement. That would fill the tangent by rows, so
  /// the law's tangent, which alone may be unsymmetric, is transposed.
  template <class V>
  void differentiate(const ElementCall& call, const Evaluation& found) const {
    using Dual = DualNumber<V>;
    constexpr int lanes = simd::lanes<V>;
    const double geometric = call.kinematics == Kinematics::first_order ? 0 : 1;
    for (int first = 0; first < 24; first += lanes) {
      Triple<V> along{};
      for_each_index<3>(
          [&](int x) { along[x] = simd::load<V>(&every_third[(first + 3 - x) % 3]); });
      Vectors<Dual> moved;
      Vectors<Dual> current;
      for_each_index<7>([&](int v) {
        V weights{};
        for_each_index<lanes>([&](int i) { weights[i] = shape_.weights[(first + i) / 3][v]; });
        for_each_index<3>([&](int x) {
          moved[v][x] = {found.moved[v][x], weights * along[x]};
          current[v][x] = {found.current[v][x], geometric * moved[v][x].rates};
        });
      });
      const Deformation<Dual> deformation(shape_, moved, current,
                                          call.kinematics == Kinematics::exact);
      const auto strain = array_of<7>([&](int c) {
        const PerPoint<Dual> terms = deformation.terms(c);
        return walsh_transform(array_of<8>([&](int term) { return terms[term].rates; }));
      });
      PointComponents<V> stress;
      for (int p = 0; p < 8; ++p) {
        for_each_index<7>([&](int a) {
          stress[a][p] =
              sum_over<7>([&](int b) { return found.responses.tangent[b][a][p] * strain[b][p]; });
        });
      }
      const Vectors<Dual> forces = deformation.forces(array_of<7>([&](int c) {
        const PerPoint<V> rates = walsh_transform(stress[c]);
        return array_of<8>([&](int term) { return Dual{found.on_terms[c][term], rates[term]}; });
      }));
      spread(array_of<7>(
                 [&](int v) { return array_of<3>([&](int x) { return forces[v][x].rates; }); }),
             [&](std::ptrdiff_t dof, const V& rates) {
               simd::store(call.tangent + 24 * dof + first, rates);
             });
    }
  }

  static constexpr std::array<double, 10> every_third = {1, 0, 0, 1, 0, 0, 1, 0, 0, 1};

  std::array<int, 8> nodes_{};
  BrickShape shape_;
  SolidLawPtr law_;
  Tensor<double> initial_strain_;
};

}  // namespace

std::unique_ptr<Element> make_brick(std::span<const int> nodes, std::span<const Xyz> positions,
                                    SolidLawPtr law, const StressTensor& initial) {
  return std::make_unique<Brick>(nodes, corner_matrix(nodes, positions), std::move(law), initial);
}

double brick_volume(std::span<const int> nodes, std::span<const Xyz> positions) {
  return BrickShape(corner_matrix(nodes, positions), 0).volume;
}

std::optional<std::array<double, 8>> shape_functions_at(const Xyz& point,
                                                        std::span<const int> nodes,
                                                        std::span<const Xyz> positions) {
  constexpr double slack = 1e-6;
  const CornerMatrix X = corner_matrix(nodes, positions).colwise() - vector_of(point);
  const double margin = slack * X.cwiseAbs().maxCoeff();
  if (X.rowwise().minCoeff().maxCoeff() > margin || X.rowwise().maxCoeff().minCoeff() < -margin)
    return std::nullopt;
  Vector3 at = Vector3::Zero();
  for (int i = 0; i < 12; ++i) {
    const Trilinear map(at);
    at -= (X * map.dN).inverse() * (X * map.N);
  }
  std::array<double, 8> values{};
  const Eigen::Vector<double, 8> N = Trilinear(at).N;
  Eigen::Vector<double, 8>::Map(values.data()) = N;
  const bool inside = at.cwiseAbs().maxCoeff() <= 1 + slack && (X * N).norm() <= margin;
  return inside ? std::optional(values) : std::nullopt;
}

}  // namespace stanchion::inline elements_solid
