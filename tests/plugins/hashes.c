/* One hash behind every signature, and hashes that fail in every way. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

uint64_t fnv64_seed(const void *key, size_t len, uint64_t seed) {
    uint64_t h = 0xcbf29ce484222325 + seed;
    for (size_t i = 0; i < len; i++) h = (h ^ ((const uint8_t *)key)[i]) * 0x100000001b3;
    return h;
}
uint32_t fnv32_seed(const void *key, size_t len, uint32_t seed) {
    uint32_t h = 0x811c9dc5 + seed;
    for (size_t i = 0; i < len; i++) h = (h ^ ((const uint8_t *)key)[i]) * 0x1000193;
    return h;
}
uint64_t fnv64(const void *key, size_t len) { return fnv64_seed(key, len, 0); }
uint32_t fnv32(const void *key, size_t len) { return fnv32_seed(key, len, 0); }
uint32_t fnv32_seed_first(uint32_t seed, const void *key, size_t len) {
    return fnv32_seed(key, len, seed);
}
void fnv64_out(const void *key, int len, uint32_t seed, void *out) {
    uint64_t digest[2] = {fnv64_seed(key, len, seed), 1};
    memcpy(out, digest, sizeof digest);
}
void fnv32_out(const void *key, int len, uint32_t seed, void *out) {
    *(uint32_t *)out = fnv32_seed(key, len, seed);
}
void fnv64_out3(const void *key, size_t len, uint64_t seed, void *out) {
    *(uint64_t *)out = fnv64_seed(key, len, seed);
}
void fnv32_out3(const void *key, size_t len, uint64_t seed, void *out) {
    *(uint32_t *)out = fnv32_seed(key, len, seed);
}
uint64_t triple64(uint64_t key) { return 3 * key; }
uint32_t triple32(uint32_t key) { return 3 * key; }

uint64_t chatty(const void *key, size_t len) {
    if (len == 8 && *(const uint64_t *)key == 0) puts("hashing");
    return fnv64(key, len);
}

/* These pass the first checks, and fail on all worker threads at once. */
static int late(uint64_t key) { return key >= 65536 && key < 1000000; }
static uint64_t recurse(volatile uint64_t depth) { return depth ? recurse(depth + 1) + depth : 0; }

uint64_t segfault(uint64_t key) { return late(key) ? *(volatile uint64_t *)8 : key; }
uint64_t overflows(uint64_t key) { return late(key) ? recurse(1) : key; }
uint64_t aborts(uint64_t key) { if (late(key)) abort(); return key; }
uint64_t exits(uint64_t key) { if (late(key)) exit(0); return key; }
uint64_t spins(uint64_t key) { while (late(key)) {} return key; }
uint64_t sleeps(uint64_t key) { while (late(key)) pause(); return key; }

uint64_t counts(uint64_t key) { static uint64_t calls; return key + calls++; }
uint64_t salted(uint64_t key) { return key + getpid(); }

__attribute__((constructor)) static void on_load(void) {
    if (getenv("ABORT_ON_LOAD")) abort();
}
