#include "materials/metal/metal_laws.hpp"

#include <algorithm>

namespace stanchion::inline materials {
namespace {

class RetracingMetal final : public UniaxialLaw {
 public:
  using UniaxialLaw::UniaxialLaw;

  [[nodiscard]] std::size_t state_size() const override { return 0; }
  void update(const FibreBatch& fibres) const override {
    backbone().evaluate(fibres.strain, fibres.stress, fibres.tangent);
  }
};

/// A batch's state is four lists, so that its loops read and write whole vectors.
template <class Number>
struct PlasticState {
  static constexpr std::size_t size = 4;

  PlasticState(Number* state, std::size_t fibres)
      : plastic_strain(state),
        accumulated(state + fibres),
        back_stress(state + 2 * fibres),
        kinematic(state + 3 * fibres) {}

  Number* plastic_strain;
  Number* accumulated;  ///< Plastic strain, summed without its sign.
  Number* back_stress;
  Number* kinematic;  ///< The kinematic part of the hardening so far.
};

// In one dimension the return mapping needs no iteration, whatever the hardening curve. The
// backbone gives the stress of a virgin fibre strained to (accumulated + trial stress / E).

STANCHION_VECTORISED void find_virgin_strains(const FibreBatch& fibres, double E) {
  const PlasticState old(fibres.committed, fibres.strain.size());
  const double* strain = fibres.strain.data();
  double* virgin = fibres.stress.data();
  const double compliance = 1 / E;
#pragma omp simd
  for (std::size_t i = 0; i < fibres.strain.size(); ++i) {
    const double relative = E * (strain[i] - old.plastic_strain[i]) - old.back_stress[i];
    virgin[i] = old.accumulated[i] + (std::abs(relative) + old.kinematic[i]) * compliance;
  }
}

STANCHION_VECTORISED void return_to_backbone(const FibreBatch& fibres, double E,
                                             double isotropic_limit) {
  const PlasticState old(fibres.committed, fibres.strain.size());
  const PlasticState now(fibres.trial, fibres.strain.size());
  const double* strain = fibres.strain.data();
  double* stress = fibres.stress.data();
  double* tangent = fibres.tangent.data();
  const double compliance = 1 / E;
#pragma omp simd
  for (std::size_t i = 0; i < fibres.strain.size(); ++i) {
    const double elastic = E * (strain[i] - old.plastic_strain[i]);
    const double relative = elastic - old.back_stress[i];
    const double sign = relative < 0 ? -1 : 1;
    const double flow_stress = stress[i];
    const double overstress = simd::max(std::abs(relative) + old.kinematic[i] - flow_stress, 0);
    const double before = old.kinematic[i];
    const double kinematic = overstress > 0 ? simd::max(flow_stress - isotropic_limit, 0) : before;
    now.plastic_strain[i] = old.plastic_strain[i] + sign * overstress * compliance;
    now.accumulated[i] = old.accumulated[i] + overstress * compliance;
    now.back_stress[i] = old.back_stress[i] + sign * (kinematic - before);
    now.kinematic[i] = kinematic;
    stress[i] = elastic - sign * overstress;
    const double slope = tangent[i];
    tangent[i] = overstress > 0 ? slope : E;
  }
}

/// Most fibres of a frame never yield, and their histories stay zero. False if that is not so of
/// all of these, up to a strain of `linear_end`.
STANCHION_VECTORISED bool stays_virgin(const FibreBatch& fibres, double E, double linear_end) {
  const std::size_t n = fibres.strain.size();
  const double* before = PlasticState(fibres.committed, n).accumulated;
  const double* tried = PlasticState(fibres.trial, n).accumulated;
  const double* strain = fibres.strain.data();
  double* stress = fibres.stress.data();
  double* tangent = fibres.tangent.data();
  double beyond = 0;
#pragma omp simd reduction(+ : beyond)
  for (std::size_t i = 0; i < n; ++i) {
    beyond += before[i] + std::abs(tried[i]) + simd::max(std::abs(strain[i]) - linear_end, 0);
    stress[i] = E * strain[i];
    tangent[i] = E;
  }
  return beyond == 0;
}

/// Just short of the yield strain, or zero if the curve is rounded.
double linear_end_of(const Backbone& curve) {
  const Backbone::Landmarks& marks = curve.landmarks();
  const double strain = (1 - 1e-9) * marks.strength / marks.modulus;
  return curve.at(strain).stress > (1 - 1e-12) * marks.modulus * strain ? strain : 0;
}

class PlasticMetal final : public UniaxialLaw {
 public:
  /// Hardening is isotropic up to a stress of `isotropic_limit`, and kinematic after that.
  PlasticMetal(BackbonePtr backbone, double isotropic_limit)
      : UniaxialLaw(std::move(backbone)), isotropic_limit_(isotropic_limit) {}

