#include "specimens/material/triaxial.hpp"

#include <fmt/core.h>

#include "core/roots.hpp"

namespace stanchion::material {

void drive_in_cell(const SolidLaw& law, const TriaxialCell& cell, std::span<const double> strains,
                   Result& result) {
  std::vector<double> committed(law.state_size());
  std::vector<double> trial(committed.size());
  Principal elastic{};
  elastic.fill(-cell.pressure / (3 * law.bulk_modulus()));
  result.curve = {{"strain"}, {"stress", Dimension::stress}, {"lateral_strain"}};
  double axial = 0;
  double lateral = 0;
  for (const double strain : strains) {
    const double step = strain - axial;
    SolidPoint point;
    const auto lateral_excess = [&](double swelling) {
      point = {{elastic[0] - step, elastic[1] + swelling, elastic[2] + swelling},
               committed.data(),
               trial.data()};
      point.width.fill(cell.length);
      return law.update(point) ? point.stress[1] + cell.pressure : NAN;
    };
    const auto root = rising_root(lateral_excess, {law.poisson() * step, std::abs(step) / 8 + 1e-12,
                                                   -1, 1, 1e-12 * law.modulus()});
    if (!root) {
      result.stop_unconverged(
          fmt::format("No lateral strain holds the pressure at a strain of {:g}.", strain));
      return;
    }
    committed.swap(trial);
    elastic = point.elastic_strain;
    result.curve[0].values.push_back(axial = strain);
    result.curve[1].values.push_back(0.0 - point.stress[0]);
    result.curve[2].values.push_back(lateral -= root->x);
  }
}

}  // namespace stanchion::material
