// Makes the masks that `bin_blocks` has ordered. An invocation has one order at a time, which is for
// a block or for two side by side.
//
// A wedge doubles the work on a block, but few blocks are cut by its rays. So all are first sampled
// as if their ellipses were whole. With HAS_PARTS, a second dispatch then takes only the cut ones.

// Coverage needs no order, so its counts go straight to the pixels.
override IS_SUM: bool;

@group(0) @binding(8) var<storage, read_write> masks: array<vec4<u32>>;

fn to_mask(counts: Counts, alpha: u32) -> vec4<u32> {
    let even = (counts.even * alpha + 0x00800080u) >> vec4(8u);
    let odd = counts.odd * alpha + 0x00800080u;
    return (even & vec4(0x00ff00ffu)) | (odd & vec4(0xff00ff00u));
}

fn to_four(even: u32, odd: u32) -> vec4<u32> {
    return vec4(halves(even), halves(odd)).xzyw;
}

fn to_sixteen(counts: Counts) -> Sixteen {
    return Sixteen(
        to_four(counts.even.x, counts.odd.x), to_four(counts.even.y, counts.odd.y),
        to_four(counts.even.z, counts.odd.z), to_four(counts.even.w, counts.odd.w),
    );
}

fn combined(counts: Counts, more: Counts, is_added: bool) -> Counts {
    return Counts(
        counts.even + select(vec4(0u) - more.even, more.even, is_added),
        counts.odd + select(vec4(0u) - more.odd, more.odd, is_added),
    );
}

// Hands over the counts of the block that is `offset` to the right of an order's first.
fn deliver(order: vec4<u32>, offset: u32, counts: Counts, alpha: u32) {
    if IS_SUM {
        add_sixteen(four_index(BLOCK * halves(order.y)) + offset, batch.stride / 4u, to_sixteen(counts));
    } else {
        masks[order.z + offset] = to_mask(counts, alpha);
    }
}

// The samples in an ellipse's paint are those within its curve 0, less those within its curve 1.
fn carry_out(slot: u32) {
    let order = masks[slot];
    let cell = records[order.x];
    let block = signed_halves(order.y);
    let is_pair = !HAS_PARTS && (order.w & PAIR) != 0u;
    let is_enclosed = (order.w & ENCLOSED) != 0u;
    let wedge = wedge_of(order.x, cell);
    var counts = PairCounts();
    var number = 0u;
    var is_left_done = false;
    loop {
        let curve = curve_of(order.x, cell, number);
        // Neither side crosses an enclosed block, so the left one can stand for both.
        let sides = select(sides_in(curve, block, 1 + i32(is_pair)), vec2(true, false), is_enclosed && number == 0u);
        let outwards = select(1, -1, sides.x & !is_left_done);
        let before = counts_before(new_side(curve, wedge, outwards, block), !sides.y);
        let is_added = (outwards > 0) == (number == 0u);
        counts.first = combined(counts.first, before.first, is_added);
        counts.second = combined(counts.second, before.second, is_added);
        is_left_done = outwards < 0 && sides.y;
        number += u32(!is_left_done);
        if number == curve_count_of(cell) {
            break;
        }
    }
    deliver(order, 0u, counts.first, cell.w >> 24u);
    if is_pair {
        deliver(order, 1u, counts.second, cell.w >> 24u);
    }
}

// Where this dispatch finds an order in `masks`.
fn order_slot(number: u32) -> u32 {
    if HAS_PARTS {
        return cut_slot(number);
    }
    return atomicLoad(&tables[batch.orders + number]);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let count = atomicLoad(&tables[select(ORDERS_TAKEN, CUTS_TAKEN, HAS_PARTS)]);
    if id.x >= count {
        return;
    }
    var number = id.x;
    loop {
        carry_out(order_slot(number));
        number += LANES;
        if number >= count {
            break;
        }
    }
}
