#include "specimens/deck/joints.hpp"

#include <fmt/core.h>

#include <Eigen/LU>
#include <algorithm>
#include <set>

#include "core/error.hpp"
#include "elements/rotations.hpp"
#include "elements/solid/brick.hpp"
#include "elements/solid/shape_functions.hpp"

namespace stanchion::deck {
namespace {

using Family = ElementType::Family;
using Nodes = std::vector<int>;

std::size_t corners_in(const Nodes& face) { return face.size() % 3 == 0 ? 3 : 4; }

/// The nearest point of a face.
struct Foot {
  Nodes face;
  Eigen::VectorXd shares;
  Vector3 place;
  double distance = HUGE_VAL;
  double size = 0;
};

Foot foot_on(const Nodes& face, const Vector3& point, std::span<const Xyz> positions) {
  const Eigen::Matrix3Xd X = positions_of(face, positions);
  const bool triangle = corners_in(face) == 3;
  Eigen::Vector2d at = Eigen::Vector2d::Constant(triangle ? 1.0 / 3 : 0);
  for (int i = 0; i < 6; ++i) {
    const ShapeSample sample = face_sample(face.size(), at);
    const Eigen::Matrix<double, 3, 2> sides = X.lazyProduct(sample.dN.leftCols<2>());
    at += (sides.transpose() * sides).inverse() *
          (sides.transpose() * (point - X.lazyProduct(sample.N)));
    at = at.cwiseMax(triangle ? 0 : -1).cwiseMin(1);
    if (triangle && at.sum() > 1) at /= at.sum();
  }
  Foot foot{face, face_sample(face.size(), at).N};
  foot.place = X.lazyProduct(foot.shares);
  foot.distance = (foot.place - point).norm();
  foot.size = (X.col(2) - X.col(0)).norm();
  return foot;
}

class Joiner {
 public:
  Joiner(Deck& deck, Messages& warnings)
      : deck_(deck), warnings_(warnings), turns_(deck.nodes.size()) {
    const auto note_held = [&](const DeckLoad& load) {
      if (load.type == DeckLoad::Type::movement) taken_.insert(load.dof().index());
    };
    std::ranges::for_each(deck.supports, note_held);
    for (const DeckStep& step : deck.steps) std::ranges::for_each(step.loads, note_held);
    for (const LinearConstraint& equation : deck.equations)
      taken_.insert(equation.dependent.index());
    for (const RigidLink& link : deck.rigid_links) {
      leaders_[link.follower] = link.leader;
      for (int f = ux; f <= rz; ++f)
        taken_.insert(Dof{link.follower, static_cast<Freedom>(f)}.index());
    }
    for (const DeckElement& element : deck.elements) {
      const Family family = element.type->family;
      for (const int node : element.nodes)
        turns_[node] = turns_[node] ||
                       (element.section && (family == Family::shell || family == Family::beam));
    }
  }

  /// The elements behind the cut get new nodes, which overlap the old by the bolt's freedom.
  void cut(const DeckBolt& bolt) {
    Vector3 outwards = Vector3::Zero();
    for (const Nodes& f : faces_of(bolt.cut))
      outwards += (at(f[2]) - at(f[0])).cross(at(f[corners_in(f) - 1]) - at(f[1]));
    if (bolt.cut.faces.empty() || outwards.isZero(0))
      throw InputError("the cut must be a flat surface of faces of solids.");
    Vector3 normal = vector_of(bolt.normal).isZero(0) ? outwards.normalized()
                                                      : vector_of(bolt.normal).normalized();
    if (normal.dot(outwards) < 0) normal = -normal;
    std::map<int, int> twins;
    for (const int node : nodes_of(bolt.cut)) {
      twins[node] = deck_.add_node(Xyz(deck_.nodes[node]), deck_.node_names[node] + " (cut)");
      for (const Freedom f : {ux, uy, uz})
        deck_.equations.push_back(
            {{twins[node], f}, {{{node, f}, 1}, {{bolt.node, ux}, normal[f]}}});
    }
    for (DeckElement& element : deck_.elements) {
      const auto on_cut =
          std::ranges::find_if(element.nodes, [&](int node) { return twins.contains(node); });
      if (on_cut == element.nodes.end()) continue;
      double height = 0;
      for (const int node : element.nodes) height += outwards.dot(at(node) - at(*on_cut));
      for (int& node : element.nodes) {
        if (height < 0 && twins.contains(node)) node = twins[node];
      }
    }
    turns_.resize(deck_.nodes.size());
  }

