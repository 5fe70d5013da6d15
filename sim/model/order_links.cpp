#include "sim/model/order_links.hpp"

#include <algorithm>

namespace tourloop {

std::vector<OrderLink> order_links(const std::vector<Stop>& stops, int owner) {
  const Stop& stop = stops[owner];
  std::vector<OrderLink> links;
  links.reserve(stop.after.size());
  for (const int earlier : stop.after) links.push_back({"after", owner, earlier});
  if (stop.loaded_at && std::ranges::count(stop.after, *stop.loaded_at) == 0)
    links.push_back({"loaded_at", owner, *stop.loaded_at});
  if (stop.unloaded_at) links.push_back({"unloaded_at", owner, *stop.unloaded_at, false});
  return links;
}

void renumber_order_links(Stop& stop, const std::function<int(int)>& new_number) {
  for (int& earlier : stop.after) earlier = new_number(earlier);
  if (stop.loaded_at) stop.loaded_at = new_number(*stop.loaded_at);
  if (stop.unloaded_at) stop.unloaded_at = new_number(*stop.unloaded_at);
}

void clear_order_links(Stop& stop) {
  stop.after.clear();
  stop.loaded_at.reset();
  stop.unloaded_at.reset();
}

}  // namespace tourloop
