// Plotting a pixel by claiming it. It goes to the latest record that does, whichever gets there first.

@group(0) @binding(6) var<storage, read_write> winners: array<atomic<u32>>;

fn plot(pixel: vec2<u32>, record: u32, ink: u32) {
    atomicMax(&winners[winner_index(pixel)], record + 1u);
}
