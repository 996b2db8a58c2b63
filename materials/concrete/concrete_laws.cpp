#include "materials/concrete/concrete_laws.hpp"

#include <algorithm>

namespace stanchion::inline materials {
namespace {

struct TensionCurve {
  double Ec = 0;
  double cracking = 0;  ///< Strain.

  [[nodiscard]] Response at(double strain) const {
    const double softened = simd::max(Ec * (1.0 / 9) * (10 * cracking - strain), 0);
    const double slope = softened > 0 ? -Ec * (1.0 / 9) : 0;
    return {simd::min(Ec * strain, softened), strain <= cracking && cracking > 0 ? Ec : slope};
  }
};

TensionCurve tension_of(const Concrete& concrete) {
  const double Ec = concrete.curve->landmarks().modulus;
  return {Ec, concrete.ft / Ec};
}

STANCHION_VECTORISED void replace_tension(const FibreBatch& fibres, TensionCurve tension) {
  const double* strain = fibres.strain.data();
  double* stress = fibres.stress.data();
  double* tangent = fibres.tangent.data();
#pragma omp simd
  for (std::size_t i = 0; i < fibres.strain.size(); ++i) {
    const double compressed = stress[i];
    const double slope = tangent[i];
    const double stretched = tension.at(strain[i]).stress;
    const double stretched_slope = tension.at(strain[i]).tangent;
    stress[i] = strain[i] > 0 ? stretched : compressed;
    tangent[i] = strain[i] > 0 ? stretched_slope : slope;
  }
}

class RetracingConcrete final : public UniaxialLaw {
 public:
  explicit RetracingConcrete(const Concrete& concrete)
      : UniaxialLaw(concrete.curve), tension_(tension_of(concrete)) {}

  [[nodiscard]] std::size_t state_size() const override { return 0; }
  void update(const FibreBatch& fibres) const override {
    backbone().evaluate(fibres.strain, fibres.stress, fibres.tangent);
    replace_tension(fibres, tension_);
  }

 private:
  TensionCurve tension_;
};

/// A batch's state is a list for each of these. Here, as in the equations, compression is positive.
template <class Number>
struct CyclicState {
  CyclicState(Number* state, std::size_t fibres)
      : reversal_strain(state),
        reversal_stress(state + fibres),
        widest_crack(state + 2 * fibres),
        last_strain(state + 3 * fibres),
        last_stress(state + 4 * fibres) {}

  Number* reversal_strain;  ///< Where unloading left the envelope.
  Number* reversal_stress;
  Number* widest_crack;  ///< The largest stretch beyond the plastic strain.
  Number* last_strain;   ///< Only if unloading is curved.
  Number* last_stress;
};

struct CyclicRules {
  TensionCurve tension;
  double peak_strain = 0;

  /// Eq. 10.101.
  [[nodiscard]] double plastic_strain(double strain, double stress) const {
    const double a = simd::max(peak_strain / (peak_strain + strain), 0.09 / peak_strain * strain) *
                     std::sqrt(strain * peak_strain);
    return strain -
           simd::max(stress, 0) * (strain + a) / simd::max(stress + tension.Ec * a, 1e-300);
  }

