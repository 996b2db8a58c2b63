#include "solver/assembly/assembler.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cmath>
#include <iterator>
#include <map>
#include <numeric>
#include <utility>

#include "core/parallel.hpp"
#include "core/simd.hpp"
#include "core/time_split.hpp"

namespace stanchion::inline solver_assembly {
namespace {

/// A thread takes this many elements at a time.
constexpr std::size_t chunk_size = 16;
/// In bytes. So much of the next element is fetched ahead.
constexpr std::size_t usual_element_size = 1024;

/// Force, force rate and tangent.
std::size_t output_size(const Element& element) {
  return element.dofs().size() * (element.dofs().size() + 2);
}

/// The sum of the sizes. It is not finite if any of the numbers is not.
double absolute_sum(const double* x, std::size_t count) {
  return simd::on_widest_vectors([=](auto width) {
    using V = simd::Vector<double, width>;
    constexpr std::size_t lanes = simd::lanes<V>;
    V even{};
    V odd{};
    std::size_t i = 0;
    for (; i + 2 * lanes <= count; i += 2 * lanes) {
      even += simd::abs(simd::load<V>(x + i));
      odd += simd::abs(simd::load<V>(x + i + lanes));
    }
    double sum = simd::sum_of(even + odd);
    for (; i < count; ++i) sum += std::abs(x[i]);
    return sum;
  });
}

enum class Outcome { failed, idle, resists };

/// No exception may leave a parallel region, and no NaN may enter the sums.
Outcome evaluate_safely(const Element& element, ElementCall call, double* outputs) noexcept {
  const std::size_t n = element.dofs().size();
  const std::size_t used = call.tangent_wanted ? output_size(element) : 2 * n;
  std::fill_n(outputs, used, 0.0);
  call.force = outputs;
  call.force_rate = outputs + n;
  call.tangent = outputs + 2 * n;
  try {
    const double size = element.evaluate(call) ? absolute_sum(outputs, used) : NAN;
    if (std::isfinite(size)) return size == 0 ? Outcome::idle : Outcome::resists;
  } catch (const std::exception&) {
    return Outcome::failed;
  }
  return Outcome::failed;
}

/// With the others, or with zeros if there are none.
void overwrite(std::vector<double>& values, std::span<const double> others) {
  share_out(values.size(), 16'384, [&](std::size_t first, std::size_t end) {
    if (others.empty()) {
      std::fill(values.data() + first, values.data() + end, 0.0);
    } else {
      std::copy(others.data() + first, others.data() + end, values.data() + first);
    }
  });
}

/// False if the tangent has no room for some of them.
bool find_places(std::span<Placement> placements, const SparseMatrix& tangent) {
  std::atomic<bool> fits = true;
  share_out(placements.size(), 4 * chunk_size, [&](std::size_t first, std::size_t end) {
    for (Placement& placement : placements.subspan(first, end - first)) {
      if (!placement.find_places(tangent)) fits = false;
    }
  });
  return fits;
}

/// Zeros, in every place that either pattern has.
SparseMatrix union_of(const SparseMatrix& a, const SparseMatrix& b) {
  const auto rows = [](const SparseMatrix& m, int j) {
    return std::span(m.row.begin() + m.column_start[j], m.row.begin() + m.column_start[j + 1]);
  };
  SparseMatrix both{a.symmetric};
  both.row.reserve(a.row.size() + b.row.size());
  for (int j = 0; j < a.size(); ++j) {
    if (rows(b, j).size() == 1) {  // Only the diagonal.
      both.row.insert(both.row.end(), rows(a, j).begin(), rows(a, j).end());
    } else {
      std::ranges::set_union(rows(a, j), rows(b, j), std::back_inserter(both.row));
    }
    both.column_start.push_back(static_cast<int>(both.row.size()));
  }
  both.value.resize(both.row.size());
  both.find_repeats();
  return both;
}

/// For each entry of one pattern that the other has too, its place there.
std::vector<int> new_places(const SparseMatrix& from, const SparseMatrix& to) {
  std::vector<int> places(from.row.size());
  std::vector<int> place_of_row(from.size());
  for (int j = 0; j < from.size(); ++j) {
    const int start = from.column_start[j];
    const int end = from.column_start[j + 1];
    if (std::equal(&from.row[start], from.row.data() + end, &to.row[to.column_start[j]],
                   to.row.data() + to.column_start[j + 1])) {
      std::iota(&places[start], places.data() + end, to.column_start[j]);
      continue;
    }
    for (int k = to.column_start[j]; k < to.column_start[j + 1]; ++k) place_of_row[to.row[k]] = k;
    for (int k = start; k < end; ++k) places[k] = place_of_row[from.row[k]];
  }
  return places;
}

}  // namespace

