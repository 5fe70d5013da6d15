#pragma once

#include <simgrid/version.h>

#include <functional>
#include <simgrid/s4u/Activity.hpp>
#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Host.hpp>
#include <simgrid/s4u/Link.hpp>
#include <simgrid/s4u/NetZone.hpp>
#include <string>
#include <vector>
#if SIMGRID_VERSION >= 33500
#include <simgrid/s4u/ActivitySet.hpp>
#endif

// All that differs between SimGrid 3.32 and 4.0.

namespace tourloop {

namespace s4u = simgrid::s4u;

inline constexpr const char* timing_precision_key = SIMGRID_VERSION >= 33400 ? "precision/timing" : "surf/precision";

/// Two hosts of speed 1, and the link between them.
struct RoadLink {
  s4u::Host* origin;
  s4u::Host* destination;
  s4u::Link* link;
};

inline RoadLink make_road([[maybe_unused]] const s4u::Engine& engine, double bandwidth) {
#if SIMGRID_VERSION >= 40000
  s4u::NetZone* zone = engine.get_netzone_root()->add_netzone_full("round");
  const RoadLink road{zone->add_host("origin", 1.0)->seal(), zone->add_host("destination", 1.0)->seal(),
                      zone->add_link("road", bandwidth)->set_latency(0.0)->seal()};
  zone->add_route(road.origin, road.destination, {s4u::LinkInRoute(road.link)}, /*symmetrical=*/true);
#else
  s4u::NetZone* zone = s4u::create_full_zone("round");
  const RoadLink road{zone->create_host("origin", 1.0)->seal(), zone->create_host("destination", 1.0)->seal(),
                      zone->create_link("road", bandwidth)->set_latency(0.0)->seal()};
  zone->add_route(road.origin->get_netpoint(), road.destination->get_netpoint(), nullptr, nullptr,
                  {s4u::LinkInRoute(road.link)});
#endif
  zone->seal();
  return road;
}

/// For actors that only wait.
inline s4u::Host* make_host([[maybe_unused]] const s4u::Engine& engine) {
#if SIMGRID_VERSION >= 40000
  s4u::NetZone* zone = engine.get_netzone_root()->add_netzone_full("fleet");
  s4u::Host* host = zone->add_host("yard", 1.0)->seal();
#else
  s4u::NetZone* zone = s4u::create_full_zone("fleet");
  s4u::Host* host = zone->create_host("yard", 1.0)->seal();
#endif
  zone->seal();
  return host;
}

inline void start_actor(const std::string& name, s4u::Host* host, const std::function<void()>& code) {
#if SIMGRID_VERSION >= 40000
  s4u::Engine::add_actor(name, host, code);
#else
  s4u::Actor::create(name, host, code);
#endif
}

/// Waits until one of the two ends, and says whether it was `first`.
inline bool ends_first(const s4u::ActivityPtr& first, const s4u::ActivityPtr& second) {
#if SIMGRID_VERSION >= 33500
  return s4u::ActivitySet(std::vector{first, second}).wait_any() == first;
#else
  return s4u::Activity::wait_any({first, second}) == 0;
#endif
}

}  // namespace tourloop
