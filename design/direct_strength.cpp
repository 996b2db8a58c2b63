#include "design/direct_strength.hpp"

#include <algorithm>
#include <cmath>

#include "design/column_curves.hpp"

namespace stanchion::inline design {
namespace {

/// (1 - c r) r times the full strength, with r = (critical / full)^power, beyond a slenderness.
struct WinterCurve {
  double slenderness_limit;
  double c;
  double power;

  double operator()(double full, double critical) const {
    if (std::sqrt(full / critical) <= slenderness_limit) return full;
    const double r = std::pow(critical / full, power);
    return std::min(1.0, (1 - c * r) * r) * full;
  }
};

constexpr WinterCurve local{0.776, 0.15, 0.4};                // Silvestre et al. 2009, Eq. 3
constexpr WinterCurve column_distortional{0.561, 0.25, 0.6};  // Eq. 4
constexpr WinterCurve beam_distortional{0.673, 0.22, 0.5};

}  // namespace

double DirectStrength::least() const { return std::min({global, local, distortional}); }

DirectStrength column_strength(const ElasticLoads& loads) {
  const double Pne = loads.yield * american_column_curve(loads.yield / loads.global);
  return {Pne, local(Pne, loads.local), column_distortional(loads.yield, loads.distortional)};
}

DirectStrength beam_strength(const ElasticLoads& loads) {
  const double My = loads.yield;
  const double Mcre = loads.global;
  const double Mne =
      Mcre < 0.56 * My ? Mcre : My * std::min(1.0, 10.0 / 9 * (1 - 10 * My / (36 * Mcre)));
  return {Mne, local(Mne, loads.local), beam_distortional(My, loads.distortional)};
}

InteractionStrength local_distortional_strength(const ElasticLoads& loads) {
  return {local(column_distortional(loads.yield, loads.distortional), loads.local),
          column_distortional(local(loads.yield, loads.local), loads.distortional)};
}

}  // namespace stanchion::inline design
