/* Gives the processes that preload it a wrong clock or a full disk, with no privileges.
 *
 * CHAOS_STATE names a file of two 64-bit integers: the seconds to add to the time of day, and
 * whether the disk is full. The disk is everything below the folder CHAOS_DISK. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/statvfs.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <time.h>
#include <unistd.h>

static const int64_t none[2];
static const volatile int64_t *state = none;
static char disk[4096];

#define REAL(name) static __typeof__(name) *real; if (!real) real = dlsym(RTLD_NEXT, #name)

__attribute__((constructor)) static void attach(void) {
    int file = open(getenv("CHAOS_STATE"), O_RDONLY);
    if (file < 0) abort();
    snprintf(disk, sizeof disk, "%s", getenv("CHAOS_DISK"));
    state = mmap(NULL, sizeof none, PROT_READ, MAP_SHARED, file, 0);
    close(file);
}

static int is_full(const char *path) { return state[1] && !strncmp(path, disk, strlen(disk)); }

static int refuses(int file) {
    if (!state[1]) return 0;
    char link[64], path[4096] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    if (readlink(link, path, sizeof path - 1) < 0 || !is_full(path)) return 0;
    errno = ENOSPC;
    return 1;
}

ssize_t write(int file, const void *data, size_t size) {
    REAL(write);
    return refuses(file) ? -1 : real(file, data, size);
}

ssize_t pwrite(int file, const void *data, size_t size, off_t at) {
    REAL(pwrite);
    return refuses(file) ? -1 : real(file, data, size, at);
}

ssize_t pwritev(int file, const struct iovec *parts, int count, off_t at) {
    REAL(pwritev);
    return refuses(file) ? -1 : real(file, parts, count, at);
}

ssize_t sendfile64(int file, int source, off64_t *at, size_t size) {
    REAL(sendfile64);
    return refuses(file) ? -1 : real(file, source, at, size);
}

int statvfs64(const char *path, struct statvfs64 *found) {
    REAL(statvfs64);
    int status = real(path, found);
    if (!status && is_full(path)) found->f_bfree = found->f_bavail = 0;
    return status;
}

int clock_gettime(clockid_t clock, struct timespec *now) {
    REAL(clock_gettime);
    int status = real(clock, now);
    if (clock == CLOCK_REALTIME) now->tv_sec += state[0];
    return status;
}

int gettimeofday(struct timeval *restrict now, void *restrict zone) {
    struct timespec exact;
    clock_gettime(CLOCK_REALTIME, &exact);
    *now = (struct timeval){exact.tv_sec, exact.tv_nsec / 1000};
    return 0;
}
