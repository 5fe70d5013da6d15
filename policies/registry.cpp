#include "tourloop/registry.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "base/names.hpp"
#include "policies/built_in.hpp"
#include "tourloop/error.hpp"

namespace tourloop {

const std::vector<PolicyEntry>& built_in_policies() {
  static const std::vector<PolicyEntry> entries{
      dp_entry(),         //
      sdp_entry(),        //
      fixed_entry(),      //
      robust_entry(),     //
      reopt_entry(),      //
      edd_entry(),        //
      nearest_entry(),    //
      atcs_entry(),       //
      hindsight_entry(),  //
  };
  return entries;
}

bool is_built_in(const Registry& registry, const PolicyEntry& entry) {
  return &entry - registry.entries().data() < std::ssize(built_in_policies());
}

Registry::Registry() : entries_(built_in_policies()) {}

void Registry::add(PolicyEntry entry) {
  const auto allowed = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-' || c == '.'; };
  if (entry.name.empty() || !std::ranges::all_of(entry.name, allowed)) {
    throw InputError(fmt::format(R"("{}" can't name a policy; use letters, digits, "_", "-" and ".")", entry.name));
  }
  if (std::ranges::find(entries_, entry.name, &PolicyEntry::name) != entries_.end()) {
    throw InputError(fmt::format("there is already a policy \"{}\"; choose another name", entry.name));
  }
  if (!entry.solve) throw InputError(fmt::format("policy \"{}\" has no solve function", entry.name));
  entries_.push_back(std::move(entry));
}

const PolicyEntry& Registry::find(std::string_view name) const { return find_named(entries_, "policy", name); }

}  // namespace tourloop
