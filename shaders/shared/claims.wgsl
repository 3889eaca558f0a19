// Reading the pixels that hairlines have claimed.

@group(0) @binding(5) var<storage, read_write> pixels: array<vec4<u32>>;
@group(0) @binding(6) var<storage, read> winners: array<vec4<u32>>;

// Four pixels from `first`, each with the ink of the record that won it, if any did.
fn resolved(first: vec2<u32>) -> vec4<u32> {
    var four = vec4(batch.blank);
    if !batch_is(BLANK) {
        four = pixels[four_index(first)];
    }
    let won = winners[winner_index(first) / 4u];
    let at = max(won, vec4(1u)) - 1u;
    let inks = vec4(records[at.x].w, records[at.y].w, records[at.z].w, records[at.w].w);
    return select(inks, four, won == vec4(0u));
}
