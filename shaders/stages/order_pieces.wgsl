// Cuts ellipses into pieces: one for each bit of a band's bitmap, so in input order.
//
// A workgroup has a band, and each invocation a share of its words.

@group(0) @binding(2) var<storage, read_write> tables: array<atomic<u32>>;
@group(0) @binding(3) var<storage, read_write> pieces: array<Piece>;

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    let band = group.x;
    let share = (batch.band_words + 63u) / 64u;
    let records = 32u * min(vec2(lane, lane + 1u) * share, vec2(batch.band_words));

    var count = 0u;
    for (var first = records.x; first < records.y; first += 32u) {
        count += countOneBits(atomicLoad(&tables[band_bits_at(band, first)]));
    }
    var place = take_places(PIECES_TAKEN, lane, count);
    if lane == 0u {
        atomicStore(&tables[band_start_at(band)], place);
    }
    if lane == 63u {
        atomicStore(&tables[band_end_at(band)], place + count);
    }
    for (var first = records.x; first < records.y; first += 32u) {
        for (var bits = atomicLoad(&tables[band_bits_at(band, first)]); bits != 0u; bits &= bits - 1u) {
            pieces[place].source = new_source(first + firstTrailingBit(bits), band);
            place++;
        }
    }
}
