#include "solver/analysis/verdict.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace stanchion::inline solver_analysis {
namespace {

using Reason = PathEnd::Reason;

// Fractions of the peak load.
constexpr double stable_up_to = 0.99;  // A peak counts only if the path was stable up to here.
constexpr double well_past_peak = 0.9;
constexpr double viscous_excess = 1.005;

constexpr double most_stabilising = 0.01;  // Of the forces that supports and contacts carry.
/// An unloaded model is judged by this fraction of its largest forces so far.
constexpr double unloaded_fraction = 1e-3;
constexpr double most_regularisation = 0.03;  // Without a warning.

struct Judge {
  const Step& step;
  const Structure& structure;
  const History& history;
  Result& result;

  [[nodiscard]] std::size_t number() const { return structure.state().interval.step + 1; }
  [[nodiscard]] std::span<const HistoryPoint> points() const {
    return std::span(history.points).subspan(history.start);
  }
  void stop(const std::string& reason) const { stop_at(step, *history.model, reason, result); }

  [[nodiscard]] std::string text_of(double load) const {
    if (step.stop.load.empty()) return fmt::format("load factor {:.5g}", load);
    return step.stop.load + " = " + format_quantity(load, history.column(step.stop.load).dimension);
  }

  void note_bifurcation() const {
    if (!history.end.bifurcation) return;
    // It lies within the first increment that loses stability.
    const auto passed = std::ranges::adjacent_find(points(), [](const auto& a, const auto& b) {
      return a.negative_pivots == 0 && b.event == PathPoint::Event::bifurcation;
    });
    if (passed == points().end()) return;
    const std::string where = "The path passes a bifurcation at " + text_of(passed[1].load);
    if (history.end.switched) {
      result.notes.push_back(where + ", and follows the buckled branch from there.");
    } else if (passed[1].load < 0.999 * history.peak_load()) {
      result.warnings.push_back(
          where + ", and stays on the unstable branch. A real structure buckles there.");
    }
  }

  void note_viscosity() const {
    const auto count = std::ranges::count_if(points(), &PathPoint::viscous);
    if (count == 0) return;
    result.notes.push_back(
        fmt::format("{} of the {} steps needed viscosity to get through softening. None of them "
                    "counts as the peak.",
                    count, points().size() - 1));
    const double highest = std::ranges::max(points(), {}, &HistoryPoint::load).load;
    if (highest > viscous_excess * history.peak_load()) {
      result.warnings.push_back(fmt::format(
          "With viscosity the path reached {}, so the true peak may be up to that high.",
          text_of(highest)));
    }
  }

  /// Returns whether the path's end leaves its result standing.
  [[nodiscard]] bool accept_end() const {
    const bool is_last = &step == &history.model->steps.back();
    if (is_last ? history.end.reason != Reason::failed : history.end.reason == Reason::arrived)
      return true;
    const std::string reason = fmt::format(
        "stopped at {}, after {} steps: {}.", text_of(points().back().load), points().size() - 1,
        history.end.trouble.empty() ? "it can carry no more" : history.end.trouble);
    if (is_last && step.stop.peak_suffices && step.stop.fall_to > 0 &&
        history.peak > history.start && history.last_ratio() < well_past_peak) {
      result.notes.push_back("Well past the peak, the analysis " + reason);
      return true;
    }
    stop("The analysis " + reason);
    return false;
  }

  /// A perfect structure can miss its buckled branch, as when a whole column yields at once. A load
  /// that it then reaches through unstable states is no capacity. A snap is another matter: its
  /// unstable states begin at a limit point, and lie on the true path.
  void refuse_unstable_peak() const {
    std::size_t first = history.peak;
    while (first > history.start && history.points[first - 1].negative_pivots > 0) --first;
    const HistoryPoint& unstable = history.points[first];
    const bool snaps = unstable.event == PathPoint::Event::maximum && !history.end.bifurcation;
    if (snaps || first == history.peak || unstable.load > stable_up_to * history.peak_load())
      return;
    stop(
        fmt::format("The structure loses stability at {}, and the path misses the buckled branch. "
                    "Give it a bow, a sway or an imperfection.",
                    text_of(unstable.load)));
  }

  void judge_path(bool wants_stable_path) const {
    note_bifurcation();
    note_viscosity();
    if (accept_end() && wants_stable_path) refuse_unstable_peak();
  }

  /// A body that the step itself moves drags its springs along, and needs no support.
  [[nodiscard]] bool rests_on_stabilisers() const {
    const auto moves = [](const Loading::Nodal& held) { return held.growing != 0; };
    return std::ranges::none_of(structure.loading().displacements, moves) && stabilisers_matter();
  }

  /// If not, a body was only moved.
  [[nodiscard]] bool has_reactions() const {
    const State& state = structure.state();
    return state.largest_forces > 100 * state.stabilising_force();
  }

