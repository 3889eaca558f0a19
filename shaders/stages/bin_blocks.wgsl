// Finds the blocks that each layer lights, and orders a mask for those that an edge passes
// through. An invocation has one layer at a time.

@group(0) @binding(7) var<storage, read_write> layers: array<vec4<u32>>;
@group(0) @binding(8) var<storage, read_write> masks: array<vec4<u32>>;

// A block's side, and the distances from its first pixel's centre to its first and its last sample.
const BLOCK_SIDE: Units = 1024;
const SAMPLES: vec2<Units> = vec2(-120, 888);

// Sets of blocks. Each errs on the safe side.
struct Blocks {
    // No other has a sample in the paint.
    lit: vec2<u32>,
    // All their samples are in the paint.
    solid: vec2<u32>,
}

// The bits for the blocks of one row that are from `first` to `last`, within the crop.
fn row_bits(first: i32, last: i32, row: u32, tile: vec2<u32>) -> vec2<u32> {
    let columns = i32((batch.size.x + BLOCK - 1u) / BLOCK);
    let span = vec2<u32>(clamp(vec2(first, last + 1), vec2(0), vec2(columns)));
    return (bits_within(span, 8u * tile.x) & 255u) * only_bit(row % 8u * 8u);
}

// What is within one curve, in one row of blocks.
fn blocks_within(curve: Curve, row: u32, tile: vec2<u32>) -> Blocks {
    let heights = BLOCK_SIDE * i32(row) + SAMPLES;
    let extent = extent_of(curve, heights);
    let top = half_height(curve);
    let is_met = heights.x <= curve.centre.y + top && heights.y >= curve.centre.y - top;
    let lit = (extent.reach - SAMPLES.yx + vec2(BLOCK_SIDE - 1, 0)) >> vec2(10u);
    let solid = (extent.core - SAMPLES + vec2(BLOCK_SIDE - 1, 0)) >> vec2(10u);
    return Blocks(row_bits(lit.x, select(-1, lit.y, is_met), row, tile), row_bits(solid.x, solid.y, row, tile));
}

// What is in a wedge, in one row of blocks. Its rays are straight, so the first and the last line
// tell, with the two at the centre if that is in the row.
fn blocks_in_wedge(wedge: Wedge, row: u32, tile: vec2<u32>) -> Blocks {
    let first = 64 * i32(row);
    let lines = clamp(vec4(first, wedge.origin.y - 1, wedge.origin.y, first + 63), vec4(first), vec4(first + 63));
    let intervals = intervals_on(wedge, lines);
    let starts = select(intervals.first, vec4(0x40000000), intervals.end == vec4(wedge.origin.x - BEYOND));
    let some = vec2(least_of(starts), -least_of(-intervals.end));
    let every = vec2(-least_of(-intervals.first), least_of(intervals.end));
    let touched = row_bits(some.x >> 6u, (some.y - 1) >> 6u, row, tile);
    let filled = row_bits((every.x + 63) >> 6u, (every.y >> 6u) - 1, row, tile);
    let is_inverted = (wedge.flags & INVERTED) != 0u;
    return Blocks(select(touched, ~filled, is_inverted), select(filled, ~touched, is_inverted));
}

fn least_of(four: vec4<i32>) -> i32 {
    return min(min(four.x, four.y), min(four.z, four.w));
}

struct LayerBlocks {
    paint: Blocks,
    // The lit blocks that a ray of the wedge may pass through.
    cut: vec2<u32>,
    // The blocks that lie wholly within the outer curve.
    enclosed: vec2<u32>,
}

fn blocks_of(record: u32, cell: vec4<u32>, tile: vec2<u32>) -> LayerBlocks {
    let has_inner = (cell.y & HAS_INNER) != 0u;
    let outer = curve_of(record, cell, 0u);
    var inner = Curve();
    if has_inner {
        inner = curve_of(record, cell, 1u);
    }
    let wedge = wedge_of(record, cell);
    let rows = (rows_in_band(cell, tile.y) + vec2(0u, BLOCK - 1u)) / BLOCK;
    var blocks = Blocks();
    var cut = vec2(0u);
    var enclosed = vec2(0u);
    var row = rows.x;
    loop {
        var whole = blocks_within(outer, row, tile);
        if is_in_wedge(cell.y) {
            let part = blocks_in_wedge(wedge, row, tile);
            cut |= whole.lit & ~part.solid;
            enclosed |= whole.solid;
            whole = Blocks(whole.lit & part.lit, whole.solid & part.solid);
        }
        var hole = Blocks();
        if has_inner {
            hole = blocks_within(inner, row, tile);
        }
        blocks.lit |= whole.lit & ~hole.solid;
        blocks.solid |= whole.solid & ~hole.lit;
        row++;
        if row == rows.y {
            break;
        }
    }
    return LayerBlocks(blocks, cut & blocks.lit, enclosed);
}

// The order to sample the blocks in `own`: `block`, and perhaps the one to its right. Blocks are numbered
// row by row among the 8x8 whose first is at `corner`.
fn new_order(record: u32, corner: vec2<i32>, block: u32, own: vec2<u32>, destination: u32, enclosed: vec2<u32>) -> vec4<u32> {
    let position = bitcast<vec2<u32>>(corner) + vec2(block % 8u, block / 8u);
    let flags = select(0u, PAIR, count_of(own) == 2u) | select(0u, ENCLOSED, all((own & enclosed) == own));
    return vec4(record, to_halves(position), destination, flags);
}

