#include "elements/contact/mortar.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>
#include <unsupported/Eigen/BVH>

#include "core/parallel.hpp"
#include "elements/rotations.hpp"

namespace stanchion::inline elements_contact {
namespace {

using Vector2 = Eigen::Vector2d;
using Vector4 = Eigen::Vector4d;
using ProjectedFace = Eigen::Matrix<double, 2, 4>;  ///< Corners in the plane of the slave face.
using ClipPolygon = std::vector<Vector2>;

/// Faces are paired only if the cosine between their opposed normals exceeds this.
constexpr double least_facing_cosine = 0.1;
/// Nor if their centres are further apart than this times the sum of their radii.
constexpr double search_ratio = 1.25;

struct PlacedFace {
  PlacedFace(const Face& face, std::span<const Xyz> positions) : nodes(face) {
    for (int i = 0; i < 4; ++i) corners.col(i) = vector_of(positions[face[i]]);
    centre = corners.rowwise().mean();
    normal = (corners.col(2) - corners.col(0)).cross(corners.col(3) - corners.col(1));
    area = normal.norm() / 2;
    normal.normalize();
    radius = (corners.colwise() - centre).colwise().norm().maxCoeff();
  }

  [[nodiscard]] Eigen::AlignedBox3d reach() const {
    return {centre.array() - search_ratio * radius, centre.array() + search_ratio * radius};
  }

  Face nodes;
  Eigen::Matrix<double, 3, 4> corners;
  Vector3 centre;
  Vector3 normal;
  double area = 0;
  double radius = 0;
};

double cross(const Vector2& a, const Vector2& b) { return a.x() * b.y() - a.y() * b.x(); }

/// The master face clipped by the slave face (Sutherland and Hodgman 1974), clockwise.
ClipPolygon clip_polygon(const ProjectedFace& slave, const ProjectedFace& master) {
  ClipPolygon outline;
  outline.reserve(8);
  outline.assign(master.colwise().begin(), master.colwise().end());
  ClipPolygon kept;
  kept.reserve(8);
  for (int edge = 0; edge < 4 && !outline.empty(); ++edge) {
    const Vector2 along = slave.col((edge + 1) % 4) - slave.col(edge);
    if (along.squaredNorm() < 1e-8 * slave.squaredNorm()) continue;  // It has no direction.
    kept.clear();
    for (std::size_t i = 0; i < outline.size(); ++i) {
      const Vector2& a = outline[i];
      const Vector2& b = outline[(i + 1) % outline.size()];
      const double a_inside = cross(along, a - slave.col(edge));
      const double b_inside = cross(along, b - slave.col(edge));
      if (a_inside >= 0) kept.push_back(a);
      if (a_inside * b_inside < 0)
        kept.emplace_back(a + a_inside / (a_inside - b_inside) * (b - a));
    }
    outline.swap(kept);
  }
  return outline;
}

/// Inverts a face's isoparametric map by Newton's method, from the last point that it found.
class InverseMap {
 public:
  explicit InverseMap(const ProjectedFace& face) : terms_(face * products.transpose()) {}

  Vector4 shape_functions_at(const Vector2& point) {
    for (int i = 0; i < 10; ++i) {
      const Vector2 along_xi = terms_.col(1) + xi_.y() * terms_.col(3);
      const Vector2 along_eta = terms_.col(2) + xi_.x() * terms_.col(3);
      const Vector2 miss = point - terms_.col(0) - xi_.x() * along_xi - xi_.y() * terms_.col(2);
      const Vector2 step =
          1 / cross(along_xi, along_eta) * Vector2(cross(miss, along_eta), cross(along_xi, miss));
      if (!step.allFinite()) break;
      xi_ = (xi_ + step).cwiseMax(-1).cwiseMin(1);
      // What is left of the miss is the map's twist times this product.
      if (std::abs(step.x() * step.y()) < 1e-12) break;
    }
    Vector4 N = products.transpose() * Vector4(1, xi_.x(), xi_.y(), xi_.x() * xi_.y());
    if (xi_.cwiseAbs().maxCoeff() > 0.9)
      xi_.setZero();  // A triangle's map is singular on one side.
    return N;
  }

