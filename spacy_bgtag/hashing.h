// A growing hash table from 64-bit keys to numbers that are not negative.
#pragma once
#include <cstddef>
#include <cstdint>
#include <vector>

// Fibonacci hashing: every bit of the key reaches the high bits of the result.
static inline uint64_t scatter(uint64_t key) { return key * 0x9E3779B97F4A7C15ULL; }

// Most of the tagging time is spent waiting for memory, so loops ask early for what they will read.
#if defined(__GNUC__)
#define prefetch(address) __builtin_prefetch(address)
#else
#define prefetch(address) ((void)0)
#endif

enum { ABSENT = -1 };

class Index {
    struct Slot {
        uint64_t key;
        int32_t value;
    };
    std::vector<Slot> slots = std::vector<Slot>(8, Slot{0, ABSENT});
    int shift = 61;
    size_t count = 0;

    size_t place_of(uint64_t key) const {
        size_t place = scatter(key) >> shift;
        while (slots[place].value != ABSENT && slots[place].key != key)
            place = (place + 1) & (slots.size() - 1);
        return place;
    }

public:
    size_t size() const { return count; }

    int32_t get(uint64_t key) const { return slots[place_of(key)].value; }

    void expect(uint64_t key) const { prefetch(&slots[scatter(key) >> shift]); }

    void clear() {
        slots.assign(slots.size(), Slot{0, ABSENT});
        count = 0;
    }

    int32_t setdefault(uint64_t key, int32_t value) {
        int32_t known = get(key);
        if (known != ABSENT) return known;
        put(key, value);
        return value;
    }

    void put(uint64_t key, int32_t value) {
        if (2 * count >= slots.size()) {
            std::vector<Slot> old(2 * slots.size(), Slot{0, ABSENT});
            old.swap(slots);
            shift--;
            for (const Slot& slot : old)
                if (slot.value != ABSENT) slots[place_of(slot.key)] = slot;
        }
        Slot& slot = slots[place_of(key)];
        count += slot.value == ABSENT;
        slot = Slot{key, value};
    }
};
