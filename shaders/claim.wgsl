// How opaque hairlines keep their order: each pixel goes to the latest ellipse that
// claims it, whichever invocation gets there first. The host prepends `IS_CROWD`:
// whether the batch is so many layers deep that most claims will fail.

@group(0) @binding(2) var<storage, read_write> winners: array<atomic<u32>>;

// `order` is the ellipse's position in the batch, from 1.
fn claim(pixel: vec2<i32>, order: u32) {
    // A negative coordinate becomes a huge one.
    let at = bitcast<vec2<u32>>(pixel);
    if at.x < region.width && at.y < region.height {
        let index = winner_index(at);
        // Walks come latest first, so in a crowd a plain look spares most of the writes.
        if !IS_CROWD || atomicLoad(&winners[index]) < order {
            atomicMax(&winners[index], order);
        }
    }
}