 private:
  /// The shape functions' coefficients of 1, xi, eta and xi eta.
  static inline const Eigen::Matrix4d products =
      Eigen::Matrix4d{{1, 1, 1, 1}, {-1, 1, 1, -1}, {-1, -1, 1, 1}, {1, -1, 1, -1}} / 4;

  ProjectedFace terms_;
  Vector2 xi_ = Vector2::Zero();
};

/// The mortar integrals D and M (Puso and Laursen 2004): each slave shape function times the
/// slave's and the master's, over the triangulated clip polygon.
struct MortarIntegrals {
  Eigen::Matrix4d slave = Eigen::Matrix4d::Zero();
  Eigen::Matrix4d master = Eigen::Matrix4d::Zero();
};

MortarIntegrals integrate(const ProjectedFace& slave, const ProjectedFace& master) {
  // Dunavant's (1985) six-point rule of degree 4: two barycentric coordinates, and the weight.
  constexpr std::array<std::array<double, 2>, 2> rule = {
      {{0.445948490915965, 0.223381589678011}, {0.091576213509771, 0.109951743655322}}};
  const ClipPolygon outline = clip_polygon(slave, master);
  MortarIntegrals sums;
  if (outline.size() < 3) return sums;
  InverseMap on_slave(slave);
  InverseMap on_master(master);
  for (std::size_t i = 2; i < outline.size(); ++i) {
    const std::array<Vector2, 3> corners = {outline[0], outline[i], outline[i - 1]};
    const double area = cross(corners[1] - corners[0], corners[2] - corners[0]) / 2;
    if (!(area > 1e-12 * slave.squaredNorm())) continue;
    for (const auto& [a, weight] : rule) {
      for (const Vector2& near : corners) {
        const Vector2 point = a * (corners[0] + corners[1] + corners[2]) + (1 - 3 * a) * near;
        const Vector4 N = on_slave.shape_functions_at(point);
        sums.slave += area * weight * N * N.transpose();
        sums.master += area * weight * N * on_master.shape_functions_at(point).transpose();
      }
    }
  }
  return sums;
}

void add_term(MortarNode& mortar, const MortarNode::Term& more) {
  auto term = std::ranges::find(mortar.terms, more.node, &MortarNode::Term::node);
  if (term == mortar.terms.end()) term = mortar.terms.insert(term, {more.node});
  term->weight += more.weight;
  Vector3::Map(term->gap_gradient.data()) += vector_of(more.gap_gradient);
}

std::optional<MortarIntegrals> overlap_of(const PlacedFace& slave, const PlacedFace& master) {
  const double near = search_ratio * (slave.radius + master.radius);
  if (!((slave.centre - master.centre).squaredNorm() < near * near &&
        slave.normal.dot(master.normal) < -least_facing_cosine))
    return std::nullopt;
  Eigen::Matrix<double, 2, 3> plane;
  plane.row(0) = (slave.corners.col(2) - slave.corners.col(0)).normalized();
  plane.row(1) = slave.normal.cross(plane.row(0).transpose());
  const MortarIntegrals sums = integrate(plane * (slave.corners.colwise() - slave.centre),
                                         plane * (master.corners.colwise() - slave.centre));
  const double area = sums.slave.sum();
  const Vector3 apart = master.corners * sums.master.colwise().sum().transpose() -
                        slave.corners * sums.slave.colwise().sum().transpose();
  // A face far behind this one belongs to the other side of a thin part.
  const double reach = std::sqrt(std::min(slave.area, master.area));
  if (!(area > 1e-9 * slave.area) || std::abs(slave.normal.dot(apart)) > reach * area)
    return std::nullopt;
  return sums;
}

/// Finds the master faces near a slave face, in a tree of bounding boxes.
class MasterSearch {
 public:
  MasterSearch(const Faces& master, std::span<const Xyz> positions) {
    std::vector<int> indices(master.size());
    std::iota(indices.begin(), indices.end(), 0);
    std::vector<Eigen::AlignedBox3d> boxes;
    for (const Face& face : master) boxes.push_back(faces_.emplace_back(face, positions).reach());
    tree_.init(indices.begin(), indices.end(), boxes.begin(), boxes.end());
  }