// The members of `blocks` whose left neighbour is in `others`.
fn right_of(others: vec2<u32>, blocks: vec2<u32>) -> vec2<u32> {
    return (others << vec2(1u)) & vec2(0xfefefefeu) & blocks;
}

// Every second block of each run in a row, from its first.
fn firsts_of_pairs(blocks: vec2<u32>) -> vec2<u32> {
    var firsts = blocks & ~right_of(blocks, blocks);
    for (var pair = 1; pair < 4; pair++) {
        firsts |= right_of(right_of(firsts, blocks), blocks);
    }
    return firsts;
}

// Asks for the masks of `blocks`, of which block 0 is at `corner`. Returns the slot of the first.
// A stamp's masks go to its own 64 slots instead.
fn order_masks(record: u32, corner: vec2<i32>, blocks: vec2<u32>, enclosed: vec2<u32>, is_stamp: bool, stamp: u32) -> u32 {
    let firsts = firsts_of_pairs(blocks);
    var first = 0u;
    var number = 0u;
    if any(blocks != vec2(0u)) {
        first = batch.stamp_slots + atomicAdd(&tables[MASKS_TAKEN], count_of(blocks));
        number = atomicAdd(&tables[ORDERS_TAKEN], count_of(firsts));
    }
    var slot = first;
    for (var rest = firsts; any(rest != vec2(0u)); rest = without_lowest(rest)) {
        let block = lowest_of(rest);
        let own = only_bit(block) | right_of(only_bit(block), blocks);
        masks[slot] = new_order(record, corner, block, own, select(slot, 64u * stamp + block, is_stamp), enclosed);
        atomicStore(&tables[batch.orders + number], slot);
        slot += count_of(own);
        number++;
    }
    return first;
}

// Asks again, and with the wedge, for the cut ones of the `edges` whose masks start at slot `first`.
fn order_cuts(record: u32, corner: vec2<i32>, found: LayerBlocks, edges: vec2<u32>, first: u32) {
    var number = atomicAdd(&tables[CUTS_TAKEN], count_of(found.cut));
    for (var rest = found.cut; any(rest != vec2(0u)); rest = without_lowest(rest)) {
        let block = lowest_of(rest);
        let destination = first + count_of(edges & bits_before(block));
        masks[cut_slot(number)] = new_order(record, corner, block, only_bit(block), destination, found.enclosed);
        number++;
    }
}

// Orders the stamp of an outline, if no other has. Returns the slot that block 0 of `tile` would
// have in it, which may wrap around.
fn use_stamp(record: u32, outline: Outline, tile: vec2<u32>) -> u32 {
    let first_pixel = outline.centre - outline.radii;
    let phase = first_pixel & vec2(3);
    let corner = first_pixel >> vec2(2u);
    let stamp = u32(((outline.radii.y * STAMP_RADII + outline.radii.x) * 4 + phase.y) * 4 + phase.x);
    // A plain look spares most of the writes.
    if atomicLoad(&tables[batch.stamps + stamp]) == 0u && atomicExchange(&tables[batch.stamps + stamp], 1u) == 0u {
        let size = vec2<u32>(phase + 2 * outline.radii) / BLOCK + 1u;
        let blocks = bits_before(8u * size.y) & vec2(0x01010101u * ((1u << size.x) - 1u));
        order_masks(record, corner, blocks, vec2(0u), true, stamp);
    }
    let offset = 8 * vec2<i32>(tile) - corner;
    return 64u * stamp + bitcast<u32>(8 * offset.y + offset.x);
}

fn bin_layer(layer: u32) {
    let record = layers[layer].x;
    let tile = halves(layers[layer].y);
    let cell = records[record];
    let found = blocks_of(record, cell, tile);
    let blocks = found.paint;
    if (cell.y & STAMPED) != 0u {
        layers[layer] = vec4(cell.w, use_stamp(record, to_outline(cell), tile), vec2(0xffffffffu));
    } else {
        let corner = 8 * vec2<i32>(tile);
        // A cut block's mask can be replaced, but not its part of a sum.
        let edges = blocks.lit & ~blocks.solid & ~select(found.cut, vec2(0u), batch_is(IN_COLOR));
        let first = order_masks(record, corner, edges, found.enclosed, false, 0u);
        layers[layer] = vec4(cell.w, first, edges);
        if HAS_PARTS && any(found.cut != vec2(0u)) {
            order_cuts(record, corner, found, edges, first);
        }
    }
    if batch_is(PROFILED) {
        atomicAdd(&tables[BLOCKS_LIT], count_of(blocks.lit));
    }
    // The bitmaps of blocks, as they are before `transpose_bits`. For coverage `sample_blocks` adds
    // the edges itself, so only solid blocks get a bit.
    let bits = select(blocks.solid, blocks.lit, batch_is(IN_COLOR));
    atomicStore(&tables[word_at(block_bitmap(layer % 32u), layer)], bits.x);
    atomicStore(&tables[word_at(block_bitmap(layer % 32u + 32u), layer)], bits.y);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let count = atomicLoad(&tables[LAYERS_TAKEN]);
    if id.x >= count {
        return;
    }
    var layer = id.x;
    loop {
        bin_layer(layer);
        layer += LANES;
        if layer >= count {
            break;
        }
    }
}
