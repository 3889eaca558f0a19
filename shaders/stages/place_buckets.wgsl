// Turns each bucket's count of legs into the place where they start. A workgroup has a band,
// and each invocation some of its buckets.

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    let at = bucket_at(group.x, lane / 8u, lane % 8u * 2u);
    let shorter = atomicLoad(&tables[at]);
    let longer = atomicLoad(&tables[at + 1u]);
    let start = take_places(LEGS_TAKEN, lane, shorter + longer);
    atomicStore(&tables[at], start);
    atomicStore(&tables[at + 1u], start + shorter);
}
