// Adding to `pixels` from many invocations at once.

@group(0) @binding(5) var<storage, read_write> pixels: array<atomic<u32>>;

fn add_one(index: u32, amount: u32) {
    if amount != 0u {
        let old = atomicAdd(&pixels[index], amount);
        // Coverage stops at the greatest value. Whoever adds to that wraps around, and restores it.
        if batch_is(SAMPLED) && old + amount < old {
            atomicMax(&pixels[index], 0xffffffffu);
        }
    }
}

fn add_four(index: u32, amounts: vec4<u32>) {
    add_one(4u * index, amounts.x);
    add_one(4u * index + 1u, amounts.y);
    add_one(4u * index + 2u, amounts.z);
    add_one(4u * index + 3u, amounts.w);
}

// To four fours that are `step` apart.
fn add_sixteen(index: u32, step: u32, amounts: Sixteen) {
    add_four(index, amounts.a);
    add_four(index + step, amounts.b);
    add_four(index + 2u * step, amounts.c);
    add_four(index + 3u * step, amounts.d);
}
