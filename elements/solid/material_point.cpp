#include "elements/solid/material_point.hpp"

#include <algorithm>
#include <cassert>

#include "elements/solid/eigensystem.hpp"

namespace stanchion::inline elements_solid {
namespace {

/// A batch's state holds each of these for all its points, and then the law's state of each point.
/// It starts with a 3 x 3 matrix Z for the isochoric plastic deformation: the inverse of Fp is
/// I + Z, and a small plastic strain is -Z.
enum Slot : std::size_t { plastic_volume_slot = 9, mises_slot, law_slots };

/// The points of one vector.
template <class V>
class PointLanes {
 public:
  /// `kept` and `next` are the slots before the law's, for a whole batch.
  PointLanes(const PointCall& call, std::size_t first, const double* kept, double* next)
      : call_(call), first_(first), kept_(kept + first), next_(next + first) {}

  bool respond(const SolidLaw& law, const PointComponents<double>& strain, PointResponses& out) {
    find_trial_strain(strain);
    if (!update_law(law)) return false;
    update_plastic_deformation();
    set_stress(out);
    if (call_.tangent_wanted) set_tangent(out);
    return true;
  }

 private:
  static constexpr std::size_t lanes = simd::lanes<V>;

  [[nodiscard]] V kept(std::size_t slot) const {
    return simd::load<V>(kept_ + slot * points_in_batch);
  }
  void keep(std::size_t slot, const V& value) {
    simd::store(next_ + slot * points_in_batch, value);
  }
  [[nodiscard]] Tensor<V> plastic_deformation() const {
    return tensor_of([&](int i, int j) { return kept(3 * i + j); });
  }

  void find_trial_strain(const PointComponents<double>& strain) {
    const Tensor<V> E = tensor_of([&](int i, int j) {
      return (i == j ? 1 : 0.5) * simd::load<V>(&strain[i == j ? i : 6 - i - j][first_]);
    });
    const Tensor<V> Z = plastic_deformation();
    const Tensor<V> Zt = transposed(Z);
    const double finite = call_.finite ? 1 : 0;
    const Tensor<double>& dual = *call_.dual_axes;
    const Tensor<double>& initial = *call_.initial_strain;
    Gt_ = tensor_of([&](int i, int j) { return dual[j][i] + finite * dot(dual[j], Zt[i]); });
    const Tensor<V> half = times_transposed(Gt_, E);
    principal_ = eigensystem_of(tensor_of([&](int a, int b) {
      const int i = std::min(a, b);
      const int j = std::max(a, b);
      return dot(half[i], Gt_[j]) + 0.5 * (Z[i][j] + Z[j][i] + finite * dot(Zt[i], Zt[j])) +
             initial[i][j];
    }));

    elastic_ = principal_.values;
    rate_.fill(simd::all<V>(1));
    if (call_.finite) {
      for_each_index<3>([&](int a) {
        const V twice = 2 * principal_.values[a];
        rate_[a] = 1 / (1 + twice);
        elastic_[a] = twice > -1 ? 0.5 * simd::log1p(twice) : simd::all<V>(NAN);
      });
    }
    const V volume = simd::load<V>(&strain[dilatation][first_]) - kept(plastic_volume_slot) +
                     (initial[0][0] + initial[1][1] + initial[2][2]);
    const V shift = volume * (1.0 / 3) - mean_of(elastic_);
    for (V& e : elastic_) e += shift;
  }

  /// The law takes one point at a time.
  bool update_law(const SolidLaw& law) {
    if (!std::isfinite(simd::sum_of(mean_of(elastic_)))) return false;
    Triple<V> width{};
    if (law.concrete() != nullptr) {
      width = array_of<3>([&](int a) {
        const Triple<V> across = mapped(*call_.dual_axes, principal_.axes[a]);
        return call_.edges / simd::sqrt(dot(across, across));
      });
    }
    const std::size_t size = law.state_size();
    std::array<SolidPoint, lanes> points;
    for_each_index<lanes>([&](int i) {
      const std::size_t offset = law_slots * call_.count + (first_ + i) * size;
      SolidPoint& point = points[i];
      point.elastic_strain = {elastic_[0][i], elastic_[1][i], elastic_[2][i]};
      point.committed = call_.committed + offset;
      point.trial = call_.trial + offset;
      point.width = {width[0][i], width[1][i], width[2][i]};
      point.viscosity = call_.viscosity;
      point.extrapolation = call_.extrapolation;
    });
    for (SolidPoint& point : std::span(points).first(std::min(lanes, call_.count - first_))) {
      if (!law.update(point)) return false;
    }
    const auto gathered = [&](auto of) {
      V values{};
      for_each_index<lanes>([&](int i) { values[i] = of(points[i]); });
      return values;
    };
    for_each_index<3>([&](int a) {
      plastic_[a] = elastic_[a] - gathered([=](auto& point) { return point.elastic_strain[a]; });
      stress_[a] = gathered([=](auto& point) { return point.stress[a]; });
    });
    if (call_.tangent_wanted) {
      moduli_ = tensor_of(
          [&](int a, int b) { return gathered([=](auto& point) { return point.tangent[a][b]; }); });
    }
    return true;
  }

