// The dynamic linker knows only exported names, and a pass is mostly static functions. So names
// come from the symbol table in each library's file.
#include "support/stack_trace.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <fcntl.h>
#include <link.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_FRAMES = 256, MOST_LINES = 24, LONGEST_NAME = 120 };

typedef struct Frame {
  char function[LONGEST_NAME];
  const char *library;
  size_t offset; // as addr2line takes it
} Frame;

static bool lies_within(size_t start, size_t length, size_t size) {
  return start <= size && length <= size - start;
}

static void search_symbols(const char *file, size_t size, Frame *frame) {
  const ElfW(Ehdr) *header = (const void *)file;
  if (size < sizeof *header || memcmp(file, ELFMAG, SELFMAG) != 0 ||
      !lies_within(header->e_shoff, header->e_shnum * sizeof(ElfW(Shdr)), size))
    return;
  const ElfW(Shdr) *sections = (const void *)(file + header->e_shoff);
  for (const ElfW(Shdr) *table = sections; table < sections + header->e_shnum; table++) {
    if (table->sh_type != SHT_SYMTAB || table->sh_link >= header->e_shnum)
      continue;
    const ElfW(Shdr) *names = &sections[table->sh_link];
    if (!lies_within(table->sh_offset, table->sh_size, size) ||
        !lies_within(names->sh_offset, names->sh_size, size))
      continue;
    const ElfW(Sym) *symbols = (const void *)(file + table->sh_offset);
    for (size_t i = 0; i < table->sh_size / sizeof *symbols; i++)
      if (frame->offset - symbols[i].st_value < symbols[i].st_size &&
          ELF64_ST_TYPE(symbols[i].st_info) == STT_FUNC && symbols[i].st_name < names->sh_size)
        snprintf(frame->function, sizeof frame->function, "%s",
                 file + names->sh_offset + symbols[i].st_name);
  }
}

static void search_file(const char *path, Frame *frame) {
  int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0)
    return;
  size_t size = (size_t)lseek(descriptor, 0, SEEK_END);
  void *file = mmap(NULL, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
  close(descriptor);
  if (file == MAP_FAILED)
    return;
  search_symbols(file, size, frame);
  munmap(file, size);
}

static Frame describe(const char *address) {
  Frame frame = {"?", "?", (size_t)address};
  Dl_info found;
  struct link_map *library = NULL;
  if (!dladdr1(address, &found, (void **)&library, RTLD_DL_LINKMAP))
    return frame;
  frame.library = basename(found.dli_fname);
  frame.offset -= library->l_addr;
  if (found.dli_sname)
    snprintf(frame.function, sizeof frame.function, "%s", found.dli_sname);
  else
    search_file(*library->l_name ? library->l_name : "/proc/self/exe", &frame);
  return frame;
}

static bool print_frame(const Frame *frame, bool repeats) {
  char line[4 * LONGEST_NAME];
  int length = snprintf(line, sizeof line, "  in %s (%.*s+%#zx)%s\n", frame->function, LONGEST_NAME,
                        frame->library, frame->offset, repeats ? ", recursively" : "");
  return write(STDERR_FILENO, line, (size_t)length) == length;
}

void mvsl_prepare_stack_trace(void) { backtrace(&(void *){NULL}, 1); }

void mvsl_print_stack_trace(const void *innermost, bool is_exact) {
  void *addresses[MOST_FRAMES];
  int count = backtrace(addresses, MOST_FRAMES), at = 0;
  while (at < count && addresses[at] != innermost)
    at++;
  at = at < count ? at : 0;
  for (int lines = 0; at < count && lines < MOST_LINES; lines++) {
    int first = at;
    while (at < count && addresses[at] == addresses[first])
      at++;
    // A return address lies after its call, and so perhaps after its function.
    Frame frame = describe((const char *)addresses[first] - (lines || !is_exact));
    if (!print_frame(&frame, at - first > 1) || strcmp(frame.function, "mvsl_run_passes") == 0)
      return;
  }
}
