#include "design/steel_member.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "design/composite_column.hpp"

namespace stanchion::inline design {
namespace {

/// G J + pi^2 E Iw / L^2.
double twisting_stiffness(const SteelMember& member) {
  const double k = std::numbers::pi / member.lengths.warping;
  return member.G * member.section.J + k * k * member.E * member.section.Iw;
}

}  // namespace

double SteelSection::web_depth() const {
  if (form != Form::box) return H - 2 * (tf + root_radius);
  return std::max(0.0, H - (fabrication == Fabrication::welded ? 2 : 3) * tf);
}

SteelSection SteelSection::turned() const {
  SteelSection other = *this;
  std::swap(other.H, other.B);
  std::swap(other.major, other.minor);
  return other;
}

double SteelMember::euler_load(const AxisProperties& axis, double L) const {
  return L > 0 ? std::numbers::pi * std::numbers::pi * E * axis.I / (L * L) : HUGE_VAL;
}

double SteelMember::torsional_load() const {
  if (lengths.warping == 0 || section.is_hollow()) return HUGE_VAL;
  const double u = section.major.shear_centre;
  const double v = section.minor.shear_centre;
  const double polar = u * u + v * v + (section.major.I + section.minor.I) / section.A;
  const double N_twist = twisting_stiffness(*this) / polar;
  // Twist couples with flexure about each axis along which the shear centre is off the centroid.
  const double N_u = u != 0 ? euler_load(section.major, lengths.major) : HUGE_VAL;
  const double N_v = v != 0 ? euler_load(section.minor, lengths.minor) : HUGE_VAL;
  // The lowest root of the cubic (AISC 360, Eq. E4-4), written so that it rises to one.
  const auto rising = [&](double N) {
    return N / N_twist * (1 + (u * u * N / (N_u - N) + v * v * N / (N_v - N)) / polar);
  };
  return resistance(rising, std::min({N_twist, N_u, N_v}));
}

double SteelMember::critical_moment() const {
  if (lengths.lateral == 0) return HUGE_VAL;
  return gradient.Cb *
         std::sqrt(euler_load(section.minor, lengths.lateral) * twisting_stiffness(*this));
}

bool MemberLoad::is_combined() const {
  return std::ranges::count(std::initializer_list<double>{P, M_major, M_minor}, 0.0) < 2;
}

void EffectiveSection::remove(double width, double depth, double y) {
  const double area = width * depth;
  A_ -= area;
  first_moment_ -= area * y;
  I_ -= area * (y * y + depth * depth / 12);
}

double EffectiveSection::modulus(double y) const {
  const double shift = neutral_axis();
  return (I_ - A_ * shift * shift) / std::abs(y - shift);
}

}  // namespace stanchion::inline design