  /// Eqs. 10.99, 10.100 and 10.102, with Eun kept above the secant, as Eq. 10.100 needs.
  [[nodiscard]] Response unloading(Point un, double plastic, double strain) const {
    const double span = un.x - plastic;
    const double Eun = std::min(1.0, std::sqrt(peak_strain / un.x)) * tension.Ec;
    const double lambda = 1 / (1 - std::min(un.y / span / Eun, 0.95));
    const double x = (un.x - strain) / span;
    const double x_lambda = std::pow(x, lambda);
    const double denominator = lambda - 1 + x_lambda;
    return {un.y * (1 - lambda * x / denominator),
            un.y / span * lambda * (lambda - 1) * (1 - x_lambda) / (denominator * denominator)};
  }
};

/// Takes the fibres that are inside the envelope off it. They lie on the line from the plastic
/// strain to the reversal (Eq. 10.103), or else on the virgin curve in tension, weakened by
/// Eq. 10.105. A crack closes and reopens on the secant.
STANCHION_VECTORISED void unload_straight(const FibreBatch& fibres, CyclicRules rules) {
  const std::size_t n = fibres.strain.size();
  const CyclicState old(fibres.committed, n);
  const CyclicState now(fibres.trial, n);
  const double* strain = fibres.strain.data();
  double* stress = fibres.stress.data();
  double* tangent = fibres.tangent.data();
  const double per_peak = 1 / rules.peak_strain;
#pragma omp simd
  for (std::size_t i = 0; i < n; ++i) {
    const double shortening = -strain[i];
    const double un_strain = old.reversal_strain[i];
    const double un_stress = old.reversal_stress[i];
    const double plastic = rules.plastic_strain(un_strain, un_stress);
    const double stretch = plastic - shortening;
    const double before = old.widest_crack[i];
    const double widest = simd::max(stretch, before);
    const double weakening = simd::max(0, 1 - plastic * per_peak);
    const double opened = weakening * rules.tension.at(widest).stress;
    const double secant = (stretch < 0 ? un_stress : opened) /
                          simd::max(stretch < 0 ? un_strain - plastic : widest, 1e-300);
    const double opening = weakening * rules.tension.at(widest).tangent;
    const double inside_slope = stretch >= before ? opening : secant;
    const double envelope = stress[i];
    const double envelope_slope = tangent[i];
    stress[i] = shortening >= un_strain ? envelope : secant * stretch;
    tangent[i] = shortening >= un_strain ? envelope_slope : inside_slope;
    now.reversal_strain[i] = simd::max(shortening, un_strain);
    now.reversal_stress[i] = shortening >= un_strain ? -envelope : un_stress;
    now.widest_crack[i] = widest;
  }
}

class CyclicConcrete final : public UniaxialLaw {
 public:
  CyclicConcrete(const Concrete& concrete, bool curved)
      : UniaxialLaw(concrete.curve),
        rules_{tension_of(concrete), concrete.curve->landmarks().strain},
        curved_(curved) {}

  [[nodiscard]] std::size_t state_size() const override { return curved_ ? 5 : 3; }

  void update(const FibreBatch& fibres) const override {
    backbone().evaluate(fibres.strain, fibres.stress, fibres.tangent);
    unload_straight(fibres, rules_);
    if (curved_) bend_unloading(fibres);
  }

 private:
  /// Unloading follows Mander's curve, and reloading a line from where it turned.
  void bend_unloading(const FibreBatch& fibres) const {
    const CyclicState old(fibres.committed, fibres.strain.size());
    const CyclicState now(fibres.trial, fibres.strain.size());
    for (std::size_t i = 0; i < fibres.strain.size(); ++i) {
      const double strain = -fibres.strain[i];
      const Point un{old.reversal_strain[i], old.reversal_stress[i]};
      const Point last{old.last_strain[i], old.last_stress[i]};
      const double plastic = rules_.plastic_strain(un.x, un.y);
      if (strain < un.x && strain > plastic && last.x > plastic) {
        const Response response = from_last(un, plastic, last, strain);
        fibres.stress[i] = -response.stress;
        fibres.tangent[i] = response.tangent;
      }
      now.last_strain[i] = strain;
      now.last_stress[i] = -fibres.stress[i];
    }
  }

  [[nodiscard]] Response from_last(Point un, double plastic, Point last, double strain) const {
    if (strain >= last.x) {
      const double slope = (un.y - last.y) / (un.x - last.x);  // Eq. 10.103
      return {last.y + slope * (strain - last.x), slope};
    }
    // Unloading from part way up a reloading line follows the same curve, scaled down.
    const double full = rules_.unloading(un, plastic, last.x).stress;
    const double scale = full > 0 ? last.y / full : 0;
    const Response curve = rules_.unloading(un, plastic, strain);
    return {scale * curve.stress, scale * curve.tangent};
  }

  CyclicRules rules_;
  bool curved_;
};

}  // namespace

LawPtr make_concrete_law(const Concrete& concrete, ConcreteRule rule) {
  if (rule == ConcreteRule::retrace) return std::make_shared<RetracingConcrete>(concrete);
  return std::make_shared<CyclicConcrete>(concrete, rule == ConcreteRule::curved);
}

}  // namespace stanchion::inline materials
