#include "solver/analysis/recorder.hpp"

#include <algorithm>
#include <stdexcept>

namespace stanchion::inline solver_analysis {
namespace {

bool has_peak(const Step& step) {
  return !step.stop.load.empty() || std::holds_alternative<ArcLength>(step.procedure);
}

}  // namespace

const Column& History::column(std::string_view probe) const {
  const auto found = std::ranges::find(readings, probe, &Column::name);
  if (found == readings.end()) throw std::logic_error("no probe is named " + std::string(probe));
  return *found;
}

std::vector<Column> History::columns(std::initializer_list<std::string_view> probes) const {
  std::vector<Column> all;
  for (const std::string_view probe : probes) all.push_back(column(probe));
  return all;
}

Recorder::Recorder(const Probes& probes, Request request, History& history)
    : probes_(probes),
      request_(std::move(request)),
      history_(history),
      fields_(*history.model, request_.fields) {
  for (const Probe& probe : probes) history.readings.push_back({probe.name, probe.dimension});
}

std::size_t Recorder::index_of(const std::string& probe) const {
  return &history_.column(probe) - history_.readings.data();
}

void Recorder::begin(const Step& step, const State& state) {
  if (std::exchange(step_, &step) == &step) return;
  const bool prepares = std::holds_alternative<Preload>(step.procedure);
  limits_.clear();
  utilisation_.reset();
  for (const Threshold& limit : (prepares ? history_.model->steps.back() : step).stop.limits) {
    const std::size_t probe = index_of(limit.probe);
    limits_.push_back({probe, limit.from_start ? probes_[probe].read(state) : 0, limit.value});
  }
  if (!step.recorded) return;
  fields_.begin();
  if (history_.points.empty()) {
    keep_point(state, {});
    if (history_.model->fields_at_start) fields_.add_state(state, 0);
  }
  history_.start = history_.peak = history_.points.size() - 1;
  history_.points.back().load =
      step.stop.load.empty() ? 0 : history_.column(step.stop.load).values.back();
  history_.at_peak = has_peak(step) ? std::optional(state) : std::nullopt;
}

double Recorder::utilisation(const State& state) {
  utilisation_ = 0;
  for (Limit& limit : limits_) {
    limit.reading = probes_[limit.probe].read(state);
    const double ratio = (limit.reading - limit.start) / limit.value;
    if (ratio <= *utilisation_) continue;
    utilisation_ = ratio;
    history_.nearest_limit = probes_[limit.probe].name;
  }
  return *utilisation_;
}

void Recorder::keep_point(const State& state, HistoryPoint point) {
  if (!utilisation_) utilisation(state);
  for (std::size_t i = 0; i < probes_.size(); ++i) {
    const auto limit = std::ranges::find(limits_, i, &Limit::probe);
    history_.readings[i].values.push_back(limit == limits_.end() ? probes_[i].read(state)
                                                                 : limit->reading);
  }
  const std::string& load = step_->stop.load;
  point.load = load.empty() ? state.factor() : history_.column(load).values.back();
  history_.points.push_back(point);
  report_progress(state);
  utilisation_.reset();
}

bool Recorder::add(Structure& structure, const HistoryPoint& given) {
  auditor_.add(*step_, structure, given.viscous);
  const State& state = structure.state();
  if (!step_->recorded) return true;
  keep_point(state, given);
  time_ = state.time();
  const std::size_t row = history_.points.size() - 1;
  if (has_peak(*step_) && !given.viscous && history_.points.back().load >= history_.peak_load()) {
    history_.peak = row;
    history_.at_peak = state;
  } else if (history_.at_peak && history_.peak > history_.start) {
    fields_.add_state(*history_.at_peak, history_.peak);
  }
  fields_.offer_state(state, row);
  return !has_fallen();
}

void Recorder::end_path(const State& state) {
  if (step_->recorded && history_.points.size() > history_.start + 1)
    fields_.add_state(state, history_.points.size() - 1);
}

bool Recorder::has_fallen() const {
  const StopRule& stop = step_->stop;
  const auto reached = [&](const std::optional<Threshold>& threshold, std::size_t point) {
    return !threshold || history_.column(threshold->probe).values[point] >= threshold->value;
  };
  return history_.peak_load() > 0 && history_.last_ratio() < stop.fall_to &&
         reached(stop.fall_after, history_.points.size() - 1) &&
         reached(stop.peak_after, history_.peak);
}

/// A step is as far on as the nearest of its ends.
void Recorder::report_progress(const State& state) {
  if (!request_.progress) return;
  double done = utilisation_.value_or(0);
  if (const auto* arc = std::get_if<ArcLength>(&step_->procedure)) {
    if (arc->final_factor) done = std::max(done, state.factor() / *arc->final_factor);
    if (arc->controlled && arc->final_movement)
      done = std::max(done, state.displacement(*arc->controlled) / *arc->final_movement);
  } else {
    done = std::max(done, state.factor() / step_->expected_end.value_or(step_->period()));
  }
  if (history_.fell())
    done = std::max(done, (1 - history_.last_ratio()) / (1 - step_->stop.fall_to));
  progress_ = std::clamp(done, progress_, 0.99);
  const auto steps = std::ranges::count_if(history_.model->steps, &Step::recorded);
  request_.progress((steps_done_ + progress_) / static_cast<double>(steps));
}

void Recorder::add_modes() {
  fields_.begin();
  for (const BucklingMode& mode : history_.buckling.modes) fields_.add_mode(mode);
  if (history_.buckling.reversed && history_.model->reversed_mode)
    fields_.add_mode(*history_.buckling.reversed);
}

void Recorder::end_step(const Step& step) {
  elapsed_ = time_;
  progress_ = 0;
  if (!step.recorded || !request_.progress) return;
  const auto steps = std::ranges::count_if(history_.model->steps, &Step::recorded);
  request_.progress(++steps_done_ / static_cast<double>(steps));
}

PathObserver Recorder::observer(Structure& structure, IncrementControl* control) {
  const auto on_point = [this, &structure, control](const PathPoint& point) {
    if (control == nullptr) return add(structure, {point});
    if (step_->recorded) history_.softening_work += control->work();
    return add(structure, {point, 0, control->commit()});
  };
  const auto state = [this, &structure, control](Archive& archive) {
    archive(structure, auditor_, fields_, history_.points, history_.peak, history_.softening_work,
            history_.nearest_limit, time_, progress_);
    for (Column& column : history_.readings) archive(column.values);
    if (history_.at_peak) archive(*history_.at_peak);
    if (control != nullptr) archive(*control);
  };
  return {[this, &structure] { return utilisation(structure.state()); }, on_point,
          request_.checkpoint, state};
}

}  // namespace stanchion::inline solver_analysis
