// A plugin is a library that exports `mvsl_plugin`. It is never unloaded.
#include "driver/plugins.h"

#include <dlfcn.h>
#include <errno.h>
#include <mvsl/pass.h>
#include <string.h>
#include <unistd.h>

static bool check_version(const MvslPlugin *plugin, const char *path) {
  return strcmp(plugin->interface_version, MVSL_INTERFACE_VERSION) == 0 ||
         mvsl_fail("the plugin '%s' was built for interface version %s, and this is version %s; "
                   "rebuild it against this installation's mvsl/pass.h",
                   path, plugin->interface_version, MVSL_INTERFACE_VERSION);
}

static bool add_pass(MvslPluginPass entry, const char *path) {
  if (!entry.pass || !entry.pass->name)
    return mvsl_fail("the plugin '%s' has a pass without a name", path);
  const char *name = entry.pass->name;
  if (mvsl_find_pass(name) == entry.pass)
    return true;
  if (entry.before && !mvsl_find_pass(entry.before))
    return mvsl_fail("the plugin '%s' puts '%s' before '%s', which is no pass; see 'mvsl list'",
                     path, name, entry.before);
  const MvslPass *rival = mvsl_find_pass(name);
  const char *advice = rival && !mvsl_is_built_in(rival)
                           ? "; to compare two builds of a plugin, give each to a strategy of its "
                             "own in mvsl-bench or in an experiment"
                           : "";
  const char *fault = mvsl_register_pass(entry.pass, entry.before);
  return !fault ||
         mvsl_fail("the plugin '%s' cannot add the pass '%s': %s%s", path, name, fault, advice);
}

bool mvsl_add_plugin(const MvslPlugin *plugin, const char *path) {
  bool is_added = check_version(plugin, path);
  for (int i = 0; is_added && i < plugin->pass_count; i++)
    is_added = add_pass(plugin->passes[i], path);
  return is_added;
}

static bool are_rivals(const MvslPass *first, const MvslPass *second) {
  return first && second && first != second && first->name && second->name &&
         strcmp(first->name, second->name) == 0;
}

bool mvsl_plugins_clash(const MvslPlugin *first, const MvslPlugin *second) {
  for (int i = 0; i < first->pass_count; i++)
    for (int j = 0; j < second->pass_count; j++)
      if (are_rivals(first->passes[i].pass, second->passes[j].pass))
        return true;
  return false;
}

static const MvslPlugin *plugin_in(void *library) {
  const MvslPlugin *const *symbol = (const MvslPlugin *const *)dlsym(library, "mvsl_plugin");
  return symbol ? *symbol : NULL;
}

// Another version's plugin may need functions that are gone, and then its version is the better
// thing to report.
static void explain_failure(MvslArena *arena, const char *path, const char *file) {
  const char *error = mvsl_format(arena, "%s", dlerror());
  if (access(file, R_OK) != 0)
    error = strerror(errno);
  void *library = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
  const MvslPlugin *plugin = library ? plugin_in(library) : NULL;
  if (!plugin || check_version(plugin, path))
    mvsl_fail("cannot load the plugin '%s': %s", path, error);
}

static void *open_library(const char *path) {
  MvslArena arena = {0};
  // Without a slash, dlopen would search the system's folders and not the current one.
  const char *file = strchr(path, '/') ? path : mvsl_format(&arena, "./%s", path);
  void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
  if (!library)
    explain_failure(&arena, path, file);
  mvsl_arena_release(&arena);
  return library;
}

static const MvslPlugin *usable_plugin_in(void *library, const char *path) {
  const MvslPlugin *plugin = plugin_in(library);
  if (!plugin)
    mvsl_fail("'%s' is no MVSL plugin: its source must use MVSL_PLUGIN", path);
  return plugin && check_version(plugin, path) ? plugin : NULL;
}

static bool add_library(void *library, const char *path) {
  const MvslPlugin *plugin = usable_plugin_in(library, path);
  return plugin && mvsl_add_plugin(plugin, path);
}

// The library that the words from `*at` on name, if they do, and then `*at` is left at the last of
// them. An option without a value is left for the command to refuse.
static const char *named_library(int count, const char *const *words, int *at) {
  const char *word = words[*at];
  size_t length = strlen(MVSL_PLUGIN_OPTION);
  if (strncmp(word, MVSL_PLUGIN_OPTION, length) != 0)
    return NULL;
  if (word[length] == '=')
    return word[length + 1] ? word + length + 1 : NULL;
  return !word[length] && *at + 1 < count && *words[*at + 1] ? words[++*at] : NULL;
}

bool mvsl_open_plugins(MvslArena *arena, MvslWords words, MvslPluginFiles *files) {
  for (int i = 0; i < words.count && strcmp(words.items[i], "--") != 0; i++) {
    const char *path = named_library(words.count, words.items, &i);
    if (!path)
      continue;
    void *library = open_library(path);
    const MvslPlugin *plugin = library ? usable_plugin_in(library, path) : NULL;
    if (!plugin)
      return false;
    MVSL_PUSH(arena, *files, (MvslPluginFile){plugin, path});
  }
  return true;
}

bool mvsl_load_plugins(int count, const char *const *words) {
  MvslArena arena = {0};
  MvslPluginFiles files = {0};
  bool is_loaded =
      mvsl_open_plugins(&arena, (MvslWords){(const char **)words, count, count}, &files);
  MVSL_EACH (file, files)
    is_loaded = is_loaded && mvsl_add_plugin(file.plugin, file.path);
  mvsl_arena_release(&arena);
  return is_loaded;
}

// A search of a library goes on into those that it links, and so may find libmvsl's entry.
static bool is_only_for_mlir(void *library) {
  void *entry = dlsym(library, "mlirGetPassPluginInfo");
  Dl_info owner;
  return !plugin_in(library) && entry && dladdr(entry, &owner) &&
         dlopen(owner.dli_fname, RTLD_LAZY | RTLD_NOLOAD) == library;
}

bool mvsl_take_plugins(int *argc, char **argv) {
  int kept = 1;
  for (int i = 1; i < *argc; i++) {
    int first = i;
    const char *path = named_library(*argc, (const char *const *)argv, &i);
    void *library = path ? open_library(path) : NULL;
    if (!path || (library && is_only_for_mlir(library))) {
      while (first <= i)
        argv[kept++] = argv[first++];
    } else if (!library || !add_library(library, path)) {
      return false;
    }
  }
  argv[kept] = NULL;
  *argc = kept;
  return true;
}
