// Plots the pixels of opaque hairlines and small opaque fills, which light too little of a tile to
// be worth combining. Claims need no order, so a pile of them makes no chain. An invocation has one
// row of a piece. One of `plot_*.wgsl` says whether it claims a pixel or stores it.

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    // One axis of a dispatch is too short for so many.
    let number = (id.y * batch.claim_width + id.x) / TILE;
    let row = id.x % TILE;
    let piece = load_piece(min(number, batch.pieces - 1u));
    if number >= batch.pieces || !claims(piece) || row >= row_count(piece) {
        return;
    }
    let sides = load_sides(piece, row, 0u);
    let ends = sides & vec2(0xffffu);
    let hole_start = max(sides.x >> 16u, ends.x);
    let hole_end = max(min(sides.y >> 16u, ends.y), hole_start);
    var starts = vec4(ends.x, hole_end, 0u, 0u);
    var lengths = vec4(max(vec2(min(hole_start, ends.y), ends.y), starts.xy) - starts.xy, 0u, 0u);
    if (piece.shape & HAS_ARC) != 0u {
        let runs = load_arc(piece, row);
        starts = runs & vec4(0xffffu);
        lengths = max(runs >> vec4(16u), starts) - starts;
    }
    // One loop goes through all runs, so that neighbouring invocations finish together.
    let before = vec4(0u, lengths.x, lengths.x + lengths.y, lengths.x + lengths.y + lengths.z);
    let offsets = starts - before;
    let y = band_of(piece.source) * TILE + first_row(piece) + row;
    for (var step = 0u; step < before.w + lengths.w; step++) {
        let early = select(offsets.x, offsets.y, step >= before.y);
        let offset = select(select(early, offsets.z, step >= before.z), offsets.w, step >= before.w);
        plot(vec2(step + offset, y), record_of(piece.source), piece.ink);
    }
}
