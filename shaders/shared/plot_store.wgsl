// Plotting a pixel by storing it in the texture. If the batch has several inks, an earlier walk has
// claimed the pixels, and only the winner stores.
//
// Several invocations may store one texel, in no order. All of them store the same value.

@group(0) @binding(6) var<storage, read_write> winners: array<atomic<u32>>;

fn plot(pixel: vec2<u32>, record: u32, ink: u32) {
    if batch_is(CLAIMED) {
        let index = winner_index(pixel);
        if atomicLoad(&winners[index]) != record + 1u {
            return;
        }
        // Every batch leaves `winners` as zeros.
        atomicStore(&winners[index], 0u);
    }
    textureStore(output, batch.corner + pixel, to_texel(ink));
}
