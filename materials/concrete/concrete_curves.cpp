#include "materials/concrete/concrete_curves.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/roots.hpp"
#include "core/simd_math.hpp"

namespace stanchion::inline materials {
namespace {

/// Popovics' (1973) curve n x / (n - 1 + x^m) and its slope; its peak is 1 at x = 1 when m = n.
Response popovics(double x, double n, double m) {
  const double x_m = simd::power(simd::max(x, 1e-30), m);
  const double inverse = 1 / (n - 1 + x_m);
  return {n * x * inverse, n * inverse * (1 - m * x_m * inverse)};
}

/// Straight up to `linear_end`, then Popovics' curve from x = `x_start` on.
struct RisingBranch {
  double Ec = 0;
  double peak_stress = 0;
  double peak_strain = 0;
  double n = 0;
  double linear_end = 0;
  double x_start = 0;
  double x_per_strain = 0;

  [[nodiscard]] Response at(double strain, double exponent) const {
    const Response curve = popovics(x_start + x_per_strain * (strain - linear_end), n, exponent);
    return {strain < linear_end ? Ec * strain : peak_stress * curve.stress,
            strain < linear_end ? Ec : peak_stress * x_per_strain * curve.tangent};
  }
};

/// Liang (2015), Eqs. 10.37 and 10.43: a rise, a plateau, a straight fall and a residual stress.
struct ConfinedCurve {
  RisingBranch rise;
  double fall_start = 0;
  double fall_end = 0;
  double fall_slope = 0;

  [[nodiscard]] Response at(double strain) const {
    const Response rising = rise.at(simd::min(strain, rise.peak_strain), rise.n);
    const double fallen = simd::clamp(strain, fall_start, fall_end) - fall_start;
    const double slope =
        (strain >= fall_start ? fall_slope : 0) - (strain >= fall_end ? fall_slope : 0);
    return {rising.stress + fall_slope * fallen,
            strain < rise.peak_strain ? rising.tangent : slope};
  }
};

/// Bradford (2014), Eq. 2, whose exponent grows by the factor k past the peak.
struct SofteningCurve {
  RisingBranch rise;
  double k = 1;

  [[nodiscard]] Response at(double strain) const {
    return rise.at(strain, strain > rise.peak_strain ? k * rise.n : rise.n);
  }
};

/// Mander's cover: Popovics' curve to twice the peak strain, then straight to zero at three times.
struct SpallingCurve {
  RisingBranch rise;

