#include "specimens/plate/backing.hpp"

#include <cmath>

#include "elements/bearing.hpp"
#include "specimens/plate/panel_model.hpp"

namespace stanchion::plate {
namespace {

/// At a node: some ten times what the plate around it offers.
double firm_stiffness(const Panel& panel) {
  const double D = panel.E * std::pow(panel.t, 3) / (12 * (1 - panel.nu * panel.nu));
  return 100 * D * panel.along * panel.across / (panel.L * panel.B);
}

/// With springs wherever the last mode presses on the concrete.
Buckling buckle_on_springs(const Panel& panel, const BucklingMode& last, double stiffness) {
  Model model = build_model(panel);
  for (int node = 0; node < std::ssize(model.nodes); ++node) {
    if (last.shape[node].u[uz] < 0)
      model.elements.push_back(std::make_unique<Bearing>(Dof{node, uz}, stiffness, 0));
  }
  return find_buckling_modes(model, 1);
}

}  // namespace

Buckling find_one_sided_mode(const Panel& panel) {
  Buckling buckling = find_buckling_modes(build_model(panel), 1);
  // The springs stiffen by stages, so that the buckles can spread before they are pinned.
  for (const double share : {1e-4, 1e-3, 1e-2, 1e-1, 1.0}) {
    bool settled = false;
    for (int round = 0; round < 20 && !settled; ++round) {
      if (!buckling.trouble.empty() || buckling.modes.empty()) return buckling;
      const double before = buckling.modes.front().factor;
      buckling = buckle_on_springs(panel, buckling.modes.front(), share * firm_stiffness(panel));
      settled =
          !buckling.modes.empty() && std::abs(buckling.modes.front().factor / before - 1) < 5e-4;
    }
    if (!settled && share == 1)
      return {.trouble = "The zones that touch the concrete do not settle."};
  }
  return buckling;
}

void add_backing(const Panel& panel, Model& model) {
  for (int node = 0; node < std::ssize(model.nodes); ++node) {
    model.elements.push_back(
        std::make_unique<Bearing>(Dof{node, uz}, firm_stiffness(panel), panel.t / 200));
  }
}

}  // namespace stanchion::plate
