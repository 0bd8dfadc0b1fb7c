/* Coverage for crosscheck, whose `fuzz --cflags` include this file. It is C and C++, for GCC 12 or
 * later and for Clang.
 *
 * The compiler calls the last function below in each basic block. A step from one block to the next
 * has a counter in a file that crosscheck names in the environment, and coverage/counters.py reads
 * that file. Without the variable the program runs as it always did. The program and each of its
 * shared libraries is a module, with a hidden copy of these functions. No header is included, since
 * this file comes before the program's own first line.
 */
#if !defined(CROSSCHECK_COVERAGE_H) && !defined(__ASSEMBLER__)
#define CROSSCHECK_COVERAGE_H
#pragma GCC system_header

#ifdef __clang__
#define CROSSCHECK_UNTRACED no_sanitize("coverage", "address", "thread", "memory", "undefined")
#else
#define CROSSCHECK_UNTRACED no_sanitize_coverage, no_sanitize("address", "thread", "undefined")
#endif
#define CROSSCHECK_OWN __attribute__((weak, used, visibility("hidden"), CROSSCHECK_UNTRACED))
#define CROSSCHECK_TEXT(x) #x
#define CROSSCHECK_PREFIXED(prefix, name) __asm__(CROSSCHECK_TEXT(prefix) name)
#define CROSSCHECK_LIBC(name) CROSSCHECK_PREFIXED(__USER_LABEL_PREFIX__, name)