  /// What one slave face adds to the integrals of each of its corners.
  [[nodiscard]] std::array<MortarNode, 4> corners_of(const PlacedFace& slave) const {
    Query query{slave.reach()};
    Eigen::BVIntersect(tree_, query);
    std::ranges::sort(query.found);
    std::array<MortarNode, 4> corners;
    for (const int master : query.found) {
      const std::optional<MortarIntegrals> overlap = overlap_of(slave, faces_[master]);
      for (int i = 0; overlap && i < 4; ++i) {
        const auto& [own, other] = *overlap;
        corners[i].area += own.row(i).sum();
        for (int j = 0; j < 4; ++j) {
          add_term(corners[i], {slave.nodes[j], -own(i, j), xyz_of(-own(i, j) * slave.normal)});
          add_term(corners[i],
                   {faces_[master].nodes[j], other(i, j), xyz_of(other(i, j) * slave.normal)});
        }
        corners[i].normal = xyz_of(corners[i].area * slave.normal);
      }
    }
    return corners;
  }

 private:
  /// Eigen calls its members by these names. It goes on until one of the faces returns true.
  struct Query {
    Eigen::AlignedBox3d box;
    std::vector<int> found;

    // NOLINTBEGIN(readability-identifier-naming)
    [[nodiscard]] bool intersectVolume(const Eigen::AlignedBox3d& other) const {
      return box.intersects(other);
    }
    bool intersectObject(int face) {
      found.push_back(face);
      return false;
    }
    // NOLINTEND(readability-identifier-naming)
  };

  std::vector<PlacedFace> faces_;
  Eigen::KdBVH<double, 3, int> tree_;
};

void merge(const MortarNode& part, MortarNode& sum) {
  sum.area += part.area;
  Vector3::Map(sum.normal.data()) += vector_of(part.normal);
  for (const MortarNode::Term& term : part.terms) add_term(sum, term);
}

}  // namespace

double MortarNode::gap(std::span<const Xyz> positions) const {
  double sum = 0;
  for (const Term& term : terms)
    sum += vector_of(term.gap_gradient)
               .dot(vector_of(positions[term.node]) - vector_of(positions[node]));
  return sum;
}

std::vector<MortarNode> pair_surfaces(const Faces& slave, const Faces& master,
                                      std::span<const Xyz> positions) {
  if (master.empty()) return {};
  const MasterSearch search(master, positions);
  std::vector<std::array<MortarNode, 4>> corners(slave.size());
  share_out(slave.size(), 16, [&](std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) corners[i] = search.corners_of({slave[i], positions});
  });
  std::map<int, MortarNode> found;
  for (std::size_t i = 0; i < slave.size(); ++i) {
    for (int k = 0; k < 4; ++k) merge(corners[i][k], found[slave[i][k]]);
  }
  std::vector<MortarNode> nodes;
  for (auto& [node, mortar] : found) {
    if (!(mortar.area > 0)) continue;
    mortar.node = node;
    Vector3::Map(mortar.normal.data()).normalize();
    for (MortarNode::Term& term : mortar.terms) {
      term.weight /= mortar.area;
      Vector3::Map(term.gap_gradient.data()) /= mortar.area;
    }
    std::ranges::sort(mortar.terms, {}, &MortarNode::Term::node);
    nodes.push_back(std::move(mortar));
  }
  return nodes;
}

double finest_size(const Faces& surface, std::span<const Xyz> positions) {
  double area = HUGE_VAL;
  for (const Face& face : surface) area = std::min(area, PlacedFace(face, positions).area);
  return std::sqrt(area);
}

}  // namespace stanchion::inline elements_contact