  [[nodiscard]] bool stabilisers_matter() const {
    const State& state = structure.state();
    double carried = unloaded_fraction * state.largest_forces;
    for (const Loading::Nodal& held : structure.loading().displacements)
      carried += std::abs(state.reaction(held.dof));
    for (std::size_t pair = 0; pair < history.model->contact_pairs.size(); ++pair)
      carried += state.contact(pair).normal_force;
    return state.stabilising_force() > most_stabilising * carried;
  }

  void operator()(const ArcLength& arc) const {
    if (!step.recorded) return (*this)(Preload{});
    judge_path(arc.switch_branch);
  }

  void note_jump(double period) const {
    const auto before = std::ranges::adjacent_find(points(), [](const auto&, const auto& next) {
      return next.event == PathPoint::Event::jump;
    });
    if (before == points().end()) return;
    result.warnings.push_back(
        fmt::format("Step {} snaps between {:.4g} and {:.4g} % of its time: the structure jumps to "
                    "a far state, "
                    "and the path between is missing. Use *STATIC, RIKS to follow it.",
                    number(), 100 * before[0].load / period, 100 * before[1].load / period));
  }

  void operator()(const Increments& increments) const {
    if (!step.stop.load.empty()) return judge_path(true);
    if (step.recorded) note_jump(increments.period);
    if (history.end.reason == Reason::failed) {
      stop(fmt::format("it stopped at {:.4g} % of its time: {}.",
                       100 * structure.state().factor() / increments.period, history.end.trouble));
    } else if (rests_on_stabilisers()) {
      stop(
          "a body is held by nothing but the weak springs that steady contact. Close its gap, or "
          "support it.");
    } else if (step.recorded && has_reactions() && stabilisers_matter()) {
      result.warnings.push_back(
          fmt::format("At the end of step {}, the weak springs that steady a loose body in contact "
                      "carry {:.3g}, which is missing from its reactions. Support that body, or "
                      "use shorter increments.",
                      number(), structure.state().stabilising_force()));
    } else if (step.recorded && history.model->contact_pairs.empty() &&
               std::ranges::any_of(points().subspan(1), &PathPoint::negative_pivots)) {
      result.warnings.push_back(
          fmt::format("Step {} passes through unstable states. A real structure may buckle there: "
                      "add an imperfection, or use *STATIC, RIKS.",
                      number()));
    }
  }

  void operator()(const Preload& /*procedure*/) const {
    if (history.end.reason == Reason::arrived) return;
    const std::string& trouble = history.end.trouble;
    stop(fmt::format(
        "No load can be added: the structure carries only {:.3g} % of the held loads{}{}.",
        100 * structure.load_factor(), trouble.empty() ? "" : ": ", trouble));
  }

  void operator()(const InitialBalance& /*procedure*/) const {
    if (history.end.reason != Reason::arrived)
      stop("No load can be added: " + history.end.trouble + ".");
  }

  void operator()(const auto& /*procedure*/) const {
    if (history.end.reason != Reason::arrived) stop(history.end.trouble + ".");
  }
};

}  // namespace

void judge_step(const Step& step, const Structure& structure, const History& history,
                Result& result) {
  std::visit(Judge{step, structure, history, result}, step.procedure);
}

void stop_at(const Step& step, const Model& model, const std::string& reason, Result& result) {
  result.stop_unconverged(step.line.number == 0
                              ? reason
                              : fmt::format("Step {} ({}): {}", &step - model.steps.data() + 1,
                                            model.origin(step.line), reason));
}

void report_regularisation(const History& history, Result& result) {
  const auto [done, added, lagging] = history.softening_work;
  const bool at_peak = !history.model->steps.back().stop.load.empty();
  if (!(done > 0) || (at_peak && result.status != Status::ok)) return;
  const double fraction = at_peak ? history.points[history.peak].regularisation : added / done;
  const auto has_given_viscosity = [](const Step& step) {
    const auto* increments = std::get_if<Increments>(&step.procedure);
    return increments != nullptr && increments->relaxation > 0;
  };
  const bool is_large = std::abs(fraction) > most_regularisation;
  std::string text = "Viscosity and extrapolation, which get the concrete through cracking, ";
  if (at_peak) {
    text += fmt::format("carry {:.2g} % of the peak load.{}", 100 * fraction,
                        is_large ? " Check it with a smaller step_scale and viscosity_scale." : "");
  } else if (std::ranges::any_of(history.model->steps, has_given_viscosity)) {
    text += fmt::format(
        "account for {:.2g} % of the work that it takes up. Extrapolation alone accounts for "
        "{:.2g} %; the rest is from the viscosity that was given, and only a lower one lessens it.",
        100 * fraction, 100 * lagging / done);
  } else {
    text += fmt::format(
        "account for {:.2g} % of the work that it takes up. Shorter increments lessen that.",
        100 * fraction);
  }
  (is_large ? result.warnings : result.notes).push_back(text);
}

}  // namespace stanchion::inline solver_analysis
