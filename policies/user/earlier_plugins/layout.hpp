#pragma once

// Derives, from one list of a struct's fields, the layout that it had in any earlier version, and converts between
// the layouts. That works because fields are only ever appended.

#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace tourloop::earlier_plugins {

/// A member, and the first `plugin_version` that has it.
template <auto Member, int Version>
struct Since;

template <class Owner, class Type, Type Owner::*Member, int Version>
struct Since<Member, Version> {
  using type = Type;
  static constexpr auto member = Member;
  static constexpr int version = Version;
};

template <class... Each>
struct FieldList {};

/// Specialised for each struct that may grow: all of its fields, in order. Any other type is the same in all versions.
template <class Struct>
inline constexpr auto fields_of = nullptr;

template <class Struct>
concept Listed = !std::is_null_pointer_v<decltype(fields_of<Struct>)>;

/// Whether an aggregate has fields of these types, and none after them.
template <class Struct, class... Types>
concept MadeOf = requires {
  Struct{std::declval<Types>()...};
}
&&!requires { Struct{std::declval<Types>()..., {}}; };

template <int Version, class Type>
struct LayoutIn {
  using type = Type;
};

/// `Type` as plug-ins of `Version` see it: the type itself, unless it or something in it has grown since.
template <int Version, class Type>
using Layout = typename LayoutIn<Version, Type>::type;

template <int Version, class Field, bool Present = (Field::version <= Version)>
struct FieldSlot {};

template <int Version, class Field>
struct FieldSlot<Version, Field, true> {
  Layout<Version, typename Field::type> value = {};
};

/// The Itanium ABI places these bases as it would members of their types, and gives the empty ones no room.
template <int Version, class Struct, class... Each>
struct EarlierStruct : FieldSlot<Version, Each>... {
  using Today = Struct;
  static constexpr int version = Version;
};

template <int Version, class Struct, class... Each>
constexpr auto layout_from(FieldList<Each...> /*fields*/) {
  static_assert(MadeOf<Struct, typename Each::type...>, "a field of this struct is missing from its fields_of");
  constexpr bool unchanged =
      ((Each::version <= Version && std::is_same_v<Layout<Version, typename Each::type>, typename Each::type>)&&...);
  return std::type_identity<std::conditional_t<unchanged, Struct, EarlierStruct<Version, Struct, Each...>>>{};
}

template <int Version, Listed Struct>
struct LayoutIn<Version, Struct> : decltype(layout_from<Version, Struct>(fields_of<Struct>)) {};
template <int Version, class Item>
struct LayoutIn<Version, std::vector<Item>> : std::type_identity<std::vector<Layout<Version, Item>>> {};
template <int Version, class Item>
struct LayoutIn<Version, std::optional<Item>> : std::type_identity<std::optional<Layout<Version, Item>>> {};
template <int Version, class Item>
struct LayoutIn<Version, std::span<const Item>> : std::type_identity<std::span<const Layout<Version, Item>>> {};

template <auto Member, int Version, int First>
auto& value_in(FieldSlot<Version, Since<Member, First>, true>& slot) {
  return slot.value;
}
template <auto Member, int Version, int First>
const auto& value_in(const FieldSlot<Version, Since<Member, First>, true>& slot) {
  return slot.value;
}

/// The field `Member` of a struct in any layout that has it.
template <auto Member, class Struct>
auto& field(Struct& whole) {
  if constexpr (Listed<std::remove_const_t<Struct>>) {
    return whole.*Member;
  } else {
    return value_in<Member>(whole);
  }
}

/// Converts values of one type. Specialise it for a type that holds others in a way that isn't known here.
template <class To>
struct Conversion;

/// `from` in another layout. A field that only `To` has gets its default.
template <class To, class From>
To converted(const From& from) {
  if constexpr (std::is_same_v<To, From>) {
    return from;
  } else {
    return Conversion<To>::of(from);
  }
}

template <class To>
struct Conversion {
  template <class From>
  static To of(const From& from) {
    using Earlier = std::conditional_t<Listed<To>, From, To>;
    To to{};
    [&]<class... Each>(FieldList<Each...> /*fields*/) {
      (copy<Each, Earlier::version>(from, to), ...);
    }(fields_of<typename Earlier::Today>);
    return to;
  }

 private:
  template <class Field, int Version>
  static void copy(const auto& from, To& to) {
    if constexpr (Field::version <= Version) {
      auto& value = field<Field::member>(to);
      value = converted<std::remove_reference_t<decltype(value)>>(field<Field::member>(from));
    }
  }
};

template <class Item>
struct Conversion<std::vector<Item>> {
  static std::vector<Item> of(const auto& from) {
    std::vector<Item> to;
    to.reserve(from.size());
    for (const auto& item : from) to.push_back(converted<Item>(item));
    return to;
  }
};

template <class Item>
struct Conversion<std::optional<Item>> {
  static std::optional<Item> of(const auto& from) { return from ? converted<Item>(*from) : std::optional<Item>(); }
};

/// The items last until this thread converts another such span, so for the call that they are passed to.
template <class Item>
struct Conversion<std::span<const Item>> {
  static std::span<const Item> of(const auto& from) {
    thread_local std::vector<Item> items;
    return items = Conversion<std::vector<Item>>::of(from);
  }
};

}  // namespace tourloop::earlier_plugins
