#include "specimens/member/steel_section.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "meshing/section/section_properties.hpp"

namespace stanchion::member {
namespace {

struct SolidShape {
  std::string_view name;
  SteelSection::Form form;
  CrossSection (*build)(const Dimensions&, const ResidualStress&);
};

constexpr std::array<SolidShape, 5> solid_shapes = {
    {{"I", SteelSection::Form::i_section, i_section},
     {"channel", SteelSection::Form::channel, channel_section},
     {"angle", SteelSection::Form::angle, angle_section},
     {"box", SteelSection::Form::box, box_section},
     {"tube", SteelSection::Form::tube, tube_section}}};

/// Bredt's formula with the walls' own stiffness, as in EN 10219-2.
double box_torsion_constant(const Dimensions& d) {
  const double radius = std::max(0.0, d.radius - d.t / 2);
  const double corners = 4 - std::numbers::pi;
  const double perimeter = 2 * (d.H + d.B - 2 * d.t - corners * radius);
  const double enclosed = (d.H - d.t) * (d.B - d.t) - corners * radius * radius;
  return 4 * enclosed * enclosed * d.t / perimeter + perimeter * std::pow(d.t, 3) / 3;
}

/// Turns an angle's second moments and its shear centre to its principal axes.
void turn_to_principal_axes(const SectionProperties& p, SteelSection& s) {
  const double mean = (p.EIxx + p.EIyy) / 2;
  const double spread = std::hypot((p.EIxx - p.EIyy) / 2, p.EIxy);
  const double turn = std::atan2(-2 * p.EIxy, p.EIxx - p.EIyy) / 2;
  const Point centre{s.major.shear_centre, s.minor.shear_centre};
  s.major.I = mean + spread;
  s.minor.I = mean - spread;
  s.major.shear_centre = centre.x * std::cos(turn) + centre.y * std::sin(turn);
  s.minor.shear_centre = s.H == s.B ? 0 : centre.y * std::cos(turn) - centre.x * std::sin(turn);
}

}  // namespace

SteelSection steel_section(const StandardSection& solid, bool with_torsion) {
  using Form = SteelSection::Form;
  const SolidShape& shape = *std::ranges::find(solid_shapes, solid.shape, &SolidShape::name);
  const Dimensions& d = solid.size;
  SteelSection s{shape.form, solid.fabrication, d.H, d.B, std::max(d.t, d.tf), std::max(d.t, d.tw)};
  const CrossSection plates = shape.build(d, {});
  const Modulus one = [](int /*material*/, Point /*at*/) { return 1.0; };
  const bool solves_torsion = with_torsion && !s.is_hollow();
  const SectionProperties p =
      properties(plates, one, one, solves_torsion ? Bending::space : Bending::plane);
  const PlasticProperties plastic = plastic_properties(plates, {1});
  s.root_radius = s.is_hollow() ? 0 : d.radius;
  s.A = p.area;
  s.major = {p.EIxx, p.EIxx / (d.H / 2 + std::abs(p.centroid.y)), plastic.Mpx};
  s.minor = {p.EIyy, p.EIyy / (d.B / 2 + std::abs(p.centroid.x)), plastic.Mpy};
  if (solves_torsion) {
    s.J = p.GJ;
    s.Iw = p.EIw;
    if (s.form != Form::i_section) s.major.shear_centre = p.shear_centre.x - p.centroid.x;
    if (s.form == Form::angle) s.minor.shear_centre = p.shear_centre.y - p.centroid.y;
  }
  if (s.form == Form::angle) turn_to_principal_axes(p, s);
  if (s.form == Form::tube) s.J = 2 * s.major.I;
  if (s.form == Form::box) s.J = box_torsion_constant(d);
  return s.form == Form::box && d.B > d.H ? s.turned() : s;
}

}  // namespace stanchion::member
