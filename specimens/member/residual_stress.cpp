// The membrane patterns are those of a frame's sections, and balance within each wall.

#include <algorithm>

#include "specimens/member/shell_model.hpp"

namespace stanchion::member {
namespace {

/// The mean over a strip of a function of u, which runs from 0 where the wall joins another to 1
/// furthest from any joint. `integral` is that function's, from 0, and is zero at 1.
double mean_over(const Strip& strip, const Wall& wall, double (*integral)(double u)) {
  const auto along_wall = [&](double s) {
    if (wall.end == Wall::Edge::free) return integral(s);
    if (wall.start == Wall::Edge::free) return -integral(1 - s);
    return s < 0.5 ? integral(2 * s) / 2 : -integral(2 - 2 * s) / 2;
  };
  return (along_wall(strip.to) - along_wall(strip.from)) / (strip.to - strip.from);
}

/// 1 over the fifth nearest the weld, and -1/4 elsewhere.
double welded_integral(double u) { return std::min(u, (1 - u) / 4); }

/// Linear, from 1 to -1.
double rolled_integral(double u) { return u * (1 - u); }

}  // namespace

std::vector<StripStress> read_residual_stresses(Inputs& inputs, const ThinMember& member,
                                                const Midline& midline) {
  const std::string& pattern = inputs.text("residual_stress");
  if (pattern == "none") return {};
  const double fy = member.steel->landmarks().strength;
  if (pattern == "cold-formed") return {midline.strips.size(), {.outer_face = 0.25 * fy}};

  const std::string& shape = inputs.text("shape");
  const bool welded = pattern == "welded";
  if (shape != "I" && !(welded && shape == "box" && member.solid->size.radius == 0)) {
    inputs.reject(
        "residual_stress",
        "the rolled pattern is for an I, and the welded one for an I or a box with sharp corners.");
  }
  const double amplitude =
      welded ? fy : (inputs.number("H") <= 1.2 * inputs.number("B") ? 0.5 : 0.3) * fy;
  std::vector<StripStress> stresses;
  stresses.reserve(midline.strips.size());
  for (const Strip& strip : midline.strips) {
    stresses.push_back({amplitude * mean_over(strip, midline.walls[strip.wall],
                                              welded ? welded_integral : rolled_integral)});
  }
  return stresses;
}

}  // namespace stanchion::member