Assembler::Assembler(std::vector<PlacedElement> elements, std::size_t nodes, const DofMap& dofs,
                     bool symmetric, bool has_contact)
    : force(nodes * freedoms_per_node),
      force_rate(force.size()),
      load_force(force.size()),
      support_force(force.size()),
      force_size(force.size()),
      dofs_(&dofs),
      elements_(std::move(elements)),
      lasting_(elements_.size()) {
  const Timed timed(Activity::elements);
  std::vector<std::vector<int>> cliques;
  for (const PlacedElement& placed : elements_)
    cliques.push_back(placements_.emplace_back(placed.element->dofs(), dofs).equations());
  for (int node = 0; node < static_cast<int>(nodes); ++node)
    cliques.push_back(Placement(dofs_of({&node, 1}, {rx, ry, rz}), dofs).equations());
  tangent = SparseMatrix::with_pattern(dofs.equations(), cliques, symmetric);
  find_places(placements_, tangent);
  if (has_contact) without_contact_ = {symmetric, tangent.column_start, tangent.row};
  chunks_ = chunks_from(0);
}

/// Chunks of one colour have no node in common, so any number of threads can add them at once. The
/// colouring is greedy, and the colours follow each other.
std::vector<Assembler::Chunk> Assembler::chunks_from(std::size_t first_element) const {
  const auto for_each_node = [&](const Chunk& chunk, auto visit) {
    for (std::size_t k = chunk.first; k < chunk.end; ++k) {
      for (const Dof dof : elements_[k].element->dofs()) {
        visit(dof.node);
        for (const DofMap::Term& term : dofs_->terms(dof))
          visit(dofs_->independents()[term.independent].node);
      }
    }
  };
  std::vector<Chunk> chunks;
  std::vector<std::uint64_t> colours_at(force.size() / freedoms_per_node);
  for (std::size_t first = first_element; first < elements_.size(); first += chunk_size) {
    Chunk& chunk =
        chunks.emplace_back(Chunk{first, std::min(first + chunk_size, elements_.size())});
    std::uint64_t taken = 0;
    for_each_node(chunk, [&](int node) { taken |= colours_at[node]; });
    chunk.colour = std::min(63, std::countr_one(taken));  // The last colour takes all the rest.
    for_each_node(chunk, [&](int node) { colours_at[node] |= std::uint64_t{1} << chunk.colour; });
  }
  std::ranges::stable_sort(chunks, {}, &Chunk::colour);

  std::vector<int> last_at(colours_at.size(), -1);
  for (int own = 0; own < std::ssize(chunks); ++own) {
    std::vector<int>& after = chunks[own].after;
    for_each_node(chunks[own], [&](int node) {
      const int last = std::exchange(last_at[node], own);
      if (last >= 0 && last != own && std::ranges::count(after, last) == 0) after.push_back(last);
    });
  }
  return chunks;
}

bool Assembler::set_contact_points(std::span<const PlacedElement> points) {
  std::map<std::size_t, Placement> earlier;  // By the place of the point's history.
  for (std::size_t k = lasting_; k < elements_.size(); ++k)
    earlier.emplace(elements_[k].offset, std::move(placements_[k]));
  elements_.resize(lasting_);
  elements_.insert(elements_.end(), points.begin(), points.end());
  contact_chunks_ = chunks_from(lasting_);
  placements_.erase(placements_.begin() + static_cast<std::ptrdiff_t>(lasting_), placements_.end());
  for (const PlacedElement& point : points) {
    Placement& placement = placements_.emplace_back(point.element->dofs(), *dofs_);
    if (const auto same = earlier.find(point.offset); same != earlier.end())
      placement.take_places(same->second);
  }
  const std::span<Placement> added = std::span(placements_).last(points.size());
  if (find_places(added, tangent)) return false;
  make_room_for(added);
  find_places(added, tangent);
  return true;
}

void Assembler::make_room_for(std::span<const Placement> points) {
  std::vector<std::vector<int>> cliques;
  for (const Placement& point : points) cliques.push_back(point.equations());
  SparseMatrix next = union_of(
      without_contact_, SparseMatrix::with_pattern(tangent.size(), cliques, tangent.symmetric));
  const std::vector<int> moved = new_places(tangent, next);
  for (Placement& placement : placements_) placement.move_places(moved);
  if (has_steady_part()) {
    for (std::size_t k = 0; k < moved.size(); ++k) {
      if (steady_values_[k] != 0) next.value[moved[k]] = steady_values_[k];
    }
    steady_values_ = next.value;
  }
  tangent = std::move(next);
}