  /// Each triangle gets a node on each edge and one in its middle.
  void split_triangles() {
    std::map<std::pair<int, int>, int> users;
    const auto is_triangle = [](const DeckElement& e) {
      return e.section && e.type->family == Family::shell && e.type->nodes == 3;
    };
    const auto edge_of = [](const DeckElement& e, int i) -> std::pair<int, int> {
      return std::minmax(e.nodes[i], e.nodes[(i + 1) % 3]);
    };
    for (const DeckElement& e : deck_.elements) {
      for (int i = 0; i < 3 && is_triangle(e); ++i) ++users[edge_of(e, i)];
    }
    std::map<std::pair<int, int>, int> middles;
    for (DeckElement& e : deck_.elements) {
      if (!is_triangle(e)) continue;
      const Vector3 normal =
          (at(e.nodes[1]) - at(e.nodes[0])).cross(at(e.nodes[2]) - at(e.nodes[0])).normalized();
      for (int i = 0; i < 3; ++i) {
        const auto [a, b] = edge_of(e, i);
        const auto [middle, is_new] = middles.try_emplace({a, b});
        if (is_new) {
          middle->second =
              deck_.add_node(xyz_of((at(a) + at(b)) / 2), "beside " + deck_.node_names[a]);
          if (users[{a, b}] != 2 || (is_held(a) && is_held(b)))
            follow_edge(middle->second, {a, b}, normal);
        }
        e.nodes.push_back(middle->second);
      }
      e.nodes.push_back(
          deck_.add_node(xyz_of((at(e.nodes[0]) + at(e.nodes[1]) + at(e.nodes[2])) / 3),
                         "beside " + deck_.node_names[e.nodes[0]]));
    }
    turns_.resize(deck_.nodes.size(), true);
  }

  void embed(const DeckEmbedding& embedding) {
    std::vector<BrickNodes> bricks;
    const auto add_host = [&](const DeckElement& e) {
      if (e.section && e.type->family == Family::solid && e.nodes.size() == 8)
        std::ranges::copy(e.nodes, bricks.emplace_back().begin());
    };
    for (const std::size_t host : embedding.hosts) add_host(deck_.elements[host]);
    const std::set<std::size_t> guests(embedding.guests.begin(), embedding.guests.end());
    for (std::size_t e = 0; e < deck_.elements.size() && embedding.hosts.empty(); ++e) {
      if (!guests.contains(e)) add_host(deck_.elements[e]);
    }
    for (const std::size_t guest : guests) {
      for (const int node : deck_.elements[guest].nodes) embed_node(node, bricks);
    }
  }

  void pair(const DeckContact& contact, Interfaces& interfaces, Messages& notes) {
    const std::vector<Nodes> masters = faces_of(contact.master);
    if (masters.empty()) throw InputError("the master must be a surface of faces.");
    if (contact.adjust) adjust(contact, masters);
    const auto is_linear_solid = [&](DeckFace f) {
      const ElementType& type = *deck_.elements[f.element].type;
      return type.family == Family::solid && type.nodes <= 8;
    };
    const bool plain = !contact.slave.faces.empty() &&
                       std::ranges::all_of(contact.slave.faces, is_linear_solid) &&
                       std::ranges::all_of(contact.master.faces, is_linear_solid);
    if (contact.tied && (!plain || contact.reach)) {
      tie_nodes(contact, masters);
      return;
    }
    const DeckSurface slave =
        contact.slave.faces.empty() ? faces_among(contact.slave.nodes) : contact.slave;
    if (slave.faces.empty())
      throw InputError(
          "the slave's nodes make up no face. Contact of single nodes is not supported.");
    ContactPair made{.friction = contact.friction,
                     .modulus = HUGE_VAL,
                     .stiffness = contact.stiffness,
                     .sticking = contact.sticking};
    const std::size_t equations = deck_.equations.size();
    made.slave = flatten(slave, made.modulus);
    made.master = flatten(contact.master, made.modulus);
    if (deck_.equations.size() > equations)
      notes.push_back(fmt::format("{}: the quadratic faces in contact keep straight edges.",
                                  deck_.origin(contact.line)));
    if (contact.tied) {
      const std::size_t all = nodes_of(slave).size();
      report_loose(contact, all - pair_surfaces(made.slave, made.master, deck_.nodes).size(), all);
    }
    (contact.tied ? interfaces.ties : interfaces.contacts).push_back(std::move(made));
  }

