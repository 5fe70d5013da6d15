// A plug-in of a later version, which needs a function that this version lacks.

void function_of_a_later_version();

struct LaterPlugin {
  int version;
};

extern "C" void add_later_policies() { function_of_a_later_version(); }

extern "C" const LaterPlugin* tourloop_plugin() {
  static const LaterPlugin plugin{99};
  return &plugin;
}
