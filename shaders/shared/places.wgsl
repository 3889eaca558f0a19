// Handing out consecutive places to the 64 invocations of a workgroup, in their order.

var<workgroup> counts: array<u32, 64>;
var<workgroup> first_place: u32;

// The first of `count` places for this `lane`. The counter is at `counter_at` in `tables`.
fn take_places(counter_at: u32, lane: u32, count: u32) -> u32 {
    counts[lane] = count;
    workgroupBarrier();
    var before = 0u;
    for (var earlier = 0u; earlier < lane; earlier++) {
        before += counts[earlier];
    }
    if lane == 63u {
        first_place = atomicAdd(&tables[counter_at], before + count);
    }
    workgroupBarrier();
    return first_place + before;
}
