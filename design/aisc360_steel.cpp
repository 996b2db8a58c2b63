// Sections, tables and equations are those of AISC 360-16.

#include "design/aisc360_steel.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "design/column_curves.hpp"
#include "design/composite_column.hpp"

namespace stanchion::inline design {
namespace {
namespace aisc {

using enum SteelSection::Form;

/// sqrt(E / Fy), of which the limits of Table B4.1 are multiples.
double limit_unit(const SteelMember& m) { return std::sqrt(m.E / m.fy); }

bool is_built_up(const SteelSection& s) { return s.fabrication == Fabrication::welded; }

double web_slenderness(const SteelSection& s) { return s.web_depth() / s.tw; }

/// b of section B4.1.
double flange_width(const SteelSection& s) {
  if (s.form == box) return s.turned().web_depth();
  return s.form == i_section ? s.B / 2 : s.B;
}

double kc(const SteelSection& s) {
  return std::clamp(4 / std::sqrt(web_slenderness(s)), 0.35, 0.76);
}

/// The straight line from `high` at the limit `from` to `low` at the limit `to`. It is level
/// before.
double transition(double x, double from, double to, double high, double low) {
  return x <= from ? high : std::lerp(high, low, (x - from) / (to - from));
}

// Chapter E: compression.

/// The area that a wall loses at the stress Fcr (Eqs. E7-2 to E7-5). `limit` is from Table B4.1a,
/// and c1 from Table E7.1.
double lost_area(const SteelMember& m, double Fcr, double b, double t, double limit, double c1) {
  const double reach = limit * std::sqrt(m.E / Fcr);
  if (b / t <= reach) return 0;
  const double c2 = (1 - std::sqrt(1 - 4 * c1)) / (2 * c1);
  const double root = c2 * reach / (b / t);  // Of Fel / Fcr.
  return b * t * (1 - (1 - c1 * root) * root);
}

double effective_area(const SteelMember& m, double Fcr) {
  const SteelSection& s = m.section;
  if (s.form == tube) {  // Eqs. E7-6 and E7-7.
    const double slenderness = s.H / s.tw * m.fy / m.E;
    return slenderness <= 0.11 ? s.A : std::min(1.0, 0.038 / slenderness + 2.0 / 3) * s.A;
  }
  if (s.form == angle) {
    return s.A - lost_area(m, Fcr, s.H, s.tw, 0.45, 0.22) -
           lost_area(m, Fcr, s.B, s.tw, 0.45, 0.22);
  }
  if (s.form == box) {
    const auto lost = [&](double b) {
      return is_built_up(s) ? lost_area(m, Fcr, b, s.tw, 1.49, 0.18)
                            : lost_area(m, Fcr, b, s.tw, 1.40, 0.20);
    };
    return s.A - 2 * (lost(s.web_depth()) + lost(flange_width(s)));
  }
  const double flange_limit = is_built_up(s) ? 0.64 * std::sqrt(kc(s)) : 0.56;
  return s.A - lost_area(m, Fcr, s.web_depth(), s.tw, 1.49, 0.18) -
         (s.form == i_section ? 4 : 2) *
             lost_area(m, Fcr, flange_width(s), s.tf, flange_limit, 0.22);
}

/// Sections E3, E4 and E7.
double column_strength(const SteelMember& m) {
  const SteelSection& s = m.section;
  // Section E4 does not apply to a stocky angle.
  const bool twists = s.form != angle || std::max(s.H, s.B) / s.tw > 0.71 * limit_unit(m);
  const double Pe =
      std::min({m.euler_load(s.major, m.lengths.major), m.euler_load(s.minor, m.lengths.minor),
                twists ? m.torsional_load() : HUGE_VAL});
  const double ratio = m.fy * s.A / Pe;
  const double Fcr = m.fy * american_column_curve(ratio);
  return Fcr * effective_area(m, Fcr);
}

// Chapter F: flexure.

constexpr double compact_flange = 0.38;
constexpr double compact_web = 3.76;
constexpr double noncompact_web = 5.70;

/// Rpg (Eq. F5-6). aw is the area of the webs over that of a flange.
double slender_web_factor(const SteelMember& m, const SteelSection& s, double aw) {
  const double excess = web_slenderness(s) - noncompact_web * limit_unit(m);
  return std::min(1.0, 1 - aw / (1200 + 300 * aw) * excess);
}

double web_to_flange_area(const SteelSection& s) { return s.web_depth() * s.tw / (s.B * s.tf); }

/// What sections F2 to F5 differ in, for an I with equal flanges or a channel.
struct OpenBeam {
  double plateau = 0;  ///< Mp, Rpc My or Rpg My.
  double S = 0;        ///< Sx, times Rpg if the web is slender.
  double Lp = 0;
  double rt = 0;       ///< Or rts.
  double torsion = 0;  ///< J c / (Sx ho), which a slender web does without.
};

OpenBeam open_beam(const SteelMember& m) {
  const SteelSection& s = m.section;
  const double unit = limit_unit(m);
  const double Sx = s.major.Wel;
  const double Mp = m.fy * s.major.Wpl;
  const double ho = s.H - s.tf;
  const double web = web_slenderness(s) / unit;
  if (web <= compact_web) {
    OpenBeam beam{Mp, Sx, 1.76 * std::sqrt(s.minor.I / s.A) * unit};
    if (m.lengths.lateral == 0) return beam;
    const double c = s.form == channel ? ho / 2 * std::sqrt(s.minor.I / s.Iw) : 1;
    beam.rt = std::sqrt(std::sqrt(s.minor.I * s.Iw) / Sx);
    beam.torsion = s.J * c / (Sx * ho);
    return beam;
  }
  const double aw = web_to_flange_area(s);
  const double rt = s.B / std::sqrt(12 + 2 * aw);
  if (web <= noncompact_web) {
    const double My = m.fy * Sx;
    return {transition(web, compact_web, noncompact_web, std::min(Mp, 1.6 * My), My), Sx,
            1.1 * rt * unit, rt, s.J / (Sx * ho)};
  }
  const double S = slender_web_factor(m, s, aw) * Sx;
  return {m.fy * S, S, 1.1 * rt * unit, rt, 0};
}

/// Eqs. F2-2 to F2-6, and their likes in sections F4 and F5.
double lateral_torsional_strength(const SteelMember& m, const OpenBeam& beam) {
  const double Lb = m.lengths.lateral;
  if (Lb <= beam.Lp) return beam.plateau;
  const double FL = 0.7 * m.fy;
  const double Lr = 1.95 * beam.rt * m.E / FL *
                    std::sqrt(beam.torsion + std::hypot(beam.torsion, 2.6 * FL / m.E));
  if (Lb <= Lr) return m.gradient.Cb * transition(Lb, beam.Lp, Lr, beam.plateau, FL * beam.S);
  const double squared = std::pow(Lb / beam.rt, 2);
  return m.gradient.Cb * std::numbers::pi * std::numbers::pi * m.E / squared *
         std::sqrt(1 + 0.078 * beam.torsion * squared) * beam.S;
}

double open_major_strength(const SteelMember& m) {
  const SteelSection& s = m.section;
  const OpenBeam beam = open_beam(m);
  // The flange's local buckling: Eqs. F3-1 and F3-2, and their likes.
  const double lambda = flange_width(s) / s.tf;
  const double unit = limit_unit(m);
  const double noncompact = is_built_up(s) ? 0.95 * std::sqrt(kc(s) / 0.7) * unit : unit;
  const double local = lambda <= noncompact ? transition(lambda, compact_flange * unit, noncompact,
                                                         beam.plateau, 0.7 * m.fy * beam.S)
                                            : 0.9 * m.E * kc(s) * beam.S / (lambda * lambda);
  return std::min({beam.plateau, local, lateral_torsional_strength(m, beam)});
}

/// Section F6.
double open_minor_strength(const SteelMember& m) {
  const SteelSection& s = m.section;
  const double Sy = s.minor.Wel;
  const double lambda = flange_width(s) / s.tf;
  const double unit = limit_unit(m);
  if (lambda > unit) return 0.69 * m.E / (lambda * lambda) * Sy;
  return transition(lambda, compact_flange * unit, unit, m.fy * std::min(s.minor.Wpl, 1.6 * Sy),
                    0.7 * m.fy * Sy);
}

/// Sections F7.1 to F7.3, about the axis that `s` has for its major one.
double box_section_strength(const SteelMember& m, const SteelSection& s) {
  const double unit = limit_unit(m);
  const double Mp = m.fy * s.major.Wpl;
  const double My = m.fy * s.major.Wel;
  const double b = flange_width(s);
  const double flange = b / s.tf / unit;
  const double web = web_slenderness(s) / unit;
  double Mn = Mp;
  if (flange > (is_built_up(s) ? 1.49 : 1.40)) {
    const double be =
        std::min(b, 1.92 * s.tf * unit * (1 - (is_built_up(s) ? 0.34 : 0.38) / flange));
    EffectiveSection effective(s.A, s.major.I);
    effective.remove(b - be, s.tf, (s.H - s.tf) / 2);
    Mn = m.fy * effective.modulus(s.H / 2);
  } else if (flange > 1.12) {
    Mn = std::min(Mp, Mp - (Mp - My) * (3.57 * flange - 4));
  }
  if (web <= noncompact_web)
    return std::min(Mn, Mp - (Mp - My) * std::max(0.0, 0.305 * web - 0.738));
  const double Rpg = slender_web_factor(m, s, std::min(10.0, 2 * s.web_depth() / b));
  return std::min(Mn, Rpg * My * std::min(1.0, 0.9 * 4 / (flange * flange)));
}

/// With section F7.4.
double box_major_strength(const SteelMember& m) {
  const SteelSection& s = m.section;
  const double Mn = box_section_strength(m, s);
  const double Lb = m.lengths.lateral;
  if (Lb == 0 || s.H == s.B) return Mn;
  const double Mp = m.fy * s.major.Wpl;
  const double Mr = 0.7 * m.fy * s.major.Wel;
  const double stiffness = m.E * std::sqrt(s.minor.I * s.J);  // E ry sqrt(J Ag).
  const double Lr = 2 * stiffness / Mr;
  const double lateral =
      Lb <= Lr ? transition(Lb, 0.13 * stiffness / Mp, Lr, Mp, Mr) : 2 * stiffness / Lb;
  return std::min(Mn, m.gradient.Cb * lateral);
}

/// Section F8.
double tube_strength(const SteelMember& m) {
  const SteelSection& s = m.section;
  const double slenderness = s.H / s.tw * m.fy / m.E;
  const double Mp = m.fy * s.major.Wpl;
  if (slenderness <= 0.07) return Mp;
  const double ratio = slenderness <= 0.31 ? 1 + 0.021 / slenderness : 0.33 / slenderness;
  return std::min(Mp, ratio * m.fy * s.major.Wel);
}

double major_strength(const SteelMember& m) {
  if (m.section.form == tube) return tube_strength(m);
  return m.section.form == box ? box_major_strength(m) : open_major_strength(m);
}

double minor_strength(const SteelMember& m) {
  if (m.section.form == tube) return tube_strength(m);
  return m.section.form == box ? box_section_strength(m, m.section.turned())
                               : open_minor_strength(m);
}

std::vector<std::string> limits_passed(const SteelMember& m, const MemberLoad& load) {
  const SteelSection& s = m.section;
  const double unit = limit_unit(m);
  const double web = web_slenderness(s);
  std::vector<std::string> passed;
  if (m.stainless) passed.emplace_back("stainless steel");
  if (!m.stainless && m.fy > 690) passed.emplace_back("fy above 690 MPa");
  if (s.form == tube && s.H / s.tw >= 0.45 * unit * unit)
    passed.emplace_back("D/t above 0.45 E/fy");
  if (s.form == angle && (load.M_major != 0 || load.M_minor != 0))
    passed.emplace_back("an angle in bending");
  if (s.form == channel && load.M_major > 0 &&
      (web > compact_web * unit || s.B / s.tf > compact_flange * unit))
    passed.emplace_back("a channel that is not compact");
  // Section F13.2, for a girder without stiffeners. A box is held to the same ratio.
  const bool web_in_bending = load.M_major > 0 && (s.form == i_section || s.form == box);
  if ((web_in_bending && web > std::min(260.0, 0.4 * unit * unit)) ||
      (s.form == box && load.M_minor != 0 && web_slenderness(s.turned()) > 260))
    passed.emplace_back("web slenderness");
  if (web_in_bending && s.form == i_section && web_to_flange_area(s) > 10)
    passed.emplace_back("a web of over ten times a flange's area");
  return passed;
}

}  // namespace aisc
}  // namespace

CodeStrength aisc360_strength(const SteelMember& member, const MemberLoad& load) {
  CodeStrength strength{.outside_scope = aisc::limits_passed(member, load)};
  if (!strength.outside_scope.empty()) return strength;
  const double axial = load.P > 0 ? load.P / aisc::column_strength(member) : 0;
  const double major = load.M_major > 0 ? load.M_major / aisc::major_strength(member) : 0;
  const double minor =
      load.M_minor != 0 ? std::abs(load.M_minor) / aisc::minor_strength(member) : 0;
  if (load.P == 0 || !load.is_combined()) {
    strength.factor = 1 / (axial + major + minor);
    return strength;
  }
  // Eqs. H1-1, with B1 of Appendix 8.
  const auto utilisation = [&](double factor) {
    const auto B1 = [&](const AxisProperties& axis, double L) {
      return std::max(1.0, member.gradient.Cm / (1 - factor * load.P / member.euler_load(axis, L)));
    };
    const double n = factor * axial;
    const double m = factor * (major * B1(member.section.major, member.lengths.major) +
                               minor * B1(member.section.minor, member.lengths.minor));
    return n >= 0.2 ? n + 8.0 / 9 * m : n / 2 + m;
  };
  strength.factor = resistance(utilisation, 1 / std::max({axial, major, minor}));
  return strength;
}

}  // namespace stanchion::inline design
