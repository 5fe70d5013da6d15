#pragma once

/// Marks each function that a plug-in can call in tourloop. It puts `plugin_version` into the name that the linker
/// sees, so a plug-in of an earlier version reaches a function that knows the layouts that it was built with.
#define TOURLOOP_INTERFACE [[gnu::abi_tag("v3")]]