/// A failure does not stop the other chunks, or the trial state would depend on the timing.
std::size_t Assembler::take_chunks(std::span<const Chunk> chunks, const Pass& pass,
                                   TaskBoard& board) {
  const ElementCall& call = pass.call;
  thread_local std::vector<double> outputs;
  std::size_t failed = elements_.size();
  for (int task = board.take(); task < std::ssize(chunks); task = board.take()) {
    const Chunk& chunk = chunks[task];
    // Outputs wait in a queue until it is this chunk's turn. Most often it is so at once.
    std::array<std::pair<std::size_t, std::size_t>, chunk_size> queue;
    std::size_t queued = 0;
    std::size_t start = 0;
    const auto add_queued = [&] {
      for (const auto& [element, first] : std::span(queue).first(std::exchange(queued, 0)))
        add(element, &outputs[first], pass);
      start = 0;
    };
    const bool has_turn =
        std::ranges::all_of(chunk.after, [&](int earlier) { return board.is_finished(earlier); });
    for (std::size_t k = chunk.first; k < chunk.end; ++k) {
      if (call.tangent_wanted && (k < steady_.size() && steady_[k]) != pass.steady) continue;
      const auto [element, offset, load, role] = elements_[k];
      ElementCall own = call;
      own.load = load;
      own.committed += offset;
      own.trial += offset;
      outputs.resize(std::max(outputs.size(), start + output_size(*element)));
      if (call.tangent_wanted) placements_[k].prefetch();
      simd::prefetch(element->dofs().data(), element->dofs().size() * sizeof(Dof));
      if (k + 1 < chunk.end) simd::prefetch(elements_[k + 1].element, usual_element_size);
      const Outcome outcome = evaluate_safely(*element, own, &outputs[start]);
      if (outcome == Outcome::failed) failed = std::min(failed, k);
      if (outcome != Outcome::resists) continue;
      queue[queued++] = {k, std::exchange(start, start + output_size(*element))};
      if (has_turn) add_queued();
    }
    for (const int earlier : chunk.after) board.wait_for(earlier);
    add_queued();
    board.finish(task);
  }
  return failed;
}

std::size_t Assembler::take_chunks(std::span<const Chunk> chunks, const Pass& pass) {
  if (chunks.empty()) return elements_.size();
  TaskBoard board(chunks.size());
  if (chunks.size() == 1) return take_chunks(chunks, pass, board);
  std::size_t failed = elements_.size();
  const TimedAsParallel parallel;
#pragma omp parallel reduction(min : failed)
  failed = take_chunks(chunks, pass, board);
  return failed;
}

std::optional<int> Assembler::add_unsteady(const Pass& pass, std::size_t failed) {
  failed = std::min(failed, take_chunks(chunks_, pass));
  failed = std::min(failed, take_chunks(contact_chunks_, pass));
  return failed < elements_.size() ? std::optional(static_cast<int>(failed)) : std::nullopt;
}

std::optional<int> Assembler::assemble(const ElementCall& call, std::span<const double> driven) {
  for (auto* sums : {&force, &force_rate, &load_force, &support_force, &force_size})
    std::ranges::fill(*sums, 0.0);
  std::size_t failed = elements_.size();
  if (call.tangent_wanted) {
    overwrite(tangent.value, {});
    steady_values_.resize(steady_.empty() ? 0 : tangent.value.size());
  }
  if (call.tangent_wanted && has_steady_part()) {
    failed = take_chunks(chunks_, {.call = call, .driven = driven, .steady = true});
    overwrite(steady_values_, tangent.value);
  }
  return add_unsteady({call, driven}, failed);
}

std::optional<int> Assembler::reassemble(const ElementCall& call) {
  overwrite(tangent.value, steady_values_);
  return add_unsteady({.call = call, .with_forces = false}, elements_.size());
}

void Assembler::add(std::size_t element, const double* outputs, const Pass& pass) {
  const std::vector<Dof>& dofs = elements_[element].element->dofs();
  const std::size_t n = dofs.size();
  const double* matrix = outputs + 2 * n;
  if (pass.call.tangent_wanted) placements_[element].add(dofs, *dofs_, matrix, tangent);
  if (!pass.with_forces) return;
  for (std::size_t j = 0; j < n; ++j) {
    const std::size_t at = dofs[j].index();
    force[at] += outputs[j];
    force_size[at] += std::abs(outputs[j]);
    if (outputs[n + j] != 0) force_rate[at] += outputs[n + j];
  }
  if (const Role role = elements_[element].role; role != Role::structure) {
    for (std::size_t j = 0; j < n; ++j)
      (role == Role::load ? load_force : support_force)[dofs[j].index()] += outputs[j];
  }
  for (std::size_t j = 0; j < n && !pass.driven.empty(); ++j) {
    const double rate = pass.driven[dofs[j].index()];
    if (rate == 0) continue;
    for (std::size_t i = 0; i < n; ++i) force_rate[dofs[i].index()] += matrix[j * n + i] * rate;
  }
}

void Assembler::add_on_rotations(int node, const double* block) {
  const std::array<Dof, 3> rotations{{{node, rx}, {node, ry}, {node, rz}}};
  Placement placement(rotations, *dofs_);
  placement.find_places(tangent);
  placement.add(rotations, *dofs_, block, tangent);
}

}  // namespace stanchion::inline solver_assembly
