#include "solver/assembler.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>

#include "core/time_split.hpp"

namespace stanchion {
namespace {

/// A thread evaluates this many elements at a time, so that their outputs stay in its cache.
constexpr std::size_t chunk = 16;

/// Force, force rate and tangent.
std::size_t output_size(const Element& element) {
  return element.dofs().size() * (element.dofs().size() + 2);
}

/// No exception may leave a parallel region, and no NaN may enter the sums.
bool evaluate_safely(const Element& element, ElementCall call, double* outputs) noexcept {
  const std::size_t n = element.dofs().size();
  const std::size_t used = call.tangent_wanted ? output_size(element) : 2 * n;
  std::fill_n(outputs, used, 0.0);
  call.force = outputs;
  call.force_rate = outputs + n;
  call.tangent = outputs + 2 * n;
  try {
    return element.evaluate(call) && std::isfinite(std::reduce(outputs, outputs + used));
  } catch (const std::exception&) {
    return false;
  }
}

/// Zeros, in every place that either pattern has.
SparseMatrix union_of(const SparseMatrix& a, const SparseMatrix& b) {
  const auto rows = [](const SparseMatrix& m, int j) {
    return std::span(m.row.begin() + m.column_start[j], m.row.begin() + m.column_start[j + 1]);
  };
  SparseMatrix both{a.symmetric};
  both.row.reserve(a.row.size() + b.row.size());
  for (int j = 0; j < a.size(); ++j) {
    std::ranges::set_union(rows(a, j), rows(b, j), std::back_inserter(both.row));
    both.column_start.push_back(static_cast<int>(both.row.size()));
  }
  both.value.resize(both.row.size());
  return both;
}

/// For each entry of one pattern that the other has too, its place there.
std::vector<int> new_places(const SparseMatrix& from, const SparseMatrix& to) {
  std::vector<int> places(from.row.size());
  std::vector<int> place_of_row(from.size());
  for (int j = 0; j < from.size(); ++j) {
    for (int k = to.column_start[j]; k < to.column_start[j + 1]; ++k) place_of_row[to.row[k]] = k;
    for (int k = from.column_start[j]; k < from.column_start[j + 1]; ++k)
      places[k] = place_of_row[from.row[k]];
  }
  return places;
}

}  // namespace

Assembler::Assembler(const Model& model, const DofMap& dofs, bool symmetric)
    : force(model.nodes.size() * freedoms_per_node),
      force_rate(force.size()),
      force_size(force.size()),
      model_(&model),
      dofs_(&dofs) {
  const Timed timed(Activity::elements);
  std::vector<std::vector<int>> cliques;
  for (const auto& element : model.elements) {
    elements_.push_back({element.get(), end_of_history_});
    end_of_history_ += element->state_size();
    cliques.push_back(placements_.emplace_back(element->dofs(), dofs).equations());
  }
  for (int node = 0; node < static_cast<int>(model.nodes.size()); ++node)
    cliques.push_back(Placement(dofs_of({&node, 1}, {rx, ry, rz}), dofs).equations());
  tangent = SparseMatrix::with_pattern(dofs.equations(), cliques, symmetric);
  for (Placement& placement : placements_) placement.find_places(tangent);
  if (!model.contacts.empty()) without_contact_ = {symmetric, tangent.column_start, tangent.row};
}

bool Assembler::set_contact_points(std::span<const PlacedElement> points) {
  elements_.resize(model_->elements.size());
  elements_.insert(elements_.end(), points.begin(), points.end());
  placements_.erase(placements_.begin() + std::ssize(model_->elements), placements_.end());
  for (const PlacedElement& point : points) placements_.emplace_back(point.element->dofs(), *dofs_);
  const std::span<Placement> added = std::span(placements_).last(points.size());
  const auto place = [&](Placement& placement) { return placement.find_places(tangent); };
  if (std::ranges::all_of(added, place)) return false;
  make_room_for(added);
  std::ranges::for_each(added, place);
  return true;
}

void Assembler::make_room_for(std::span<const Placement> points) {
  std::vector<std::vector<int>> cliques;
  for (const Placement& point : points) cliques.push_back(point.equations());
  SparseMatrix next = union_of(
      without_contact_, SparseMatrix::with_pattern(tangent.size(), cliques, tangent.symmetric));
  const std::vector<int> moved = new_places(tangent, next);
  for (std::size_t k = 0; k < model_->elements.size(); ++k) placements_[k].move_places(moved);
  tangent = std::move(next);
}

std::optional<int> Assembler::assemble(const ElementCall& call, std::span<const double> driven) {
  for (auto* sums : {&force, &force_rate, &force_size}) std::ranges::fill(*sums, 0.0);
  if (call.tangent_wanted) std::ranges::fill(tangent.value, 0.0);
  const std::size_t count = elements_.size();
  std::optional<int> failed;

  // Each chunk is evaluated at will, and then waits for its turn to be summed. A failure does not
  // stop the other chunks, or the trial state would depend on the threads' timing.
  const auto evaluate = [&](std::size_t first, std::vector<double>& outputs) {
    std::size_t start = 0;
    std::size_t k = first;
    for (; k < std::min(first + chunk, count); ++k) {
      const auto [element, offset] = elements_[k];
      ElementCall own = call;
      own.committed += offset;
      own.trial += offset;
      outputs.resize(std::max(outputs.size(), start + output_size(*element)));
      if (!evaluate_safely(*element, own, &outputs[start])) break;
      start += output_size(*element);
    }
    return k;
  };
  const auto sum = [&](std::size_t first, std::size_t end, const double* outputs) {
    if (failed) return;
    for (std::size_t k = first; k < end; outputs += output_size(*elements_[k++].element))
      add(k, outputs, call.tangent_wanted, driven);
    if (end < std::min(first + chunk, count)) failed = static_cast<int>(end);
  };
  thread_local std::vector<double> outputs;
  if (count <= chunk) {
    const std::size_t end = evaluate(0, outputs);
    sum(0, end, outputs.data());
  } else {
#pragma omp parallel for ordered schedule(dynamic)
    for (std::size_t first = 0; first < count; first += chunk) {
      const std::size_t end = evaluate(first, outputs);
#pragma omp ordered
      sum(first, end, outputs.data());
    }
  }
  return failed;
}

void Assembler::add(std::size_t element, const double* outputs, bool with_tangent,
                    std::span<const double> driven) {
  const std::vector<Dof>& dofs = elements_[element].element->dofs();
  const std::size_t n = dofs.size();
  for (std::size_t j = 0; j < n; ++j) {
    const std::size_t at = dofs[j].index();
    force[at] += outputs[j];
    force_size[at] += std::abs(outputs[j]);
    force_rate[at] += outputs[n + j];
  }
  if (!with_tangent) return;
  const double* matrix = outputs + 2 * n;
  for (std::size_t j = 0; j < n && !driven.empty(); ++j) {
    const double rate = driven[dofs[j].index()];
    if (rate == 0) continue;
    for (std::size_t i = 0; i < n; ++i) force_rate[dofs[i].index()] += matrix[j * n + i] * rate;
  }
  placements_[element].add(dofs, *dofs_, matrix, tangent);
}

void Assembler::add_on_rotations(int node, const double* block) {
  const std::array<Dof, 3> turns{{{node, rx}, {node, ry}, {node, rz}}};
  Placement placement(turns, *dofs_);
  placement.find_places(tangent);
  placement.add(turns, *dofs_, block, tangent);
}

}  // namespace stanchion
