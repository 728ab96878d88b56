// mimalloc is loaded on demand and never linked into the compiler: it exports `malloc` too, and
// would then serve the runs that asked for the system's allocator.
#include "driver/mimalloc.h"

#include "driver/messages.h"

#include <dlfcn.h>
#include <link.h>

static void *open_library(void) {
  static const char *const names[] = {"libmimalloc.so", "libmimalloc.so.3", "libmimalloc.so.2"};
  void *library = NULL;
  for (int i = 0; !library && i < MVSL_COUNT(names); i++)
    library = dlopen(names[i], RTLD_NOW | RTLD_LOCAL);
  return library;
}

bool mvsl_mimalloc_load(MvslMimalloc *mimalloc) {
  void *library = open_library();
  struct link_map *loaded;
  if (!library || dlinfo(library, RTLD_DI_LINKMAP, (void *)&loaded) != 0)
    return mvsl_fail("--allocator=mimalloc needs the mimalloc library (libmimalloc-dev on "
                     "Debian): %s",
                     dlerror());

  *mimalloc = (MvslMimalloc){loaded->l_name,
                             {{.name = "mi_malloc"}, {.name = "mi_realloc"}, {.name = "mi_free"}}};
  for (int i = 0; i < MVSL_MIMALLOC_FUNCTIONS; i++) {
    mimalloc->functions[i].address = dlsym(library, mimalloc->functions[i].name);
    if (!mimalloc->functions[i].address)
      return mvsl_fail("cannot use mimalloc: %s", dlerror());
  }
  return true;
}