  [[nodiscard]] std::size_t state_size() const override { return PlasticState<double>::size; }
  [[nodiscard]] double linear_strain() const override { return linear_end_; }
  void update(const FibreBatch& fibres) const override {
    const double E = backbone().landmarks().modulus;
    if (linear_end_ > 0 && stays_virgin(fibres, E, linear_end_)) return;
    find_virgin_strains(fibres, E);
    backbone().evaluate(fibres.stress, fibres.stress, fibres.tangent);
    return_to_backbone(fibres, E, isotropic_limit_);
  }

 private:
  double isotropic_limit_;
  double linear_end_ = linear_end_of(backbone());
};

/// Unloads elastically to zero stress, then curves towards the furthest point reached on the
/// other side, or at first towards 0.9 of the yield strain.
class PeakOrientedMetal final : public UniaxialLaw {
 public:
  explicit PeakOrientedMetal(BackbonePtr curve) : UniaxialLaw(std::move(curve)) {
    const Backbone::Landmarks& marks = backbone().landmarks();
    first_target_.x = 0.9 * marks.strength / marks.modulus;
    first_target_.y = backbone().at(first_target_.x).stress;
  }

  [[nodiscard]] std::size_t state_size() const override { return doubles_in<State>; }

  void update(const FibreBatch& fibres) const override {
    backbone().evaluate(fibres.strain, fibres.stress, fibres.tangent);
    for (std::size_t i = 0; i < fibres.strain.size(); ++i) {
      State& state = fibres.trial_as<State>()[i] = fibres.committed_as<State>()[i];
      const Response response =
          advance(state, fibres.strain[i], {fibres.stress[i], fibres.tangent[i]});
      fibres.stress[i] = response.stress;
      fibres.tangent[i] = response.tangent;
    }
  }

 private:
  /// Tension or compression, with its own direction counted as positive.
  struct Side {
    Point furthest;
    double origin;  ///< The strain at which the stress last passed zero towards this side.
  };
  struct State {
    Point last;
    Side tension;
    Side compression;
  };

  Response advance(State& state, double strain, Response envelope) const {
    const double E = backbone().landmarks().modulus;
    const double elastic = state.last.y + E * (strain - state.last.x);
    const double sign = elastic < 0 ? -1 : 1;
    Side& side = elastic < 0 ? state.compression : state.tension;
    if (sign * state.last.y <= 0) side.origin = sign * (state.last.x - state.last.y / E);

    const bool virgin = state.tension.furthest.x == 0 && state.compression.furthest.x == 0 &&
                        sign * state.last.y >= 0 && side.origin == 0;
    const Point target = side.furthest.x > first_target_.x ? side.furthest : first_target_;
    const bool on_envelope = sign * strain >= target.x || virgin;
    const Response bound = on_envelope ? Response{sign * envelope.stress, envelope.tangent}
                                       : reloading(sign * strain, side.origin, target);
    const Response response = bound.stress <= sign * elastic
                                  ? Response{sign * bound.stress, bound.tangent}
                                  : Response{elastic, E};
    if (sign * strain >= target.x) side.furthest = {sign * strain, sign * envelope.stress};
    state.last = {strain, response.stress};
    return response;
  }

  /// Eqs. 10.108-10.110, measured from the point of zero stress, which makes them continuous
  /// there. eta is scaled to end at exactly 1, and the stress is kept from passing the target's.
  [[nodiscard]] Response reloading(double strain, double origin, Point target) const {
    const double E = backbone().landmarks().modulus;
    const double span = target.x - origin;
    const double Ek = target.y / span;
    const double c = span >= 0.04 ? 0.05 : 0.08;
    const double x = (strain - origin) / span;
    const double eta = 1 + c / (1 + c) - c / (x + c);
    const double eta_slope = c / ((x + c) * (x + c));
    const double stress = (E - eta * (E - Ek)) * (strain - origin);
    if (stress > target.y) return {target.y, 0};
    return {stress, E - (eta + x * eta_slope) * (E - Ek)};
  }

  Point first_target_;
};

}  // namespace

LawPtr make_metal_law(BackbonePtr backbone, MetalRule rule) {
  if (rule == MetalRule::retrace) return std::make_shared<RetracingMetal>(std::move(backbone));
  if (rule == MetalRule::peak_oriented) {
    return std::make_shared<PeakOrientedMetal>(std::move(backbone));
  }
  const double limit = rule == MetalRule::kinematic ? backbone->landmarks().strength : HUGE_VAL;
  return std::make_shared<PlasticMetal>(std::move(backbone), limit);
}

}  // namespace stanchion::inline materials
