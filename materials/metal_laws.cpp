#include "materials/metal_laws.hpp"

#include <algorithm>

namespace stanchion {
namespace {

class RetracingMetal final : public UniaxialLaw {
 public:
  using UniaxialLaw::UniaxialLaw;

  [[nodiscard]] std::size_t state_size() const override { return 0; }
  void update(const FibreBatch& fibres) const override {
    backbone().evaluate(fibres.strain, fibres.stress, fibres.tangent);
  }
};

struct PlasticState {
  double plastic_strain;
  double accumulated;  ///< Plastic strain, summed without its sign.
  double back_stress;
  double moved;  ///< The hardening so far that moved the elastic range instead of widening it.
};

// Plasticity with any hardening curve needs no iteration in one dimension. A fibre is matched to a
// virgin one strained to (accumulated + trial stress / E), whose stress the backbone gives.

STANCHION_VECTORISED void find_virgin_strains(const FibreBatch& fibres, double E) {
  const auto* old = fibres.committed_as<PlasticState>();
  const double* strain = fibres.strain.data();
  double* virgin = fibres.stress.data();
  const double compliance = 1 / E;
#pragma omp simd
  for (std::size_t i = 0; i < fibres.strain.size(); ++i) {
    const double relative = E * (strain[i] - old[i].plastic_strain) - old[i].back_stress;
    virgin[i] = old[i].accumulated + (std::abs(relative) + old[i].moved) * compliance;
  }
}

STANCHION_VECTORISED void return_to_backbone(const FibreBatch& fibres, double E, double widest) {
  const auto* old = fibres.committed_as<PlasticState>();
  auto* now = fibres.trial_as<PlasticState>();
  const double* strain = fibres.strain.data();
  double* stress = fibres.stress.data();
  double* tangent = fibres.tangent.data();
  const double compliance = 1 / E;
#pragma omp simd
  for (std::size_t i = 0; i < fibres.strain.size(); ++i) {
    const double elastic = E * (strain[i] - old[i].plastic_strain);
    const double relative = elastic - old[i].back_stress;
    const double sign = relative < 0 ? -1 : 1;
    const double flow = stress[i];
    const double excess = simd::max(std::abs(relative) + old[i].moved - flow, 0);
    const double moved = excess > 0 ? simd::max(flow - widest, 0) : old[i].moved;
    now[i].plastic_strain = old[i].plastic_strain + sign * excess * compliance;
    now[i].accumulated = old[i].accumulated + excess * compliance;
    now[i].back_stress = old[i].back_stress + sign * (moved - old[i].moved);
    now[i].moved = moved;
    stress[i] = elastic - sign * excess;
    const double slope = tangent[i];
    tangent[i] = excess > 0 ? slope : E;
  }
}

class PlasticMetal final : public UniaxialLaw {
 public:
  /// Hardening widens the elastic range up to a stress of `widest`, and moves it after that.
  PlasticMetal(BackbonePtr backbone, double widest)
      : UniaxialLaw(std::move(backbone)), widest_(widest) {}

  [[nodiscard]] std::size_t state_size() const override { return doubles_in<PlasticState>; }
  void update(const FibreBatch& fibres) const override {
    const double E = backbone().landmarks().modulus;
    find_virgin_strains(fibres, E);
    backbone().evaluate(fibres.stress, fibres.stress, fibres.tangent);
    return_to_backbone(fibres, E, widest_);
  }

 private:
  double widest_;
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
  const double widest = rule == MetalRule::kinematic ? backbone->landmarks().strength : HUGE_VAL;
  return std::make_shared<PlasticMetal>(std::move(backbone), widest);
}

}  // namespace stanchion
