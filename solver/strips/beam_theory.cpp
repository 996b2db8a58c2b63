#include "solver/strips/beam_theory.hpp"

#include <cmath>
#include <numbers>

#include "solver/strips/eigenproblem.hpp"
#include "solver/strips/strip_model.hpp"

namespace stanchion::strips {
namespace {

using std::numbers::pi;
using Matrix3 = std::array<std::array<double, 3>, 3>;

/// The integral over the area of f(strip, value), where value(v) interpolates a nodal quantity v.
/// Simpson's rule is exact for products of three such quantities.
template <class Function>
double integrate(const Midline& midline, Function f) {
  double sum = 0;
  for (const Strip& strip : midline.strips) {
    for (const double s : {0.0, 0.5, 1.0}) {
      const auto value = [&](const Vector& v) { return std::lerp(v[strip.a], v[strip.b], s); };
      sum += midline.width(strip) * strip.t * (s == 0.5 ? 4 : 1) / 6 * f(strip, value);
    }
  }
  return sum;
}

/// How far a unit twist about the origin slides a strip along itself.
double slide(const Midline& midline, const Points& nodes, const Strip& strip) {
  const Point d = midline.direction(strip);
  return nodes[strip.a].x * d.y - nodes[strip.a].y * d.x;
}

/// The warping of least shear energy under that twist. In an open section it leaves no shear.
Vector free_warping(const Midline& midline, const Points& nodes) {
  Skyline stiffness{std::vector<std::size_t>(nodes.size())};
  Vector load(nodes.size());
  for (const Strip& strip : midline.strips) {
    const double k = strip.t / midline.width(strip);
    stiffness.at(strip.a, strip.a) += k;
    stiffness.at(strip.b, strip.b) += k;
    stiffness.at(std::max(strip.a, strip.b), std::min(strip.a, strip.b)) -= k;
    load[strip.a] += strip.t * slide(midline, nodes, strip);
    load[strip.b] -= strip.t * slide(midline, nodes, strip);
  }
  stiffness.at(0, 0) *= 2;  // A spring that fixes the arbitrary constant, and carries nothing.
  return factorised(stiffness).solve(load);
}

struct BeamSection {
  Points arms;
  Matrix3 bending{};    ///< E I, and E Cw.
  double twisting = 0;  ///< G J
  Matrix3 geometric{};  ///< The stress times the product of two motions, over the area.
};

BeamSection beam_section(const StripSection& section) {
  const Midline& midline = section.midline;
  const AreaMoments m = area_moments(midline);
  BeamSection beam{.arms = centred_nodes(midline)};
  Vector w = free_warping(midline, beam.arms);
  const double J = integrate(midline, [&](const Strip& strip, auto /*value*/) {
    const double shear =
        slide(midline, beam.arms, strip) + (w[strip.b] - w[strip.a]) / midline.width(strip);
    return shear * shear + strip.t * strip.t / 3;
  });

  // About the shear centre the warping has no mean and no moments.
  Vector x;
  Vector y;
  for (const Point& p : beam.arms) {
    x.push_back(p.x);
    y.push_back(p.y);
  }
  const auto product = [&](const Vector& a, const Vector& b) {
    return integrate(midline, [&](const Strip&, auto value) { return value(a) * value(b); });
  };
  const Vector one(x.size(), 1);
  const double determinant = m.xx * m.yy - m.xy * m.xy;
  const double a = (product(w, x) * m.yy - product(w, y) * m.xy) / determinant;
  const double b = (product(w, y) * m.xx - product(w, x) * m.xy) / determinant;
  add_scaled(w, -product(w, one) / m.area, one);
  add_scaled(w, -a, x);
  add_scaled(w, -b, y);
  add_scaled(x, b, one);
  add_scaled(y, -a, one);
  for (std::size_t i = 0; i < x.size(); ++i) beam.arms[i] = {x[i], y[i]};

  // Warping through the thickness is all that an angle or a tee has.
  const double Cw = integrate(midline, [&](const Strip& strip, auto value) {
    const Point d = midline.direction(strip);
    const double normal = (value(x) * d.x + value(y) * d.y) * strip.t;
    return value(w) * value(w) + normal * normal / 12;
  });
  const double E = section.E;
  beam.bending = {{{E * m.xx, E * m.xy, 0}, {E * m.xy, E * m.yy, 0}, {0, 0, E * Cw}}};
  beam.twisting = E / (2 * (1 + section.nu)) * J;
  const double P = product(section.stress, one);
  const double Mx = product(section.stress, y);
  const double My = product(section.stress, x);
  const double wagner = integrate(midline, [&](const Strip&, auto value) {
    return value(section.stress) * (value(x) * value(x) + value(y) * value(y));
  });
  beam.geometric = {{{P, 0, -Mx}, {0, P, My}, {-Mx, My, wagner}}};
  return beam;
}

/// A derivative of an unknown's shape at z / L. The lowest mode is symmetric, so m is odd.
double shape_of(std::size_t unknown, Ends ends, double z, int derivative) {
  const std::size_t term = unknown / 3;
  const auto m = static_cast<double>(2 * term + 1);
  const auto cosine = [&](double waves, double phase) {
    return std::pow(waves * pi, derivative) * std::cos(pi * (waves * z + phase + derivative / 2.0));
  };
  const bool clamped = ends == Ends::fixed || (ends == Ends::pinned && unknown % 3 == 2);
  return clamped ? cosine(m - 1, 0) - cosine(m + 1, 0) : cosine(m, -0.5);
}

}  // namespace

BeamTheory::BeamTheory(const StripSection& section, Ends ends) : ends_(ends) {
  const BeamSection beam = beam_section(section);
  arms_ = beam.arms;
  // One term is exact if bending and twist have the same shape.
  const std::size_t size = ends == Ends::pinned ? 3 * 24 : 3;
  bending_ = twisting_ = geometric_ = Skyline(std::vector<std::size_t>(size));
  constexpr int stations = 400;
  std::vector<Vector> slope(size);
  std::vector<Vector> curvature(size);
  for (std::size_t i = 0; i < size; ++i) {
    for (int station = 0; station < stations; ++station) {
      slope[i].push_back(shape_of(i, ends, (station + 0.5) / stations, 1));
      curvature[i].push_back(shape_of(i, ends, (station + 0.5) / stations, 2));
    }
    for (std::size_t j = 0; j <= i; ++j) {
      bending_.at(i, j) = beam.bending[i % 3][j % 3] * dot(curvature[i], curvature[j]);
      geometric_.at(i, j) = beam.geometric[i % 3][j % 3] * dot(slope[i], slope[j]);
      if (i % 3 == 2 && j % 3 == 2) twisting_.at(i, j) = beam.twisting * dot(slope[i], slope[j]);
    }
  }
}

std::optional<MemberMode> BeamTheory::buckle(double L) const {
  // Of equal modes, as in a tube, this start finds the one along x.
  Vector guess(bending_.size());
  guess[0] = 1;
  guess[1] = guess[2] = 1e-12;
  const auto mode = lowest_mode(twisting_.plus(1 / (L * L), bending_), geometric_, guess);
  if (!mode) return std::nullopt;
  const auto shape = [L, arms = arms_, ends = ends_, terms = mode->vector](double z) {
    std::array<double, 3> motion{};
    for (std::size_t i = 0; i < terms.size(); ++i)
      motion[i % 3] += terms[i] * shape_of(i, ends, z / L, 0);
    Points displacement = arms;
    for (Point& p : displacement) p = {motion[0] - motion[2] * p.y, motion[1] + motion[2] * p.x};
    return displacement;
  };
  return MemberMode{mode->factor, 1, shape};
}

}  // namespace stanchion::strips
