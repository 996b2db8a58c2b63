// Clauses, tables and equations are those of EN 1993-1-1, unless another part is named.

#include "design/eurocode3.hpp"

#include <algorithm>
#include <cmath>

#include "design/column_curves.hpp"
#include "design/composite_column.hpp"
#include "design/effective_width.hpp"

namespace stanchion::inline design {
namespace {
namespace ec3 {

using enum SteelSection::Form;

// Classification: Table 5.2 of parts 1-1 and 1-4.

/// Classes 1 and 2 have the same resistance.
enum class SectionClass { plastic, elastic, slender };

SectionClass class_between(double slenderness, double class_2_limit, double class_3_limit) {
  if (slenderness <= class_2_limit) return SectionClass::plastic;
  return slenderness <= class_3_limit ? SectionClass::elastic : SectionClass::slender;
}

double epsilon(const SteelMember& m) {
  return std::sqrt(235 / m.fy * (m.stainless ? m.E / 210e3 : 1));
}

/// The flat part of an open section's flange.
double outstand(const SteelSection& s) {
  return (s.B - s.tw) / (s.form == i_section ? 2 : 1) - s.root_radius;
}

/// EN 1993-1-5, Table 4.1. psi is the lesser edge stress over the greater.
double internal_coefficient(double psi) {
  if (psi >= 0) return 8.2 / (1.05 + psi);
  return psi >= -1 ? 7.81 - 6.29 * psi + 9.78 * psi * psi : 5.98 * (1 - psi) * (1 - psi);
}

// EN 1993-1-5, Table 4.2.
constexpr double uniform_outstand = 0.43;
constexpr double outstand_with_tip_compressed = 0.57;  // And no stress at its root.

/// alpha is the fraction of the wall that is compressed when it is fully plastic.
SectionClass internal_class(const SteelMember& m, double c_over_t, double alpha, double psi) {
  const double slenderness = c_over_t / epsilon(m);
  if (m.stainless) {
    return class_between(slenderness, alpha > 0.5 ? 420 / (13 * alpha - 1) : 76,
                         18.5 * std::sqrt(internal_coefficient(psi)));
  }
  return class_between(slenderness, alpha > 0.5 ? 456 / (13 * alpha - 1) : 83,
                       psi > -1 ? 42 / (0.67 + 0.33 * psi) : 124);
}

/// Of the webs of `s` under the force N and a moment M in their plane.
SectionClass web_class(const SteelMember& m, const SteelSection& s, double N, double M) {
  const double c = s.web_depth();
  if (M == 0 || c == 0) return internal_class(m, c / s.tw, 1, 1);
  const double web_force = (s.form == box ? 2 : 1) * c * s.tw * m.fy;
  const double axial = N / s.A;
  const double bending = M * c / 2 / s.major.I;
  return internal_class(m, c / s.tw, std::min(1.0, (1 + N / web_force) / 2),
                        (axial - bending) / (axial + bending));
}

SectionClass open_section_class(const SteelMember& m, const MemberLoad& load) {
  const SteelSection& s = m.section;
  const bool minor_bending = load.P == 0 && load.M_major == 0;
  if (minor_bending && s.form == channel && load.M_minor < 0) return web_class(m, s, 0, 0);
  const SectionClass flange = class_between(
      outstand(s) / s.tf / epsilon(m), 10,
      minor_bending && s.form == i_section ? 21 * std::sqrt(outstand_with_tip_compressed) : 14);
  return minor_bending ? flange : std::max(flange, web_class(m, s, load.P, load.M_major));
}

SectionClass classify(const SteelMember& m, const MemberLoad& load) {
  const SteelSection& s = m.section;
  const double e = epsilon(m);
  if (s.form == tube) {
    const bool stainless_beam = m.stainless && load.P == 0 && s.H <= 240 && s.H / s.tw <= 250;
    return class_between(s.H / s.tw / (e * e), 70, stainless_beam ? 280 : 90);
  }
  if (s.form == angle) {
    const bool stocky = std::max(s.H, s.B) <= 15 * e * s.tw && s.H + s.B <= 23 * e * s.tw;
    return stocky ? SectionClass::elastic : SectionClass::slender;
  }
  if (s.form != box) return open_section_class(m, load);
  // A moment about the other axis compresses the whole of one wall.
  return std::max(web_class(m, s, load.P, load.M_minor == 0 ? load.M_major : 0),
                  web_class(m, s.turned(), load.P, load.M_major == 0 ? std::abs(load.M_minor) : 0));
}

// Effective widths: EN 1993-1-5, 4.4, and EN 1993-1-4, 5.2.3.

double plate_slenderness(const SteelMember& m, double c_over_t, double k) {
  return c_over_t / (28.4 * epsilon(m) * std::sqrt(k));
}

double internal_rho(const SteelMember& m, double c_over_t, double psi) {
  const double lambda = plate_slenderness(m, c_over_t, internal_coefficient(psi));
  if (!m.stainless) return en1993_width(lambda, psi);
  return lambda <= 0.651 ? 1 : (0.772 - 0.079 / lambda) / lambda;
}

double outstand_rho(const SteelMember& m, double c_over_t, double k) {
  const double lambda = plate_slenderness(m, c_over_t, k);
  return lambda <= 0.749 ? 1 : (1 - 0.188 / lambda) / lambda;
}

/// The ineffective width of one whole flange in uniform compression.
double lost_flange_width(const SteelMember& m, const SteelSection& s) {
  if (s.form == box) {
    const double c = s.turned().web_depth();
    return c * (1 - internal_rho(m, c / s.tf, 1));
  }
  const double c = outstand(s);
  return 2 * c * (1 - outstand_rho(m, c / s.tf, uniform_outstand));
}

double web_thickness(const SteelSection& s) { return (s.form == box ? 2 : 1) * s.tw; }

double effective_area(const SteelMember& m) {
  const SteelSection& s = m.section;
  if (s.form == angle) {
    const auto lost = [&](double leg) {
      return leg * (1 - outstand_rho(m, leg / s.tw, uniform_outstand));
    };
    return s.A - (lost(s.H) + lost(s.B)) * s.tw;
  }
  const double c = s.web_depth();
  return s.A - 2 * lost_flange_width(m, s) * s.tf -
         c * (1 - internal_rho(m, c / s.tw, 1)) * web_thickness(s);
}

/// The web's stresses are those of the section with its effective flange (EN 1993-1-5, 4.4(3)).
double effective_major_modulus(const SteelMember& m, const SteelSection& s) {
  EffectiveSection effective(s.A, s.major.I);
  effective.remove(lost_flange_width(m, s), s.tf, (s.H - s.tf) / 2);
  const double c = s.web_depth();
  if (c == 0) return effective.modulus(s.H / 2);
  const double compressed = std::min(c, c / 2 - effective.neutral_axis());
  const double rho = internal_rho(m, c / s.tw, 1 - c / compressed);
  const double lost = (1 - rho) * compressed;
  effective.remove(web_thickness(s), lost, c / 2 - 0.4 * rho * compressed - lost / 2);
  return effective.modulus(s.H / 2);
}

double effective_minor_modulus(const SteelMember& m) {
  const SteelSection& s = m.section;
  if (s.form == box) return effective_major_modulus(m, s.turned());
  const double c = outstand(s);
  const double lost = c * (1 - outstand_rho(m, c / s.tf, outstand_with_tip_compressed));
  EffectiveSection effective(s.A, s.minor.I);
  effective.remove(2 * s.tf, lost, (s.B - lost) / 2);
  return std::min(effective.modulus(s.B / 2 - lost), effective.modulus(-s.B / 2));
}

/// The section's resistance to each force alone (Table 6.7).
MemberLoad section_resistance(const SteelMember& m, SectionClass rank) {
  const SteelSection& s = m.section;
  if (rank == SectionClass::plastic) return MemberLoad{s.A, s.major.Wpl, s.minor.Wpl}.times(m.fy);
  if (rank == SectionClass::elastic) return MemberLoad{s.A, s.major.Wel, s.minor.Wel}.times(m.fy);
  if (s.form == angle) return MemberLoad{effective_area(m), s.major.Wel, s.minor.Wel}.times(m.fy);
  return MemberLoad{effective_area(m), effective_major_modulus(m, s), effective_minor_modulus(m)}
      .times(m.fy);
}

// Buckling curves.

/// The imperfection factors of Table 6.1.
constexpr double curve_a0 = 0.13;
constexpr double curve_a = 0.21;
constexpr double curve_b = 0.34;
constexpr double curve_c = 0.49;
constexpr double curve_d = 0.76;

struct BucklingCurve {
  double alpha = 0;
  double plateau = 0.2;
  double beta = 1;

