// Backward-Euler return mapping on the effective stress, which damage then scales down. The flow
// shrinks the deviator without rotating it, so the return has one unknown: the reduction,
// 1 - q / q_trial. Automatic differentiation gives the consistent tangent.

#include "materials/concrete/plastic_damage.hpp"

#include <algorithm>
#include <cassert>
#include <numbers>

#include "core/dual.hpp"
#include "materials/uniaxial_law.hpp"

namespace stanchion::inline materials {
namespace {

/// A number, with its derivatives by the three strains and by the reduction.
using Dual = DualNumber<simd::Vector<double, 32>>;
using Duals = std::array<Dual, 3>;

Dual variable(double value, int which) {
  Dual x{value};
  x.rates[which] = 1;
  return x;
}

Dual macaulay(const Dual& x) { return x.value > 0 ? x : Dual{}; }

/// min(x, 0), with its corner rounded over a width. Newton's method would chatter at a sharp one.
Dual smooth_min0(const Dual& x, double width) {
  if (x.value >= 0) return {};
  return x.value > -width ? -x * x / (2 * width) : x + width / 2;
}

/// The greater of two, of which a is it. The corner is rounded, and yet exact where they are equal.
Dual smooth_max(const Dual& a, const Dual& b, const Dual& width) {
  const Dual x = (a - b) / (2 * width);
  return x.value > 1 ? a : (a + b) / 2 + width * x * x * (2 - x);
}

/// A StrengthCurve, with its effective stress split into a part that only rises and one that falls.
class HardeningCurve {
 public:
  explicit HardeningCurve(const StrengthCurve& curve) : gauge_(curve.gauge) {
    assert(!curve.knots.empty());
    double highest = 0;
    for (const auto& [strain, stress, damage] : curve.knots) {
      if (stress >= strength_) peak_strain_ = strain;
      strength_ = std::max(strength_, stress);
      highest = std::max(highest, stress / (1 - damage));
      strains_.push_back(strain);
      pieces_.push_back({{highest}, {stress / (1 - damage) / highest}, {1 - damage}});
    }
    for (std::size_t i = 1; i < pieces_.size(); ++i) {
      for (const auto line : {&Piece::hardened, &Piece::softened, &Piece::integrity}) {
        (pieces_[i - 1].*line).slope = ((pieces_[i].*line).start - (pieces_[i - 1].*line).start) /
                                       (strains_[i] - strains_[i - 1]);
      }
    }
  }

  [[nodiscard]] double strength() const { return strength_; }

  /// The cohesion is the product of these two.
  [[nodiscard]] Dual hardened(const Dual& strain) const { return at(&Piece::hardened, strain); }
  [[nodiscard]] Dual softened(const Dual& strain) const { return at(&Piece::softened, strain); }
  [[nodiscard]] double cohesion(double strain) const {
    return hardened({strain}).value * softened({strain}).value;
  }
  [[nodiscard]] Dual integrity(const Dual& strain) const { return at(&Piece::integrity, strain); }

  /// The inelastic strain that goes with a unit of plastic strain here, in a band of this width. It
  /// is more, since damage turns elastic strain into inelastic.
  [[nodiscard]] double inelastic_rate(double kappa, double band, double E) const {
    if (gauge_ == 0) return 1;
    const double damage_rate = -integrity(variable(kappa, 0)).rates[0] * band / gauge_;
    return 1 / std::max(0.1, 1 - cohesion(kappa) / E * damage_rate);
  }

  /// The hardening variable after more plastic strain. Past the peak it is scaled by the crack
  /// band's width (Bazant and Oh 1983), so that the dissipated energy is independent of the mesh.
  [[nodiscard]] Dual advanced(double strain, const Dual& by, double band) const {
    const Dual beyond_peak = macaulay(by - std::max(0.0, peak_strain_ - strain));
    return strain + by + (gauge_ > 0 ? band / gauge_ - 1 : 0) * beyond_peak;
  }

 private:
  struct Line {
    double start = 0;
    double slope = 0;
  };
  struct Piece {
    Line hardened;
    Line softened;
    Line integrity;
  };

  [[nodiscard]] Dual at(Line Piece::*which, const Dual& strain) const {
    const std::size_t i = interval_of(strains_, strain.value);
    const Line& line = pieces_[i].*which;
    return line.start + line.slope * (strain - strains_[i]);
  }

