// Gives each of a fixed set of keys a slot of its own, without a branch or a second probe.
// The keys fall into small buckets, and each bucket has a pilot that sends its keys to free slots.
#pragma once
#include <algorithm>
#include <cstdint>
#include <numeric>
#include <stdexcept>
#include <vector>

#include "hashing.h"

class PerfectHash {
    std::vector<uint16_t> pilots;
    uint64_t slot_count = 0;

    size_t bucket_of(uint64_t key) const { return uint32_t(key) * uint64_t(pilots.size()) >> 32; }

    size_t slot_with(uint64_t key, uint64_t pilot) const {
        return (scatter(key ^ scatter(pilot)) >> 32) * slot_count >> 32;
    }

public:
    size_t size() const { return slot_count; }

    // Any other key gets the slot of one of the set's, or an empty one.
    size_t slot_of(uint64_t key) const { return slot_with(key, pilots[bucket_of(key)]); }

    void build(const uint64_t* keys, size_t count) {
        pilots.assign(count / 3 + 1, 0);
        slot_count = count + count / 6 + 16;
        std::vector<std::vector<uint64_t>> buckets(pilots.size());
        for (size_t i = 0; i < count; i++) buckets[bucket_of(keys[i])].push_back(keys[i]);
        std::vector<size_t> order(buckets.size());
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
            return buckets[a].size() > buckets[b].size();
        });
        std::vector<bool> is_taken(slot_count);
        for (size_t bucket : order) {
            const std::vector<uint64_t>& members = buckets[bucket];
            for (size_t placed = 0; placed < members.size();) {
                size_t slot = slot_with(members[placed], pilots[bucket]);
                if (!is_taken[slot]) {
                    is_taken[slot] = true;
                    placed++;
                    continue;
                }
                while (placed) is_taken[slot_with(members[--placed], pilots[bucket])] = false;
                if (++pilots[bucket] == 0) throw std::invalid_argument("a feature is listed twice");
            }
        }
    }
};
