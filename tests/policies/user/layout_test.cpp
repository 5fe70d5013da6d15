// The layouts of earlier plug-ins, on structs that have grown in every way that the real ones may.

#include "policies/user/earlier_plugins/layout.hpp"

#include <cstddef>
#include <string>

#include "tests/support/catch.hpp"

namespace tourloop::earlier_plugins {
namespace {

struct Parcel {
  bool fragile = false;
  double weight = 0;
  bool cold = false;
  bool urgent = true;  // In what was padding.
};

struct Load {
  char bay = 'a';
  Parcel first;
  std::vector<Parcel> others;
  std::optional<Parcel> spare;
  std::span<const Parcel> seen;
  std::string owner = "nobody";
};

/// The two as a compiler laid them out for version 1.
struct FirstParcel {
  bool fragile;
  double weight;
  bool cold;
};

struct FirstLoad {
  char bay;
  FirstParcel first;
  std::vector<FirstParcel> others;
  std::optional<FirstParcel> spare;
  std::span<const FirstParcel> seen;
};

}  // namespace

template <>
inline constexpr FieldList<Since<&Parcel::fragile, 1>, Since<&Parcel::weight, 1>, Since<&Parcel::cold, 1>,
                           Since<&Parcel::urgent, 3>>
    fields_of<Parcel>{};
template <>
inline constexpr FieldList<Since<&Load::bay, 1>, Since<&Load::first, 1>, Since<&Load::others, 1>,
                           Since<&Load::spare, 1>, Since<&Load::seen, 1>, Since<&Load::owner, 2>>
    fields_of<Load>{};

namespace {

template <auto Member, class Struct>
std::size_t offset_in(const Struct& whole) {
  return reinterpret_cast<const char*>(&field<Member>(whole)) - reinterpret_cast<const char*>(&whole);
}

TEST_CASE("an earlier layout is the one that the compiler gave the struct then") {
  const Layout<1, Load> load;
  CHECK(sizeof(load) == sizeof(FirstLoad));
  CHECK(offset_in<&Load::first>(load) == offsetof(FirstLoad, first));
  CHECK(offset_in<&Load::others>(load) == offsetof(FirstLoad, others));
  CHECK(offset_in<&Load::spare>(load) == offsetof(FirstLoad, spare));
  CHECK(offset_in<&Load::seen>(load) == offsetof(FirstLoad, seen));
  CHECK(offset_in<&Parcel::cold>(Layout<1, Parcel>()) == offsetof(FirstParcel, cold));
  CHECK(std::is_same_v<Layout<3, Load>, Load>);
  CHECK_FALSE(std::is_same_v<Layout<2, Load>, Load>);
}

TEST_CASE("a list of fields that lacks the last one is found out") {
  CHECK(MadeOf<Parcel, bool, double, bool, bool>);
  CHECK_FALSE(MadeOf<Parcel, bool, double, bool>);
}

TEST_CASE("a value keeps the fields of an earlier layout on its way there and back, and the later ones get defaults") {
  const Parcel parcel{.fragile = true, .weight = 7, .cold = true, .urgent = false};
  const Load load{'c', parcel, {parcel, parcel}, parcel, {&parcel, 1}, "Mill"};
  const auto back = converted<Load>(converted<Layout<1, Load>>(load));
  CHECK(back.bay == 'c');
  CHECK(back.owner == "nobody");
  REQUIRE(back.seen.size() == 1);
  for (const Parcel& each : {back.first, back.others.at(1), back.spare.value_or(Parcel{}), back.seen.front()}) {
    CHECK((each.fragile && each.weight == 7 && each.cold && each.urgent));
  }
  CHECK(converted<Load>(converted<Layout<2, Load>>(load)).owner == "Mill");
}

}  // namespace
}  // namespace tourloop::earlier_plugins