  double gauge_;
  double strength_ = 0;
  double peak_strain_ = 0;
  std::vector<double> strains_;
  std::vector<Piece> pieces_;  ///< From each of the strains on.
};

struct DamageState {
  double plastic_strain;  ///< The equivalent one.
  double kappa_c;         ///< The hardening variables in compression and tension,
  double kappa_t;
  double kappa_c_rate;  ///< and their rates over the last step.
  double kappa_t_rate;
  double confinement;  ///< The least of the three pressures.
  double shortening;   ///< The sum of the plastic shortening under compression.
  double opening;
  double work;
  double added_work;
  double lagging_work;
  double reduction;  ///< Of the last return mapping.
};

/// The elastic predictor. The axes are listed from the greatest principal stress to the least.
struct ElasticTrial {
  Dual mean;
  Duals deviator;
  Dual q;
  std::array<int, 3> axes{0, 1, 2};
  double cracking_per_work = 0;
  double dilation = 0;  ///< The slope of the flow potential, as far as it has faded.
  double per_ductility = 1;
};

/// The state at one value of the reduction.
struct ReturnState {
  Duals stress;  ///< Effective.
  Duals flow;
  Dual crushing;  ///< This step's plastic strains, as if in uniaxial compression and tension.
  Dual cracking;
  Dual f;  ///< The yield function.
  double reduction = 0;
};

class PlasticDamageSolid final : public SolidLaw {
 public:
  explicit PlasticDamageSolid(PlasticDamageData data)
      : SolidLaw(data.E, data.nu),
        data_(std::move(data)),
        compression_(data_.compression),
        tension_(data_.tension),
        alpha_((data_.biaxial_ratio - 1) / (2 * data_.biaxial_ratio - 1)),
        gamma_(3 * (1 - data_.meridian_ratio) / (2 * data_.meridian_ratio - 1)),
        dilation_(std::tan(data_.dilation_angle * std::numbers::pi / 180)),
        apex_(data_.eccentricity * tension_.strength() * dilation_) {}

  [[nodiscard]] std::size_t state_size() const override { return doubles_in<DamageState>; }
  [[nodiscard]] bool has_symmetric_tangent() const override { return false; }
  [[nodiscard]] const PlasticDamageData* concrete() const override { return &data_; }

  [[nodiscard]] SolidDamage damage(const double* state) const override {
    const auto& s = *reinterpret_cast<const DamageState*>(state);
    return {s.opening, s.work, s.added_work, s.lagging_work};
  }

  bool update(SolidPoint& point) const override {
    return (committed(point).plastic_strain == 0 && stays_virgin(point)) || integrate(point);
  }

 private:
  STANCHION_WITH_AVX2 bool integrate(SolidPoint& point) const {
    const ElasticTrial trial = elastic_trial(point);
    ReturnState r;
    if (!return_mapping(point, trial, r)) return false;
    finish(point, trial, r);
    return true;
  }

  static const DamageState& committed(const SolidPoint& point) {
    return *reinterpret_cast<const DamageState*>(point.committed);
  }

  /// Most points never yield. This finds nearly all of them cheaply, and gives their response.
  bool stays_virgin(SolidPoint& point) const {
    respond_elastically(point);
    const auto [a, b, c] = point.stress;
    const double q = std::sqrt(((a - b) * (a - b) + (b - c) * (b - c) + (c - a) * (c - a)) / 2);
    const double greatest = std::max({a, b, c});
    const double limit = (1 - alpha_) * data_.compression.knots.front().stress;
    const double beta = std::max(0.0, limit / data_.tension.knots.front().stress - (1 + alpha_));
    *reinterpret_cast<DamageState*>(point.trial) = {.confinement = std::max(0.0, -greatest)};
    return alpha_ * (a + b + c) + q + std::max(0.0, std::min({a, b, c})) +
               beta * std::max(0.0, greatest) <
           0.999 * limit;
  }

  [[nodiscard]] ElasticTrial elastic_trial(const SolidPoint& point) const {
    const Principal& e = point.elastic_strain;
    const Duals strain = {variable(e[0], 0), variable(e[1], 1), variable(e[2], 2)};
    const Dual volume = strain[0] + strain[1] + strain[2];
    ElasticTrial trial{bulk_modulus() * volume};
    Dual squares{1e-20 * apex_ * apex_};
    for (int a = 0; a < 3; ++a) {
      trial.deviator[a] = 2 * shear_modulus() * (strain[a] - volume / 3);
      squares += 1.5 * trial.deviator[a] * trial.deviator[a];
    }
    trial.q = sqrt(squares);
    for (const int i : {0, 1, 0}) {
      if (e[trial.axes[i]] < e[trial.axes[i + 1]]) std::swap(trial.axes[i], trial.axes[i + 1]);
    }
    const double kappa_t = committed(point).kappa_t;
    trial.cracking_per_work =
        tension_.inelastic_rate(kappa_t, point.width[trial.axes[0]], modulus()) /
        tension_.cohesion(kappa_t);
    const double ground = committed(point).shortening / data_.dilation_strain;
    trial.dilation = dilation_ * std::max(0.02, 1 / (1 + ground * ground));
    trial.per_ductility = 1 / ductility(committed(point));
    return trial;
  }