#ifdef __cplusplus
extern "C" {
#endif

char *crosscheck_getenv(const char *) CROSSCHECK_LIBC("getenv");
int crosscheck_open(const char *, int, ...) CROSSCHECK_LIBC("open");
int crosscheck_close(int) CROSSCHECK_LIBC("close");
void *crosscheck_mmap(void *, unsigned long, int, int, int, long) CROSSCHECK_LIBC("mmap");
void *crosscheck_fopen(const char *, const char *) CROSSCHECK_LIBC("fopen");
char *crosscheck_fgets(char *, int, void *) CROSSCHECK_LIBC("fgets");
int crosscheck_fclose(void *) CROSSCHECK_LIBC("fclose");
int crosscheck_sscanf(const char *, const char *, ...) CROSSCHECK_LIBC("sscanf");
#if defined(__APPLE__) || defined(__FreeBSD__)
int *crosscheck_errno(void) CROSSCHECK_LIBC("__error");
#else
int *crosscheck_errno(void) CROSSCHECK_LIBC("__errno_location");
#endif
CROSSCHECK_OWN void __sanitizer_cov_trace_pc(void);

enum {
    crosscheck_cell_bits = 17,
    crosscheck_cells = 1 << crosscheck_cell_bits,
    crosscheck_probes = 64,
    /* A block's number has its module in the high bits, and its offset in the others. */
    crosscheck_offset_bits = 27,
    crosscheck_reach = 1 << (crosscheck_offset_bits - 1),
    crosscheck_modules = 32,
    crosscheck_longest_name = 1024,
    crosscheck_o_rdwr = 2,
    crosscheck_read_and_write = 3,
    crosscheck_shared = 1
};

struct crosscheck_file {
    unsigned char counts[crosscheck_cells];
    /* For each cell, the numbers of the two blocks of its step. */
    __UINT64_TYPE__ steps[crosscheck_cells];
    char names[crosscheck_modules][crosscheck_longest_name];
    unsigned char is_full;
};

struct crosscheck_module {
    int is_started;
    struct crosscheck_file *file;
    /* The addresses of its code. */
    unsigned long low, high;
    /* What has to be added to one of them to make a block's number. */
    unsigned long shift;
};

/* The module's place among the names. It follows from the name, and so is the same in every run. */
CROSSCHECK_OWN unsigned crosscheck_place_of(struct crosscheck_file *file, const char *name) {
    unsigned place = 0, tries, i;
    for (i = 0; name[i]; i++) place = (place + (unsigned char)name[i]) % crosscheck_modules;
    for (tries = 0; tries < crosscheck_modules; tries++) {
        char *taken = file->names[place];
        for (i = 0; name[i] && name[i] == taken[i]; i++) {}
        if (name[i] == taken[i]) return place;
        if (!taken[0]) {
            for (i = 0; name[i]; i++) taken[i] = name[i];
            return place;
        }
        place = (place + 1) % crosscheck_modules;
    }
    file->is_full = 1;
    return place;
}

CROSSCHECK_OWN __attribute__((noinline)) void crosscheck_start(struct crosscheck_module *module) {
    static char line[2 * crosscheck_longest_name], name[crosscheck_longest_name];
    const unsigned long hook = (unsigned long)&__sanitizer_cov_trace_pc;
    const int error = *crosscheck_errno();
    const char *path = crosscheck_getenv("CROSSCHECK_COVERAGE");
    const int descriptor = path ? crosscheck_open(path, crosscheck_o_rdwr) : -1;
    void *file = (void *)-1, *maps;
    unsigned long low, high, place;

    if (descriptor >= 0) {
        file = crosscheck_mmap(0, sizeof(struct crosscheck_file), crosscheck_read_and_write,
                               crosscheck_shared, descriptor, 0);
        crosscheck_close(descriptor);
    }
    if (file != (void *)-1) {
        module->low = hook > crosscheck_reach ? hook - crosscheck_reach + 1 : 0;
        module->high = hook + crosscheck_reach;
        maps = crosscheck_fopen("/proc/self/maps", "r");
        while (maps && crosscheck_fgets(line, sizeof line, maps)) {
            const char *format = "%lx-%lx %*s %*s %*s %*s %1023[^\n]";
            if (crosscheck_sscanf(line, format, &low, &high, name) < 3) continue;
            if (hook < low || high <= hook) continue;
            if (low > module->low) module->low = low;
            if (high < module->high) module->high = high;
            break;
        }
        if (maps) crosscheck_fclose(maps);
        place = crosscheck_place_of((struct crosscheck_file *)file, name);
        /* An offset from the hook is the same in every process, where an address is not. */
        module->shift = (place << crosscheck_offset_bits) + crosscheck_reach - hook;
        __atomic_store_n(&module->file, (struct crosscheck_file *)file, __ATOMIC_RELEASE);
    }
    *crosscheck_errno() = error;
}

CROSSCHECK_OWN void __sanitizer_cov_trace_pc(void) {
    static struct crosscheck_module module;
    static __thread unsigned previous;
    const unsigned long address = (unsigned long)__builtin_return_address(0);
    struct crosscheck_file *file = __atomic_load_n(&module.file, __ATOMIC_ACQUIRE);
    __UINT64_TYPE__ step, found;
    unsigned cell, probes;

    if (!file) {
        if (module.is_started || __atomic_exchange_n(&module.is_started, 1, __ATOMIC_RELAXED)) return;
        crosscheck_start(&module);
        if (!(file = module.file)) return;
    }
    /* GCC may jump here from a function's tail. The address is then its caller's, wherever that is. */
    if (address < module.low || module.high <= address) return;
    step = (__UINT64_TYPE__)previous << 32 | (address + module.shift);
    previous = (unsigned)step;

    cell = (unsigned)(step * 0x9E3779B97F4A7C15u >> (64 - crosscheck_cell_bits)); /* Fibonacci hashing */
    for (probes = 0; probes < crosscheck_probes; probes++) {
        found = __atomic_load_n(&file->steps[cell], __ATOMIC_RELAXED);
        if (!found) found = __sync_val_compare_and_swap(&file->steps[cell], 0, step);
        if (!found || found == step) {
            file->counts[cell] += file->counts[cell] != 255;
            return;
        }
        cell = (cell + 1) % crosscheck_cells;
    }
    file->is_full = 1;
}

/* For coverage alone, Clang links UBSan's library, whose signal handlers crash a static program at
 * its start. Its options turn them off. The library has a weak definition of that function, so ours
 * has to be strong, and only the assembler can allow a strong one in several files.
 */
#if defined(__clang__) && defined(__ELF__) && (defined(__x86_64__) || defined(__aarch64__))
#if !__has_feature(address_sanitizer) && !__has_feature(thread_sanitizer) && \
    !__has_feature(memory_sanitizer) && !__has_feature(undefined_behavior_sanitizer)
#ifdef __x86_64__
#define CROSSCHECK_JUMP "jmp"
#else
#define CROSSCHECK_JUMP "b"
#endif
CROSSCHECK_OWN const char *crosscheck_no_handlers(void) {
    return "handle_segv=0:handle_sigbus=0:handle_sigfpe=0:use_sigaltstack=0";
}
__asm__(".ifndef __ubsan_default_options\n"
        ".pushsection .text.crosscheck,\"axG\",%progbits,__ubsan_default_options,comdat\n"
        ".balign 4\n"
        ".globl __ubsan_default_options\n"
        "__ubsan_default_options: " CROSSCHECK_JUMP " crosscheck_no_handlers\n"
        ".popsection\n"
        ".endif");
#endif
#endif

#ifdef __cplusplus
}
#endif
#endif
