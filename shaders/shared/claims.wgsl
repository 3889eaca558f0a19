// Reading the pixels that hairlines have claimed.

@group(0) @binding(1) var<storage, read> records: array<u32>;
@group(0) @binding(5) var<storage, read_write> pixels: array<vec4<u32>>;
@group(0) @binding(6) var<storage, read> winners: array<vec4<u32>>;

// Four pixels from `first`, each with the ink of the record that won it, if any did.
fn resolved(first: vec2<u32>) -> vec4<u32> {
    var four = vec4(batch.blank);
    if batch.is_blank == 0u {
        four = pixels[four_index(first)];
    }
    let orders = winners[winner_index(first) / 4u];
    let at = max(orders, vec4(1u)) * batch.record_words - 1u;
    let inks = vec4(records[at.x], records[at.y], records[at.z], records[at.w]);
    return select(inks, four, orders == vec4(0u));
}