  /// Eqs. 6.49, 6.56 and 6.57.
  [[nodiscard]] double chi(double lambda) const {
    if (lambda <= plateau) return 1;
    return std::min(ayrton_perry_curve(beta * lambda * lambda, alpha * (lambda - plateau)),
                    1 / (lambda * lambda));
  }
};

/// Table 6.2, and Table 5.3 of EN 1993-1-4.
BucklingCurve column_curve(const SteelMember& m, bool major) {
  const SteelSection& s = m.section;
  if (m.stainless)
    return s.is_hollow() ? BucklingCurve{curve_c, 0.4} : BucklingCurve{major ? curve_c : curve_d};
  const bool s460 = m.fy >= 460;
  if (s.form == channel || s.fabrication == Fabrication::cold_formed) return {curve_c};
  if (s.form == angle) return {curve_b};
  if (s.is_hollow())
    return {s.fabrication == Fabrication::welded ? curve_b : (s460 ? curve_a0 : curve_a)};
  const auto by_axis = [&](double of_major, double of_minor) {
    return BucklingCurve{major ? of_major : of_minor};
  };
  if (s.fabrication == Fabrication::welded)
    return s.tf <= 40 ? by_axis(curve_b, curve_c) : by_axis(curve_c, curve_d);
  if (s.tf > 100) return {s460 ? curve_c : curve_d};
  if (s.H > 1.2 * s.B && s.tf <= 40)
    return s460 ? BucklingCurve{curve_a0} : by_axis(curve_a, curve_b);
  return s460 ? BucklingCurve{curve_a} : by_axis(curve_b, curve_c);
}

/// chi_LT, for a section whose resistance is M.
double lateral_torsional_reduction(const SteelMember& m, double M) {
  const SteelSection& s = m.section;
  const double lambda = std::sqrt(M / m.critical_moment());
  // 6.3.2.1(2) and 6.3.2.2(4).
  if (s.is_hollow() && (s.H == s.B || lambda <= 0.4)) return 1;
  if (m.stainless)  // EN 1993-1-4, 5.4.3.
    return BucklingCurve{s.is_hollow() ? curve_b : curve_d, 0.4}.chi(lambda);
  const bool deep = s.H > 2 * s.B;
  if (s.form != i_section || s.fabrication == Fabrication::welded)  // Table 6.4.
    return BucklingCurve{s.form == i_section && !deep ? curve_c : curve_d}.chi(lambda);
  // 6.3.2.3, with kc = 1 / sqrt(C1) as in the British national annex.
  const double chi = BucklingCurve{deep ? curve_c : curve_b, 0.4, 0.75}.chi(lambda);
  const double kc = 1 / std::sqrt(m.gradient.Cb);
  const double f = std::min(1.0, 1 - (1 - kc) * (1 - 2 * std::pow(lambda - 0.8, 2)) / 2);
  return std::min({chi / f, 1.0, 1 / (lambda * lambda)});
}

// The checks. Each gives a utilisation.

/// 6.2.9. `used` has each force over the section's resistance to it.
double section_check(const SteelSection& s, SectionClass rank, const MemberLoad& used) {
  const double n = used.P;
  const double my = used.M_major;
  const double mz = used.M_minor;
  if (rank != SectionClass::plastic || n >= 1) return n + my + mz;
  if (s.form == tube) return my / (1 - std::pow(n, 1.7));
  const auto reduced = [&](double area_of_flanges) {
    return std::min(1.0, (1 - n) / (1 - std::min(0.5, 1 - area_of_flanges / s.A) / 2));
  };
  const double major = my / reduced(2 * s.B * s.tf);
  if (s.form == box) {
    const double power = n < 0.8 ? 1.66 / (1 - 1.13 * n * n) : 6;
    return std::pow(major, power) + std::pow(mz / reduced(2 * s.H * s.tw), power);
  }
  const double a = std::min(0.5, 1 - 2 * s.B * s.tf / s.A);
  const double minor = mz / (1 - std::pow(std::max(0.0, n - a) / (1 - a), 2));
  return major * major + std::pow(minor, std::max(1.0, 5 * n));
}

/// The relative slenderness about an axis, and the force over the buckling resistance.
struct ColumnCheck {
  double lambda = 0;
  double n = 0;
};

/// Eqs. 6.61 and 6.62, with the factors of Annex B. `my` is over the lateral-torsional resistance.
double annex_b_check(const SteelMember& m, SectionClass rank, ColumnCheck y, ColumnCheck z,
                     double my, double mz) {
  const bool plastic = rank == SectionClass::plastic;
  const bool hollow = m.section.is_hollow();
  const double Cm = m.gradient.Cm;
  const auto amplified = [&](ColumnCheck axis, bool minor_of_i) {
    const double lambda = std::min(axis.lambda, 1.0);
    const double slope = !plastic ? 0.6 * lambda : (minor_of_i ? 2 * lambda - 0.6 : lambda - 0.2);
    return Cm * (1 + slope * axis.n);
  };
  const double kyy = amplified(y, false);
  const double kzz = amplified(z, !hollow);
  const double kyz = (plastic ? 0.6 : 1) * kzz;
  double kzy = (plastic ? 0.6 : 0.8) * kyy;
  if (!hollow && m.lengths.lateral > 0) {  // Table B.2, for a member that can twist.
    kzy = 1 - (plastic ? 0.1 : 0.05) * std::min(z.lambda, 1.0) * z.n / (Cm - 0.25);
    if (plastic && z.lambda < 0.4) kzy = std::min(kzy, 0.6 + z.lambda);
  }
  return std::max(y.n + kyy * my + kyz * mz, z.n + kzy * my + kzz * mz);
}

/// EN 1993-1-4, 5.5.2. `my` and `mz` are over the section's resistances.
double stainless_check(ColumnCheck y, ColumnCheck z, double my, double mz, double chi_LT) {
  if (y.n == 0) return my / chi_LT + mz;
  const auto k = [](ColumnCheck axis) {
    return std::clamp(1 + 2 * (axis.lambda - 0.5) * axis.n, 1.2, 1.2 + 2 * axis.n);
  };
  return std::max(std::max(y.n, z.n) + k(y) * my, z.n + my / chi_LT) + k(z) * mz;
}

double utilisation(const SteelMember& m, const MemberLoad& load) {
  const SteelSection& s = m.section;
  const SectionClass rank = classify(m, load);
  const MemberLoad most = section_resistance(m, rank);
  const MemberLoad used{load.P / most.P, load.M_major / most.M_major,
                        std::abs(load.M_minor) / most.M_minor};
  const auto column = [&](double Ncr, const BucklingCurve& curve) {
    const double lambda = std::sqrt(most.P / Ncr);
    return ColumnCheck{lambda, used.P / curve.chi(lambda)};
  };
  const ColumnCheck y = column(m.euler_load(s.major, m.lengths.major), column_curve(m, true));
  ColumnCheck z = column(m.euler_load(s.minor, m.lengths.minor), column_curve(m, false));
  // Twisting takes the minor axis's curve (6.3.1.4), and in stainless steel one of its own.
  const BucklingCurve twisting = m.stainless ? BucklingCurve{curve_b} : column_curve(m, false);
  z.n = std::max(z.n, column(m.torsional_load(), twisting).n);
  const double chi_LT = load.M_major > 0 ? lateral_torsional_reduction(m, most.M_major) : 1;
  const double alone = std::max({y.n, z.n, used.M_major / chi_LT, used.M_minor});
  if (!load.is_combined()) return alone;
  const double member = m.stainless
                            ? stainless_check(y, z, used.M_major, used.M_minor, chi_LT)
                            : annex_b_check(m, rank, y, z, used.M_major / chi_LT, used.M_minor);
  const bool has_length = m.lengths.major > 0 || m.lengths.minor > 0 || m.lengths.lateral > 0;
  return std::max({alone, has_length ? member : 0, section_check(s, rank, used)});
}

std::vector<std::string> limits_passed(const SteelMember& m, const MemberLoad& load) {
  const SteelSection& s = m.section;
  std::vector<std::string> passed;
  // EN 1993-1-12 extends the rules from S460 to S700.
  if (!m.stainless && (m.fy < 215 || m.fy > 700)) passed.emplace_back("fy beyond 215 to 700 MPa");
  if (!m.stainless && !s.is_hollow() && std::min(s.tf, s.tw) < 3)
    passed.emplace_back("an open section under 3 mm thick");
  if (s.form == angle && (load.M_major != 0 || load.M_minor != 0))
    passed.emplace_back("an angle in bending");
  if (s.form == channel && load.is_combined()) passed.emplace_back("a channel under combined load");
  if (classify(m, load) == SectionClass::slender) {
    if (s.form == tube) passed.emplace_back("a tube of class 4");
    if (s.form == channel) passed.emplace_back("a channel of class 4");
  }
  return passed;
}

}  // namespace ec3
}  // namespace

CodeStrength eurocode3_strength(const SteelMember& member, const MemberLoad& load) {
  CodeStrength strength{.outside_scope = ec3::limits_passed(member, load)};
  if (!strength.outside_scope.empty()) return strength;
  const SteelSection& s = member.section;
  const double fully_plastic = member.fy / std::max({load.P / s.A, load.M_major / s.major.Wpl,
                                                     std::abs(load.M_minor) / s.minor.Wpl});
  // The search is needed because the class of a web depends on the force.
  strength.factor =
      load.is_combined()
          ? resistance([&](double x) { return ec3::utilisation(member, load.times(x)); },
                       fully_plastic)
          : 1 / ec3::utilisation(member, load);
  return strength;
}

}  // namespace stanchion::inline design
