// The two buffers of a smooth frame.
//
// A layer is the part of one ellipse that lies in one tile. A tile's layers are together, in input
// order. A tile is 8 by 8 blocks, numbered row by row, and a block is 4 by 4 pixels. Where an edge
// passes through a block, the layer has a mask for it: a byte of alpha for each pixel.
//
// Each slot of either buffer is four words, and the second stage to write it replaces the first:
//
//                                 x          y            z             w
//     layers   order_layers       record     tile
//              bin_blocks         ink        first mask   a bit for each block that has a mask
//     masks    bin_blocks         record     block        its slot      the flags of an order
//              sample_blocks      row 0      row 1        row 2         row 3
//
// A tile or a block is given as its column and its row in the crop, in 16 bits each.
// Two blocks side by side share the order in the first one's slot. `tables` lists the slots with orders.
// `masks` starts with the stamps: 64 slots, like a tile's blocks, for each small classic outline
// at each of its 16 positions in a block. All outlines of that kind share those masks.
// It ends with the orders for blocks that a ray cuts.

// The side of a block, in pixels.
const BLOCK = 4u;

// An order is also for the next block to the right.
const PAIR = 1u;
// The outer curve encloses an order's blocks.
const ENCLOSED = 2u;

// Stamped outlines have smaller radii than this.
const STAMP_RADII: Pixels = 15;

// How many layers and masks there are is only known on the GPU. So the stages that go through
// them have at most this many invocations, each of which takes one in every so many.
const LANES = 0x10000u;

fn cut_slot(number: u32) -> u32 {
    return batch.mask_slots - 1u - number;
}

fn to_halves(pair: vec2<u32>) -> u32 {
    return (pair.x & 0xffffu) | (pair.y << 16u);
}

// The first pixel of an invocation's block, where a workgroup has a tile.
fn block_corner(tile: vec2<u32>, block: u32) -> vec2<u32> {
    return TILE * tile + BLOCK * vec2(block % 8u, block / 8u);
}