  [[nodiscard]] Response at(double strain) const {
    const double whole = simd::min(strain, 2 * rise.peak_strain);
    const double stress = rise.at(whole, rise.n).stress;
    const double slope = rise.at(whole, rise.n).tangent;
    const double intact_fraction = simd::clamp(3 - strain / rise.peak_strain, 0, 1);
    const double spalling = intact_fraction > 0 ? -stress / rise.peak_strain : 0;
    return {intact_fraction * stress, intact_fraction < 1 ? spalling : slope};
  }
};

/// Liang (2015), Eqs. 10.33 and 10.34.
RisingBranch mander_rise(double Ec, double peak_stress, double peak_strain, Messages& warnings) {
  // Eq. 10.34 needs Ec above the secant modulus. Keep Ec, and let the peak come later.
  if (const double least = 1.05 * peak_stress / Ec; peak_strain < least) {
    warnings.push_back(fmt::format(
        "Ec = {:.0f} MPa is too low for the concrete to reach its strength at the law's strain of "
        "{:.4f}, so the peak is moved to {:.4f}.",
        Ec, peak_strain, least));
    peak_strain = least;
  }
  const double n = Ec / (Ec - peak_stress / peak_strain);
  return {Ec, peak_stress, peak_strain, n, 0, 0, 1 / peak_strain};
}

/// The line of slope Ec and Popovics' curve reach 0.4 of the peak at different strains. The upper
/// part of the curve is stretched along the strain axis to start where the line ends, keeping its
/// peak. The peak comes later only if the curve would otherwise be steeper than Ec.
RisingBranch joined_rise(double Ec, double n, double peak_stress, double peak_strain) {
  const auto excess = [&](double x) { return popovics(x, n, n).stress - 0.4; };
  const double x_start = muller(excess, {{0, -0.4}, {1, 0.6}}, 1e-14).x;
  const double linear_end = 0.4 * peak_stress / Ec;
  const double shortest = (1 - x_start) * peak_stress * popovics(x_start, n, n).tangent / Ec;
  const double length = std::max(peak_strain - linear_end, shortest);
  return {Ec, peak_stress, linear_end + length, n, linear_end, x_start, (1 - x_start) / length};
}

/// Bradford (2014), Eq. 2.
RisingBranch bradford_rise(double Ec, double fc, double peak_stress, double peak_strain) {
  return joined_rise(Ec, std::max(1.2, 0.8 + fc / 17), peak_stress, peak_strain);
}

/// Liang (2015), Eq. 10.2.
double size_factor(double core) { return std::clamp(1.85 * std::pow(core, -0.135), 0.85, 1.0); }

/// Liang (2015), Eq. 10.36.
double liang_peak_strain(double fce) {
  return std::clamp(0.002 + (fce - 28) / 54000, 0.002, 0.003);
}

Backbone::Landmarks landmarks_of(const RisingBranch& rise) {
  return {rise.Ec, rise.peak_stress, rise.peak_strain};
}

}  // namespace

double bradford_peak_strain(Binder binder) { return binder == Binder::geopolymer ? 0.0033 : 0.002; }

Confinement rectangular_tube_confinement(double side, double t) {
  return {.size_factor = size_factor(side - 2 * t),
          .plateau_end = 0.005,
          .residual_strain = 0.015,
          .residual_ratio = std::clamp(1.5 - side / t / 48, 0.5, 1.0)};  // Eq. 10.38
}

Confinement circular_tube_confinement(double D, double t, double fy, double fc,
                                      Messages& warnings) {
  const double s = std::min(D / t, 150.0);
  double pressure = (0.006241 - 0.0000357 * s) * fy;  // Eq. 10.4, which jumps at D/t = 47
  if (s <= 47) {
    const double r = fc / fy;
    const double v = 0.881e-6 * s * s * s - 2.58e-4 * s * s + 1.953e-2 * s + 0.4011;     // Eq. 10.6
    const double ve = 0.2312 + 0.3582 * v - 0.1524 * r + 4.843 * v * r - 9.169 * r * r;  // Eq. 10.5
    pressure = 0.7 * (ve - 0.5) * 2 * t / (D - 2 * t) * fy;
    if (pressure < 0) {
      warnings.push_back(fmt::format(
          "At fc/fy = {:.3g} the confinement law gives a negative pressure, so none is used.", r));
      pressure = 0;
    }
  } else if (D / t > s) {
    warnings.push_back(fmt::format(
        "D/t = {:.0f} is beyond the confinement law's limit of 150. The pressure is scaled down in "
        "proportion to t/D, and local buckling of a circular wall is not modelled.",
        D / t));
    pressure *= s * t / D;
  }
  const double beta = s <= 40 ? 1 : 0.0000339 * s * s - 0.010085 * s + 1.3491;  // Eq. 10.44
  return {.size_factor = size_factor(D - 2 * t),
          .pressure = pressure,
          .residual_strain = 0.02,
          .residual_ratio = beta};
}

double liang_concrete_modulus(double fc) { return 3320 * std::sqrt(fc) + 6900; }

double bradford_concrete_modulus(Binder binder, double fc, double density) {
  const double binder_factor = binder == Binder::geopolymer ? 0.75 : 1;
  return binder_factor * std::pow(density, 1.5) * (0.024 * std::sqrt(fc) + 0.12);
}

Concrete confined_concrete(Binder binder, double fc, double Ec, const Confinement& confinement,
                           Messages& warnings) {
  const double fce = confinement.size_factor * fc;
  const double fcc = fce + 4.1 * confinement.pressure;                 // Eq. 10.41
  const double strain_factor = 1 + 20.5 * confinement.pressure / fce;  // Eq. 10.42
  const RisingBranch rise =
      binder == Binder::portland
          ? mander_rise(Ec, fcc, strain_factor * liang_peak_strain(fce), warnings)
          : bradford_rise(Ec, fce, fcc, strain_factor * bradford_peak_strain(binder));
  // A late peak pushes the fall along, so that it never turns vertical.
  const double start = std::max(confinement.plateau_end, rise.peak_strain);
  const double end = std::max(confinement.residual_strain, start + 0.005);
  const double slope = -(1 - confinement.residual_ratio) * fcc / (end - start);
  return {make_backbone(ConfinedCurve{rise, start, end, slope}, landmarks_of(rise)),
          0.6 * std::sqrt(fce)};
}

Concrete mander_concrete(double strength, double Ec, double pressure, Messages& warnings) {
  const double ratio = std::min(pressure / strength, 1.0);  // The formula turns beyond 2.4.
  const double K = -1.254 + 2.254 * std::sqrt(1 + 7.94 * ratio) - 2 * ratio;
  const RisingBranch rise =
      mander_rise(Ec, K * strength, (1 + 5 * (K - 1)) * liang_peak_strain(strength), warnings);
  return {pressure > 0 ? make_backbone(SofteningCurve{rise}, landmarks_of(rise))
                       : make_backbone(SpallingCurve{rise}, landmarks_of(rise)),
          0.4 * std::sqrt(strength)};
}

BackbonePtr carreira_chu_curve(double fc, double Ec) {
  // The exponent is held where the fall is already sheer, since it grows without bound.
  const double n = std::min(std::pow(fc / 32.4, 3) + 1.55, 30.0);
  const RisingBranch rise = joined_rise(Ec, n, fc, liang_peak_strain(fc));
  return make_backbone(SofteningCurve{rise}, landmarks_of(rise));
}

BackbonePtr steel_fibre_curve(double fc, double Ec) {
  constexpr double plateau_end = 0.0038;
  // The parabola 1 - (1 - x)^2 is joined to the line as in joined_rise().
  const double linear_end = 0.4 * fc / Ec;
  const double peak = linear_end + std::max(liang_peak_strain(fc) - linear_end, 1.2 * fc / Ec);
  Points points = {{0, 0}};
  for (int i = 0; i <= 24; ++i)
    points.push_back(
        {std::lerp(linear_end, peak, i / 24.0), fc * (1 - 0.6 * std::pow(1 - i / 24.0, 2))});
  const BackbonePtr plain = carreira_chu_curve(fc, Ec);
  for (int i = 0; i < 60; ++i) {
    const double beyond = 2e-5 * std::pow(1.15, i);
    points.push_back({std::max(plateau_end, peak) + beyond,
                      plain->at(plain->landmarks().strain + beyond).stress});
  }
  return multilinear_backbone(std::move(points), fc, peak);
}

Concrete unconfined_concrete(Binder binder, double fc, double Ec, bool softening) {
  const RisingBranch rise = bradford_rise(Ec, fc, fc, bradford_peak_strain(binder));
  const double k = std::max(1.0, 0.67 + fc / 62);
  return {softening ? make_backbone(SofteningCurve{rise, k}, landmarks_of(rise))
                    : make_backbone(ConfinedCurve{rise}, landmarks_of(rise)),
          0.4 * std::sqrt(fc)};
}

}  // namespace stanchion::inline materials