  void update_plastic_deformation() {
    Tensor<V> Z = plastic_deformation();
    if (simd::sum_of(dot(plastic_, plastic_)) > 0) {
      Triple<V> inverse_flow = deviator_of(plastic_);
      for_each_index<3>([&](int a) {
        inverse_flow[a] = call_.finite ? simd::expm1<V>(-inverse_flow[a]) : -inverse_flow[a];
      });
      const Tensor<V>& n = principal_.axes;
      const Tensor<V> step = tensor_of([&](int i, int j) {
        return sum_over<3>([&](int a) { return inverse_flow[a] * (n[a][i] * n[a][j]); });
      });
      const double finite = call_.finite ? 1 : 0;
      Z = tensor_of(
          [&](int i, int j) { return Z[i][j] + step[i][j] + finite * dot(Z[i], step[j]); });
    }
    for_each_index<9>([&](int slot) { keep(slot, Z[slot / 3][slot % 3]); });
    keep(plastic_volume_slot, kept(plastic_volume_slot) + 3 * mean_of(plastic_));
  }

  void set_stress(PointResponses& out) {
    const Triple<V> deviator = deviator_of(stress_);
    keep(mises_slot, simd::sqrt(1.5 * dot(deviator, deviator)));
    conjugate_ = array_of<3>([&](int a) { return deviator[a] * rate_[a]; });
    m_ = times_transposed(principal_.axes, transposed(Gt_));
    for_each_index<6>(
        [&](int c) { simd::store(&out.stress[c][first_], dot(normal_projection(c), conjugate_)); });
    simd::store(&out.stress[dilatation][first_], mean_of(stress_));
  }

  /// What a component of the strain adds to one on the principal axes.
  [[nodiscard]] V projection(int from, int to) const {
    const auto [a, b] = voigt_axes[to];
    const auto [i, j] = voigt_axes[from];
    return a == b ? m_[a][i] * m_[a][j] : m_[a][i] * m_[b][j] + m_[a][j] * m_[b][i];
  }
  [[nodiscard]] Triple<V> normal_projection(int from) const {
    return array_of<3>([&](int to) { return projection(from, to); });
  }

  void set_tangent(PointResponses& out) const {
    const Triple<V> of_rows = array_of<3>([&](int a) { return mean_of(moduli_[a]); });
    const Triple<V> of_columns =
        array_of<3>([&](int b) { return mean_of(transposed(moduli_)[b]); });
    const V bulk = mean_of(of_rows);
    const double finite = call_.finite ? 1 : 0;
    const Tensor<V> normal = tensor_of([&](int a, int b) {
      const V own = rate_[a] * rate_[b] * (moduli_[a][b] - of_rows[a] - of_columns[b] + bulk);
      return a == b ? own - 2 * finite * rate_[a] * conjugate_[a] : own;
    });
    const Triple<V> shear = array_of<3>([&](int k) {
      const auto [a, b] = voigt_axes[3 + k];
      const V apart = principal_.values[a] - principal_.values[b];
      return 0.5 * (simd::abs(apart) > 1e-9 ? (conjugate_[a] - conjugate_[b]) / apart
                                            : normal[a][a] - normal[a][b]);
    });
    const Triple<V> with_volume =
        array_of<3>([&](int a) { return rate_[a] * (of_rows[a] - bulk); });
    const Triple<V> of_pressure =
        array_of<3>([&](int a) { return rate_[a] * (of_columns[a] - bulk); });

    const auto normals = array_of<6>([&](int c) { return normal_projection(c); });
    const auto shears = array_of<6>(
        [&](int c) { return array_of<3>([&](int k) { return projection(c, 3 + k); }); });
    for (int b = 0; b < 6; ++b) {
      const Triple<V> on_normals = mapped(normal, normals[b]);
      const Triple<V> on_shears = array_of<3>([&](int k) { return shear[k] * shears[b][k]; });
      for_each_index<6>([&](int a) {
        simd::store(&out.tangent[a][b][first_],
                    dot(normals[a], on_normals) + dot(shears[a], on_shears));
      });
      simd::store(&out.tangent[b][dilatation][first_], dot(normals[b], with_volume));
      simd::store(&out.tangent[dilatation][b][first_], dot(normals[b], of_pressure));
    }
    simd::store(&out.tangent[dilatation][dilatation][first_], bulk);
  }

