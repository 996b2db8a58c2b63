#include "solver/analysis/increment_control.hpp"

#include <algorithm>

namespace stanchion::inline solver_analysis {
namespace {

// Each is a fraction of the highest load so far, or of the work.
constexpr double wanted_turn = 0.02;  // By which an increment may miss the line of the last.
constexpr double wanted_added = 0.008;

/// The relaxation time, over the first increment.
constexpr double relaxation_ratio = 0.01;

// Automatic increments: the longest over the period, and in concrete the first and the longest over
// each ramp.
constexpr double longest_nonlinear = 0.1;
constexpr double first_softening = 0.005;
constexpr double longest_softening = 0.02;

}  // namespace

IncrementSettings IncrementControl::settings() {
  const auto& given = std::get<Increments>(step_.procedure);
  const Discretisation& parts = *structure_.state().discretisation;
  // Where loads jump, no time passes. They then take as many increments as the whole step would.
  const double span = structure_.state().interval.length;
  const double length = span > 0 ? span : given.period;
  IncrementSettings made{given.first / length, given.longest / length};
  made.is_rough = parts.softens || !parts.interfaces.empty();
  made.finds_jumps = step_.large && !made.is_rough;
  made.may_unload = !parts.linear && !parts.softens && step_.stop.load.empty() &&
                    structure_.state().largest_forces > 0;
  if (given.automatic) {
    if (parts.linear && !step_.large) return {1, 1};
    made.longest = std::min({made.longest, longest_nonlinear * given.period / length,
                             parts.softens ? longest_softening : HUGE_VAL});
    made.first = std::min({made.first, made.longest, parts.softens ? first_softening : HUGE_VAL});
  }
  if (parts.softens) {
    made.relaxation =
        given.viscosity_scale *
        (given.relaxation > 0 ? given.relaxation / length : relaxation_ratio * made.first);
    made.error = [this, scale = given.step_scale] { return error(scale); };
  }
  made.first *= given.step_scale;
  made.longest *= given.step_scale;
  return made;
}

double IncrementControl::error(double step_scale) {
  work_ = structure_.state().softening_work();
  if (step_.stop.load.empty()) {
    const double reference = std::max(work_.done, so_far_.done / 20);
    // A viscosity that was given is part of the material, and no shorter increment removes it.
    const bool is_given = std::get<Increments>(step_.procedure).relaxation > 0;
    const double added = is_given ? work_.lagging : work_.added;
    return reference > 0 ? std::abs(added) / (wanted_added * reference * step_scale) : 0;
  }
  if (last_.highest == 0) return 0;
  const double load = driving_load();
  const double turn = load - last_.load - last_.slope * (structure_.load_factor() - last_.factor);
  const double highest = std::max(last_.highest, load);
  // Once the load has fallen, there is less to be gained from short increments.
  const double slack = load < 0.95 * highest ? 2 : 1;
  return std::max(std::sqrt(std::abs(turn) / (wanted_turn * highest)),
                  std::abs(added_load()) / (wanted_added * highest)) /
         (slack * step_scale);
}

double IncrementControl::driving_load() const {
  double load = 0;
  for (const Loading::Nodal& driven : structure_.loading().displacements)
    load += driven.growing * structure_.state().reaction(driven.dof);
  return load;
}

double IncrementControl::added_load() const {
  return work_.added / (structure_.load_factor() - last_.factor);
}

double IncrementControl::commit() {
  const double factor = structure_.load_factor();
  const double load = driving_load();
  const double added = added_load();
  last_ = {factor, load, (load - last_.load) / (factor - last_.factor),
           std::max(last_.highest, load)};
  return last_.highest > 0 ? added / last_.highest : 0;
}

}  // namespace stanchion::inline solver_analysis