 private:
  [[nodiscard]] Vector3 at(int node) const { return vector_of(deck_.nodes[node]); }

  [[nodiscard]] bool is_held(int node) const {
    const auto next = taken_.lower_bound(Dof{node, ux}.index());
    return next != taken_.end() && *next <= Dof{node, rz}.index();
  }

  [[nodiscard]] std::vector<Nodes> faces_of(const DeckSurface& surface) const {
    std::vector<Nodes> faces;
    faces.reserve(surface.faces.size());
    for (const auto [element, side] : surface.faces)
      faces.push_back(deck_.elements[element].face(side));
    return faces;
  }

  [[nodiscard]] std::set<int> nodes_of(const DeckSurface& surface) const {
    std::set<int> nodes(surface.nodes.begin(), surface.nodes.end());
    for (const Nodes& face : faces_of(surface)) nodes.insert(face.begin(), face.end());
    return nodes;
  }

  [[nodiscard]] DeckSurface faces_among(const Nodes& list) const {
    const std::set<int> nodes(list.begin(), list.end());
    DeckSurface surface;
    for (std::size_t e = 0; e < deck_.elements.size(); ++e) {
      for (int side = 0; deck_.elements[e].section && side < deck_.elements[e].type->sides();
           ++side) {
        if (std::ranges::all_of(deck_.elements[e].face(side),
                                [&](int node) { return nodes.contains(node); }))
          surface.faces.push_back({e, side});
      }
    }
    return surface;
  }

  /// Makes a node follow others, in each freedom that nothing else has taken.
  void follow(int node, std::span<const int> leaders, std::span<const double> shares,
              Freedom last) {
    for (int f = ux; f <= last; ++f) {
      const auto freedom = static_cast<Freedom>(f);
      if (!taken_.insert(Dof{node, freedom}.index()).second) continue;
      LinearConstraint& equation = deck_.equations.emplace_back(LinearConstraint{{node, freedom}});
      for (std::size_t i = 0; i < leaders.size(); ++i) {
        if (std::abs(shares[i]) > 1e-12)
          equation.terms.push_back({{leaders[i], freedom}, shares[i]});
      }
    }
  }

  /// The edge bends as a cubic, as that of a quadrilateral beside it does.
  void follow_edge(int middle, std::array<int, 2> ends, const Vector3& normal) {
    if (leaders_.contains(ends[0]) || leaders_.contains(ends[1])) {
      if (leaders_.contains(ends[0]) && leaders_.contains(ends[1]) &&
          leaders_[ends[0]] == leaders_[ends[1]])
        deck_.rigid_links.push_back({leaders_[ends[0]], middle});
      return;
    }
    follow(middle, ends, std::array{0.5, 0.5}, rz);
    const Matrix3 sag = normal * (at(ends[1]) - at(ends[0])).cross(normal).transpose() / 8;
    for (int i = 0; i < 3; ++i) {
      std::vector<DofValue>& terms = deck_.equations[deck_.equations.size() - 6 + i].terms;
      for (int j = 0; j < 3; ++j) {
        const auto turn = static_cast<Freedom>(rx + j);
        terms.insert(terms.end(), {{{ends[0], turn}, sag(i, j)}, {{ends[1], turn}, -sag(i, j)}});
      }
    }
  }

  void embed_node(int node, const std::vector<BrickNodes>& bricks) {
    for (const BrickNodes& brick : bricks) {
      const auto shares = shares_in_brick(deck_.nodes[node], brick, deck_.nodes);
      if (!shares) continue;
      if (std::ranges::find(brick, node) == brick.end()) follow(node, brick, *shares, uz);
      return;
    }
    throw InputError(
        fmt::format("node {} lies in no eight-node brick of the host.", deck_.node_names[node]));
  }

