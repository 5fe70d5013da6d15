#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

// The inner loops of the trinomial recursion: one node's rows, in the widest vectors that the processor has.
// Invariant: every number of points is one of whole blocks, and every cost is from 0 up.

namespace tourloop {

/// A leg between two layers. Its offsets count from a point of leaving into a padded row of costs on arriving.
struct RoughLeg {
  std::array<std::int32_t, 3> offsets{};
  std::array<float, 3> chances{};
  float road_cost = 0;
  float points_past_row = 0;  ///< In the mean, by how much the offsets were cut to stay in the row.
};

/// One length of a stopover.
struct RoughStay {
  int whole_cut = 0;  ///< In points.
  float rest_of_cut = 0;
  const float* own_costs = nullptr;  ///< Of the cut and of lateness, by the point at which service begins.
};

struct RoughStop {
  std::span<const RoughStay> stays;
  double ready = 0;  ///< A point, whole or not.
};

/// The points that the nodes of a layer share.
struct RoughFrame {
  int leaving_points = 0;
  int arriving_points = 0;  ///< Those of the next layer.
  int before = 0;           ///< The padding of a row on either side, which covers every leg and every cut.
  int after = 0;

  [[nodiscard]] std::size_t padded_points() const { return before + arriving_points + after; }
};

struct RoughNode {
  struct Next {
    int skip = 0;
    int column = 0;  ///< Of its legs.
    const RoughStop* stop = nullptr;
    const float* leaving = nullptr;  ///< The cost on leaving it.
  };
  struct Last {
    const RoughLeg* legs = nullptr;  ///< By column.
    float* leaving = nullptr;        ///< Gets the least cost at each point.
    std::uint32_t* skips = nullptr;  ///< Gets a bit for each skip that is best at a point of the node's own span.
  };

  std::span<const Next> nexts;
  std::span<const Last> lasts;
  float slope = 0;  ///< Of every cost on arriving, past its points.
  int first_point = 0;
  int end_point = 0;
};

/// `scratch` has room for two padded rows for each next stop. Of tied stops, the least skip is best.
void solve_rough_node(const RoughFrame& frame, const RoughNode& node, float* scratch);

}  // namespace tourloop
