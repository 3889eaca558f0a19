// Reading the pixels that have been claimed.

@group(0) @binding(5) var<storage, read_write> pixels: array<vec4<u32>>;
@group(0) @binding(6) var<storage, read_write> winners: array<vec4<u32>>;

// Four pixels from `first`, each with the ink of the record that won it, if any did.
fn resolved(first: vec2<u32>) -> vec4<u32> {
    var four = vec4(batch.blank);
    if !batch_is(BLANK) {
        four = pixels[four_index(first)];
    }
    let won = winners[winner_index(first) / 4u];
    if any(won != vec4(0u)) {
        let at = max(won, vec4(1u)) - 1u;
        let inks = vec4(records[at.x].w, records[at.y].w, records[at.z].w, records[at.w].w);
        four = select(inks, four, won == vec4(0u));
        // Every batch leaves `winners` as zeros. Clearing only the claims spares a pass over all of it.
        if batch_is(ONLY_CLAIMS) {
            winners[winner_index(first) / 4u] = vec4(0u);
        }
        if batch_is(PROFILED) {
            atomicAdd(&tables[FOURS_WON], 1u);
        }
    }
    return four;
}