  [[nodiscard]] Foot nearest_foot(int node, const std::vector<Nodes>& faces) const {
    Foot best;
    for (const Nodes& face : faces) {
      const double size =
          std::max((at(face[2]) - at(face[0])).norm(), (at(face[1]) - at(face[0])).norm());
      if ((at(face[0]) - at(node)).norm() > 2 * size + std::min(best.distance, size)) continue;
      if (Foot foot = foot_on(face, at(node), deck_.nodes); foot.distance < best.distance)
        best = std::move(foot);
    }
    return best;
  }

  static bool is_within(const Foot& foot, const DeckContact& contact) {
    return foot.distance <= contact.reach.value_or(0.05 * foot.size);
  }

  /// Moves slave nodes onto the master: those within reach, and in contact those behind it.
  void adjust(const DeckContact& contact, const std::vector<Nodes>& masters) {
    for (const int node : nodes_of(contact.slave)) {
      const Foot foot = nearest_foot(node, masters);
      if (foot.face.empty()) continue;
      const Nodes& f = foot.face;
      const Vector3 normal =
          (at(f[2]) - at(f[0])).cross(at(f[corners_in(f) - 1]) - at(f[1])).normalized();
      const double gap = normal.dot(at(node) - foot.place);
      const bool faces_it = std::abs(gap) > 0.9 * foot.distance;
      if (faces_it && (is_within(foot, contact) || (!contact.tied && gap < 0)))
        deck_.nodes[node] = xyz_of(foot.place);
    }
  }

  void tie_nodes(const DeckContact& contact, const std::vector<Nodes>& masters) {
    const std::set<int> nodes = nodes_of(contact.slave);
    std::size_t loose = 0;
    for (const int node : nodes) {
      const Foot foot = nearest_foot(node, masters);
      if (!is_within(foot, contact)) {
        ++loose;
      } else if (std::ranges::find(foot.face, node) == foot.face.end()) {
        follow(node, foot.face, {foot.shares.data(), foot.face.size()},
               turns_[node] && turns_[foot.face[0]] ? rz : uz);
      }
    }
    report_loose(contact, loose, nodes.size());
  }

  void report_loose(const DeckContact& contact, std::size_t loose, std::size_t all) {
    if (loose == all) {
      throw InputError(
          "no node of the slave lies on the master. Name the sides that face each other, or give a "
          "POSITION TOLERANCE.");
    }
    if (loose > 0) {
      warnings_.push_back(
          fmt::format("{}: {} of the {} slave nodes lie too far from the master, and are not tied.",
                      deck_.origin(contact.line), loose, all));
    }
  }

  /// Mortar contact works on linear faces, so the middles of quadratic ones follow their corners.
  Surface flatten(const DeckSurface& given, double& modulus) {
    Surface surface;
    for (const auto [element, side] : given.faces) {
      const DeckElement& e = deck_.elements[element];
      if (e.type->family != Family::solid || !e.section)
        throw InputError("only solids can be in contact. Shells are not supported.");
      modulus = std::min(modulus, deck_.materials[deck_.sections[*e.section].material].E);
      const Nodes face = e.face(side);
      const std::size_t n = corners_in(face);
      surface.push_back({face[0], face[1], face[2], face[n - 1]});
      for (std::size_t i = n; i < face.size(); ++i)
        follow(face[i], std::array{face[i - n], face[(i + 1) % n]}, std::array{0.5, 0.5}, uz);
    }
    return surface;
  }

  Deck& deck_;
  Messages& warnings_;
  std::set<std::size_t> taken_;  ///< Freedoms that are held or constrained.
  std::map<int, int> leaders_;
  std::vector<bool> turns_;
};

}  // namespace

Interfaces join_parts(Deck& deck, Messages& warnings, Messages& notes) {
  Joiner joiner(deck, warnings);
  Interfaces interfaces;
  Refusals refusals;
  const auto attempt = [&](DeckLine line, const std::function<void()>& work) {
    refusals.attempt(work, [&] { return deck.origin(line); });
  };
  for (const DeckBolt& bolt : deck.bolts) attempt(bolt.line, [&] { joiner.cut(bolt); });
  for (const DeckContact& contact : deck.contacts)
    attempt(contact.line, [&] { joiner.pair(contact, interfaces, notes); });
  for (const DeckEmbedding& embedding : deck.embeddings)
    attempt(embedding.line, [&] { joiner.embed(embedding); });
  joiner.split_triangles();
  refusals.raise();
  return interfaces;
}

}  // namespace stanchion::deck