  const PointCall& call_;
  std::size_t first_;
  const double* kept_;
  double* next_;

  Tensor<V> Gt_;              ///< The elastic Green's strain is G^T E G, and a constant.
  Eigensystem<V> principal_;  ///< Of that strain.
  Tensor<V> m_;               ///< Its axes, times G^T.
  // Principal values:
  Triple<V> elastic_;    ///< The law's trial strain.
  Triple<V> rate_;       ///< Of that with Green's: 1 / stretch^2.
  Triple<V> plastic_;    ///< What the law took off it.
  Triple<V> stress_;     ///< The law's.
  Triple<V> conjugate_;  ///< The deviator that works on Green's strain.
  Tensor<V> moduli_{};   ///< The law's tangent.
};

/// Calls visit(von Mises' stress, the law's state) for each point.
template <class Visit>
void for_each_point(const SolidLaw& law, const double* state, std::size_t points, Visit visit) {
  const std::size_t size = law.state_size();
  for (std::size_t first = 0; first < points; first += points_in_batch) {
    const std::size_t count = std::min(points_in_batch, points - first);
    for (std::size_t p = 0; p < count; ++p)
      visit(state[mises_slot * count + p], state + law_slots * count + p * size);
    state += count * (law_slots + size);
  }
}

}  // namespace

std::size_t point_state_size(const SolidLaw& law) { return law_slots + law.state_size(); }

bool respond(const SolidLaw& law, const PointComponents<double>& strain, const PointCall& call,
             PointResponses& responses) {
  assert(call.dual_axes != nullptr && call.initial_strain != nullptr);
  const auto respond_with = [&](const double* kept, double* next) {
    return simd::on_widest_vectors([&](auto width) {
      using V = simd::Vector<double, width>;
      for (std::size_t first = 0; first < call.count; first += simd::lanes<V>) {
        if (!PointLanes<V>(call, first, kept, next).respond(law, strain, responses)) return false;
      }
      return true;
    });
  };
  if (call.count == points_in_batch) return respond_with(call.committed, call.trial);
  std::array<double, law_slots * points_in_batch> padded{};
  for (std::size_t slot = 0; slot < law_slots; ++slot)
    std::copy_n(call.committed + slot * call.count, call.count, &padded[slot * points_in_batch]);
  if (!respond_with(padded.data(), padded.data())) return false;
  for (std::size_t slot = 0; slot < law_slots; ++slot)
    std::copy_n(&padded[slot * points_in_batch], call.count, call.trial + slot * call.count);
  return true;
}

ElementReading mean_reading(const SolidLaw& law, const double* state, std::size_t points) {
  const double weight = 1 / static_cast<double>(points);
  ElementReading mean;
  for_each_point(law, state, points, [&](double mises, const double* own) {
    mean.stress += weight * mises;
    mean.yielded += own[0] > 0 ? weight : 0;
    mean.plastic_strain += weight * own[0];
    mean.crack_opening += weight * law.damage(own).crack_opening;
  });
  return mean;
}

SolidDamage mean_damage(const SolidLaw& law, const double* state, std::size_t points) {
  const double weight = 1 / static_cast<double>(points);
  SolidDamage mean;
  for_each_point(law, state, points, [&](double /*mises*/, const double* own_state) {
    const SolidDamage own = law.damage(own_state);
    mean.crack_opening += weight * own.crack_opening;
    mean.work += weight * own.work;
    mean.added_work += weight * own.added_work;
    mean.lagging_work += weight * own.lagging_work;
  });
  return mean;
}

Tensor<double> strain_under(const SolidLaw& law, const StressTensor& stress) {
  const double nu = law.poisson();
  const double trace = stress[0][0] + stress[1][1] + stress[2][2];
  return tensor_of([&](int i, int j) {
    return ((1 + nu) * stress[i][j] - (i == j ? nu * trace : 0)) / law.modulus();
  });
}

}  // namespace stanchion::inline elements_solid
