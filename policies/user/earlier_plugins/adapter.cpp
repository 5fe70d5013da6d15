#include "policies/user/earlier_plugins/adapter.hpp"

#include <bit>
#include <new>

#include "base/names.hpp"
#include "policies/built_in.hpp"
#include "policies/user/earlier_plugins/adapted_policies.hpp"

namespace tourloop::earlier_plugins {

/// Registry as plug-ins of `Version` see it.
template <int Version>
struct EarlierRegistry {
  using Entry = Layout<Version, PolicyEntry>;

  std::vector<Entry> entries = converted<std::vector<Entry>>(built_in_policies());

  void add(Entry entry) {
    Registry judge;  // It throws for an entry that can't be added.
    add_own_to(judge);
    judge.add(converted<PolicyEntry>(entry));
    entries.push_back(std::move(entry));
  }

  void add_own_to(Registry& registry) const {
    for (const Entry& entry : std::span(entries).subspan(built_in_policies().size())) {
      registry.add(converted<PolicyEntry>(entry));
    }
  }
};

namespace {

/// As `find_named`, in any layout.
template <class Named, class Item>
const Item& find_in(const std::vector<Item>& all, std::string_view kind, std::string_view name,
                    std::vector<std::string> known = {}) {
  for (const Item& one : all) {
    if (field<&Named::name>(one) == name) return one;
    known.push_back(field<&Named::name>(one));
  }
  throw InputError(unknown_name(kind, name, known));
}

int find_stop(const auto& scenario, std::string_view name) {
  const auto& stops = field<&Scenario::stops>(scenario);
  return static_cast<int>(&find_in<Stop>(stops, "stop", name) - stops.data());
}

template <int Version>
const Layout<Version, Traffic>& find_traffic(const Layout<Version, Scenario>& scenario, std::string_view name) {
  static const auto nominal = converted<Layout<Version, Traffic>>(Traffic{});
  const std::string& nominal_name = field<&Traffic::name>(nominal);
  if (name == nominal_name) return nominal;
  return find_in<Traffic>(field<&Scenario::traffics>(scenario), "traffic", name, {nominal_name});
}

}  // namespace

// The members that a plug-in of `number` calls, under the names that they have for its linker, where `tag` stands for
// its TOURLOOP_INTERFACE. `this` is the first argument.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define TOURLOOP_STRING_VIEW "St17basic_string_viewIcSt11char_traitsIcEE"
#define TOURLOOP_SUPPLY_MEMBERS(number, tag)                                                                      \
  namespace version_##number {                                                                                    \
    using Round = Layout<number, Scenario>;                                                                       \
    using Entries = EarlierRegistry<number>;                                                                      \
    int stop_index(const Round&,                                                                                  \
                   std::string_view) asm("_ZNK8tourloop8Scenario10stop_index" tag "E" TOURLOOP_STRING_VIEW);      \
    const void* traffic(const Round&,                                                                             \
                        std::string_view) asm("_ZNK8tourloop8Scenario7traffic" tag "E" TOURLOOP_STRING_VIEW);     \
    const void* schedule(const Round&,                                                                            \
                         std::string_view) asm("_ZNK8tourloop8Scenario8schedule" tag "E" TOURLOOP_STRING_VIEW);   \
    void construct(void*) asm("_ZN8tourloop8RegistryC1" tag "Ev");                                                \
    void construct_as_base(void*) asm("_ZN8tourloop8RegistryC2" tag "Ev");                                        \
    void add(Entries&, Entries::Entry) asm("_ZN8tourloop8Registry3add" tag "ENS_11PolicyEntryE");                 \
    const void* find(const Entries&,                                                                              \
                     std::string_view) asm("_ZNK8tourloop8Registry4find" tag "E" TOURLOOP_STRING_VIEW);           \
    int stop_index(const Round& round, std::string_view name) { return find_stop(round, name); }                  \
    const void* traffic(const Round& round, std::string_view name) { return &find_traffic<number>(round, name); } \
    const void* schedule(const Round& round, std::string_view name) {                                             \
      return &find_in<Schedule>(field<&Scenario::schedules>(round), "schedule", name);                            \
    }                                                                                                             \
    void construct(void* registry) { new (registry) Entries; }                                                    \
    void construct_as_base(void* registry) { construct(registry); }                                               \
    void add(Entries& registry, Entries::Entry entry) { registry.add(std::move(entry)); }                         \
    const void* find(const Entries& registry, std::string_view name) {                                            \
      return &find_in<PolicyEntry>(registry.entries, "policy", name);                                             \
    }                                                                                                             \
  }
// NOLINTEND(bugprone-macro-parentheses)

TOURLOOP_SUPPLY_MEMBERS(1, "")
TOURLOOP_SUPPLY_MEMBERS(2, "B2v2")
static_assert(plugin_version == 3, "supply the members of the version that has been released");

namespace {

template <int Version = 1>
std::size_t entry_size_from(int version) {
  if constexpr (Version < plugin_version) {
    if (version > Version) return entry_size_from<Version + 1>(version);
  }
  return sizeof(Layout<Version, PolicyEntry>);
}

template <int Version = 1>
void add_policies_from(const Plugin& plugin, Registry& registry) {
  if constexpr (Version == plugin_version) {
    plugin.add_policies(registry);
  } else if (plugin.version == Version) {
    EarlierRegistry<Version> earlier;
    std::bit_cast<void (*)(EarlierRegistry<Version>&)>(plugin.add_policies)(earlier);
    earlier.add_own_to(registry);
  } else {
    add_policies_from<Version + 1>(plugin, registry);
  }
}

}  // namespace

std::size_t entry_size(int version) { return entry_size_from(version); }

void add_policies(const Plugin& plugin, Registry& registry) { add_policies_from(plugin, registry); }

}  // namespace tourloop::earlier_plugins