  /// It is not carried beyond the pressures that tubes and hoops reach.
  [[nodiscard]] double ductility(const DamageState& state) const {
    return 1 +
           data_.confined_ductility * std::min(0.3, state.confinement / compression_.strength());
  }

  struct Hardening {
    Dual kappa_c;
    Dual kappa_t;
  };

  /// After this fraction of the step's plastic flow.
  [[nodiscard]] Hardening hardening_after(const SolidPoint& point, const ElasticTrial& trial,
                                          const ReturnState& r, double fraction) const {
    const double band = data_.crushing_band > 0 ? data_.crushing_band : point.width[trial.axes[2]];
    return {compression_.advanced(committed(point).kappa_c, fraction * r.crushing, band),
            tension_.advanced(committed(point).kappa_t, fraction * r.cracking,
                              point.width[trial.axes[0]])};
  }

  /// IMPL-EX (Oliver, Huespe and Cante 2008), for softening and damage only: extrapolated from the
  /// last step, they cannot make this one unstable.
  static Hardening implex(const SolidPoint& point, const Hardening& now) {
    if (point.extrapolation == 0) return now;
    const DamageState& old = committed(point);
    return {{old.kappa_c + point.extrapolation * old.kappa_c_rate},
            {old.kappa_t + point.extrapolation * old.kappa_t_rate}};
  }

  [[nodiscard]] ReturnState return_state(const SolidPoint& point, const ElasticTrial& trial,
                                         double reduction_value) const {
    assert(reduction_value >= 0 && reduction_value <= 1);
    const Dual reduction = variable(reduction_value, 3);
    const Dual q = (1 - reduction) * trial.q;
    // The Drucker-Prager hyperbolic flow potential is sqrt(apex^2 + q^2) + dilation * mean stress.
    const Dual plastic_dilatation = trial.dilation * reduction / (1 - reduction) *
                                    sqrt(apex_ * apex_ + q * q) / (3 * shear_modulus());
    const Dual mean = trial.mean - bulk_modulus() * plastic_dilatation;
    ReturnState r{.reduction = reduction_value};
    Dual tensile_sum;
    Dual absolute_sum{1e-10 * apex_};
    Dual tensile_work;
    for (int a = 0; a < 3; ++a) {
      r.stress[a] = mean + (1 - reduction) * trial.deviator[a];
      r.flow[a] = reduction * trial.deviator[a] / (2 * shear_modulus()) + plastic_dilatation / 3;
      tensile_sum += macaulay(r.stress[a]);
      absolute_sum += abs(r.stress[a]);
      if (r.flow[a].value >= 0) tensile_work += macaulay(r.stress[a]) * r.flow[a];
    }
    const auto [first, second, last] = trial.axes;

    r.crushing = r.flow[last].value > 0
                     ? Dual{}
                     : (tensile_sum / absolute_sum - 1) * r.flow[last] * trial.per_ductility;
    // Counting work makes a crack take its fracture energy under any state of stress.
    r.cracking = tensile_work * trial.cracking_per_work;

    const Hardening now = hardening_after(point, trial, r, 1);
    const Hardening soft = implex(point, now);
    const Dual fc = compression_.hardened(now.kappa_c) * compression_.softened(soft.kappa_c);
    const Dual ft = tension_.hardened(now.kappa_t) * tension_.softened(soft.kappa_t);
    const Dual beta = macaulay((1 - alpha_) * fc / ft - (1 + alpha_));
    const Dual greatest = smooth_max(r.stress[first], r.stress[second], 0.05 * q + 1e-10 * apex_);
    const Dual lateral = smooth_min0(greatest, 0.05 * ft.value);
    const Dual falloff = 1 - data_.confinement_falloff / compression_.strength() * lateral;
    // Lubliner's cone is stronger in triaxial tension than in uniaxial tension, so a crack would
    // spread to its neighbours. This term cuts it off at ft.
    const Dual cut_off = (2 * alpha_ - 1) * smooth_min0(-r.stress[last], 0.02 * ft.value);
    r.f = 3 * alpha_ * mean + q + cut_off + beta * (greatest - lateral) +
          gamma_ * lateral / falloff - (1 - alpha_) * fc;
    return r;
  }

  /// Safeguarded Newton on the yield function. The consistency condition then gives the derivatives
  /// of the reduction by the strains.
  bool return_mapping(const SolidPoint& point, const ElasticTrial& trial, ReturnState& r) const {
    // Under IMPL-EX nothing softens within a step, so there is one root, near the last iteration's.
    const double last = reinterpret_cast<const DamageState*>(point.trial)->reduction;
    double reduction = point.extrapolation > 0 ? last : 0;
    const double tolerance = 4e-12 * (compression_.strength() + trial.q.value);
    bool is_plastic = false;
    double low = 0;
    double high = 1;
    for (int i = 0;; ++i) {
      r = return_state(point, trial, reduction);
      // A point that the last step left on the yield surface is taken to go on flowing.
      if (reduction == 0 && !(r.f.value > -1e-10 * compression_.strength())) return true;
      if (!(std::abs(r.f.value) > tolerance && high - low > 1e-15)) break;
      if (i == 100) return false;
      is_plastic = is_plastic || r.f.value > 0;
      (r.f.value > 0 ? low : high) = reduction;
      reduction -= r.f.value / r.f.rates[3];
      if (!(reduction > low && reduction < high)) reduction = is_plastic ? (low + high) / 2 : 0;
    }
    const auto reduction_rate = -r.f.rates / r.f.rates[3];
    const auto chain = [&](Dual& x) { x.rates += x.rates[3] * reduction_rate; };
    std::ranges::for_each(r.stress, chain);
    chain(r.crushing);
    chain(r.cracking);
    return true;
  }

  /// Unilateral damage: a crack weakens only tension, so it can close. Crushing weakens both.
  [[nodiscard]] Duals damaged(const Duals& effective, const Hardening& at) const {
    const Dual uncrushed = compression_.integrity(at.kappa_c);
    const Dual uncracked = tension_.integrity(at.kappa_t);
    Duals stress;
    for (int a = 0; a < 3; ++a) {
      const Dual closed = smooth_min0(effective[a], 0.2 * tension_.strength());
      stress[a] = uncrushed * (uncracked * effective[a] + (1 - uncracked) * closed);
    }
    return stress;
  }

  /// Duvaut-Lions viscous regularisation: the state relaxes only part way to the inviscid one.
  void finish(SolidPoint& point, const ElasticTrial& trial, const ReturnState& r) const {
    const double relaxation = 1 - point.viscosity;
    Duals effective;
    for (int a = 0; a < 3; ++a)
      effective[a] = relaxation * r.stress[a] + point.viscosity * (trial.mean + trial.deviator[a]);
    const Hardening now = hardening_after(point, trial, r, relaxation);
    const Duals stress = damaged(effective, implex(point, now));
    // The works need the stress without extrapolation, and that without viscosity too.
    const bool flows = r.reduction > 0;
    const Duals implicit = flows ? damaged(effective, now) : stress;
    const Duals unregularised = flows ? damaged(r.stress, now) : stress;

    const DamageState& old = committed(point);
    const double per_step = point.extrapolation > 0 ? 1 / point.extrapolation : 0;

    DamageState next{old.plastic_strain,
                     now.kappa_c.value,
                     now.kappa_t.value,
                     per_step * (now.kappa_c.value - old.kappa_c),
                     per_step * (now.kappa_t.value - old.kappa_t),
                     std::max(0.0, -stress[trial.axes[0]].value),
                     old.shortening + relaxation * r.crushing.value * ductility(old),
                     old.opening + relaxation * r.cracking.value * point.width[trial.axes[0]]};
    double squares = 0;
    for (int a = 0; a < 3; ++a) {
      const double flow = relaxation * r.flow[a].value;
      point.elastic_strain[a] -= flow;
      point.stress[a] = stress[a].value;
      for (int b = 0; b < 3; ++b) point.tangent[a][b] = stress[a].rates[b];
      squares += flow * flow;
      next.work += point.stress[a] * flow;
      next.added_work += (point.stress[a] - unregularised[a].value) * flow;
      next.lagging_work += (point.stress[a] - implicit[a].value) * flow;
    }
    next.reduction = r.reduction;
    next.plastic_strain += std::sqrt(squares / 1.5);
    *reinterpret_cast<DamageState*>(point.trial) = next;
  }

  PlasticDamageData data_;
  HardeningCurve compression_;
  HardeningCurve tension_;
  double alpha_;
  double gamma_;
  double dilation_;
  double apex_;
};

}  // namespace

SolidLawPtr plastic_damage_solid(PlasticDamageData data) {
  return std::make_shared<PlasticDamageSolid>(std::move(data));
}

}  // namespace stanchion::inline materials
