// Counting the samples that are within a curve, in a pair of blocks side by side. The two share
// their lines, so each crossing is found once for both.
//
// A block has 64 lines of 64 samples. Each side of the curve crosses a line at a boundary between
// two samples. The samples before the right side, less those before the left, are within the
// curve, so none is tested one by one. A float proposes each boundary. Where that is too close to
// call, the sign of F in integers settles it.

// From one sample to the next, and from a block's first sample to its first pixel's centre.
const SAMPLE_STEP: Units = 16;
const SAMPLE_OFFSET: Units = 120;
const PER_STEP = 0.0625;

// A crossing is a float: ORIGIN, plus 1 at the first sample, 2 at the second, and so on. Up to
// twice ORIGIN its bits are a fixed-point number, with FRACTION_BITS after the point.
const ORIGIN = 256.0;
const ORIGIN_BITS = 0x43800000;
const FRACTION_BITS = 15u;
const FRACTION = (1i << FRACTION_BITS) - 1;

// The samples of a line up to the end of each column of pixels, in the first block and in the second.
const COLUMN_ENDS = vec4(16, 32, 48, 64);
const SECOND_ENDS = COLUMN_ENDS + 64;

// One side of a curve, as seen from a pair's first sample.
struct Side {
    curve: Curve,
    // -1 for the left side, and 1 for the right.
    outwards: i32,
    // That sample, from the curve's centre.
    first: vec2<Units>,
    // The crossing that the centre would be. It includes the greatest error, so a proposal is never
    // left of the truth.
    centre: f32,
    // More than a proposal can be right of the truth by, in samples.
    doubt: f32,
    // For a sector, with its origin counted from the first sample too.
    wedge: Wedge,
}

fn first_sample(curve: Curve, block: vec2<i32>) -> vec2<Units> {
    return 64 * SAMPLE_STEP * block - SAMPLE_OFFSET - curve.centre;
}

fn new_side(curve: Curve, wedge: Wedge, outwards: i32, block: vec2<i32>) -> Side {
    let near = Wedge(wedge.start, wedge.end, wedge.origin - 64 * block, wedge.flags);
    let first = first_sample(curve, block);
    // A crossing is the sum of a chord's middle and half its length. On a needle both can be far
    // less than the reach.
    let middle = abs(curve.shear) * f32(abs(first.y) + 64 * SAMPLE_STEP);
    let most = min(middle + curve.aspect * f32(half_height(curve) + 1), 0.5 * f32(curve.reach.x));
    // Some twelve roundings lose 2^-23 of that each, and a few more as much of ORIGIN.
    let error = 0x1p-19f * most * PER_STEP + 0x1p-12f;
    return Side(curve, outwards, first, (ORIGIN + 1.0 + error) - f32(first.x) * PER_STEP, 2.0 * error, near);
}

// Whether the left side may cross `count` blocks in a row, and whether the right one may. Each keeps
// to its own side of the chords' middles.
fn sides_in(curve: Curve, block: vec2<i32>, count: i32) -> vec2<bool> {
    let first = first_sample(curve, block);
    let last = first + vec2(64 * count - 1, 63) * SAMPLE_STEP;
    let heights = clamp(vec2(first.y, last.y), vec2(-half_height(curve)), vec2(half_height(curve)));
    let middles = curve.shear * vec2<f32>(heights);
    return vec2(
        max(middles.x, middles.y) > f32(first.x - slack(curve)),
        min(middles.x, middles.y) < f32(last.x + slack(curve)),
    );
}

// Where a side crosses four lines, in fixed point and less `back` samples. A crossing beside the
// pair moves to just short of its first sample, or of the one after its last, where it is as far
// from a close call as can be. A line that the curve misses has the first of those.
fn proposals(side: Side, first_line: i32, back: f32) -> vec4<i32> {
    let curve = side.curve;
    let y = side.first.y + SAMPLE_STEP * first_line;
    let steps = f32(SAMPLE_STEP) * vec4(0.0, 1.0, 2.0, 3.0);
    let product = (f32(half_height(curve) + y) + steps) * (f32(half_height(curve) - y) - steps);
    let middle = (curve.shear * PER_STEP) * (f32(y) + steps) + (side.centre - back);
    let aspect = f32(side.outwards) * curve.aspect * PER_STEP;
    let crossings = bitcast<vec4<i32>>(middle + aspect * sqrt(abs(product) + rest_at_top(curve)));
    let least = vec4(ORIGIN_BITS + FRACTION);
    return select(least, clamp(crossings, least, least + (128 << FRACTION_BITS)), product >= vec4(0.0));
}

fn sum_of(four: vec4<i32>) -> i32 {
    return four.x + four.y + four.z + four.w;
}

// Of the samples before four boundaries, those up to each of `ends`.
fn up_to(ends: vec4<i32>, boundaries: vec4<i32>) -> vec4<i32> {
    return vec4(
        sum_of(min(boundaries, ends.xxxx)), sum_of(min(boundaries, ends.yyyy)),
        sum_of(min(boundaries, ends.zzzz)), sum_of(min(boundaries, ends.wwww)),
    );
}

// Counts the samples between a sector's rays from `starts` to `boundaries`, on four `lines`, up to
// each of `COLUMN_ENDS`. They count as negative where the start comes last.
fn between_rays(side: Side, lines: vec4<i32>, starts: vec4<i32>, boundaries: vec4<i32>) -> vec4<i32> {
    let intervals = intervals_on(side.wedge, lines);
    let first = clamp(intervals.first, vec4(0), vec4(64));
    let end = clamp(intervals.end, vec4(0), vec4(64));
    return up_to(COLUMN_ENDS, clamp(boundaries, first, end)) - up_to(COLUMN_ENDS, clamp(starts, first, end));
}

// How many of `samples` are in a sector's wedge, given how many are `between` its rays.
fn in_wedge(side: Side, samples: vec4<i32>, between: vec4<i32>) -> vec4<i32> {
    return select(between, samples - between, (side.wedge.flags & INVERTED) != 0u);
}

// The samples of some lines that are before a side.
struct Tally {
    // How many there are up to each of `COLUMN_ENDS`, and up to each of `SECOND_ENDS`.
    first: vec4<i32>,
    second: vec4<i32>,
    // A bit for each line that is too close to call, and so left out.
    close_calls: u32,
}

// Adds the lines from `first_line` of a row of pixels. A wedge applies to the first block only, since
// a block that it cuts is sampled alone.
fn with_four_lines(tally: Tally, side: Side, is_alone: bool, row: i32, first_line: u32) -> Tally {
    let crossings = proposals(side, 16 * row + i32(first_line), 0.0);
    let is_close = (crossings & vec4(FRACTION)) <= vec4(i32(side.doubt * f32(FRACTION + 1)));
    // Boundaries keep the bits of ORIGIN until they have been summed.
    let zero = ORIGIN_BITS >> FRACTION_BITS;
    let boundaries = select(crossings >> vec4(FRACTION_BITS), vec4(zero), is_close);
    var first = up_to(zero + COLUMN_ENDS, boundaries) - 4 * zero;
    let second = up_to(zero + SECOND_ENDS, boundaries) - 4 * zero;
    if is_in_wedge(side.wedge.flags) {
        let lines = 16 * row + i32(first_line) + vec4(0, 1, 2, 3);
        let is_met = abs(side.first.y + SAMPLE_STEP * lines) <= vec4(half_height(side.curve));
        let starts = select(vec4(0), vec4(64), is_met & vec4(is_alone));
        first = in_wedge(side, first, between_rays(side, lines, starts, boundaries - zero));
    }
    let close_calls = sum_of(select(vec4(0), vec4(1, 2, 4, 8) << vec4(first_line), is_close));
    return Tally(tally.first + first, tally.second + second, tally.close_calls | u32(close_calls));
}

// Whether a point, from the centre, is before a side: left of the curve, or for the right side also
// within it. The point is near the curve, so F is small even where its terms wrap around.
fn is_before(side: Side, point: vec2<Units>) -> bool {
    let at = terms_at(side.curve, point);
    return select(is_negative(at.per_x), side.outwards > 0, is_negative(at.value) | is_zero(at.value));
}

// How many samples of a line are before a side, by bisecting those in doubt.
fn settled(side: Side, line: i32) -> i32 {
    var least = (proposals(side, line, side.doubt).x - ORIGIN_BITS) >> FRACTION_BITS;
    var most = (proposals(side, line, 0.0).x - ORIGIN_BITS) >> FRACTION_BITS;
    loop {
        let sample = (least + most) >> 1u;
        if is_before(side, side.first + SAMPLE_STEP * vec2(sample, line)) {
            least = min(sample + 1, most);
        } else {
            most = sample;
        }
        if least >= most {
            break;
        }
    }
    return least;
}

// A count from 0 to 256 for each pixel of a block, in 16 bits. Each component has a row.
struct Counts {
    // Columns 0 and 2, and columns 1 and 3.
    even: vec4<u32>,
    odd: vec4<u32>,
}

// Adds to a `row` the samples `before` each of `COLUMN_ENDS`.
fn with_row(counts: Counts, row: i32, before: vec4<i32>) -> Counts {
    let own = bitcast<vec4<u32>>(before - vec4(0, before.xyz));
    let is_row = vec4(row) == vec4(0, 1, 2, 3);
    return Counts(
        select(counts.even, counts.even + own.x + (own.z << 16u), is_row),
        select(counts.odd, counts.odd + own.y + (own.w << 16u), is_row),
    );
}

struct PairCounts {
    first: Counts,
    second: Counts,
}

fn with_tally(pair: PairCounts, row: i32, tally: Tally) -> PairCounts {
    return PairCounts(with_row(pair.first, row, tally.first), with_row(pair.second, row, tally.second - tally.first.w));
}

// How many lines of a row of pixels the curve meets.
fn lines_met(side: Side, row: i32) -> i32 {
    let top = half_height(side.curve);
    let span = ((vec2(-top - 1, top) - side.first.y) >> vec2(4u)) + 1 - 16 * row;
    let within = clamp(span, vec2(0), vec2(16));
    return within.y - within.x;
}

// The samples before a side. A left side that `is_alone` in its blocks also stands for the right
// one, which comes after all of them, so its counts are less those of whole lines.
fn counts_before(side: Side, is_alone: bool) -> PairCounts {
    var counts = PairCounts();
    var close_calls = vec2(0u);
    var row = 0;
    loop {
        let whole_lines = select(0, lines_met(side, row), is_alone);
        var tally = Tally(-whole_lines * COLUMN_ENDS, -whole_lines * SECOND_ENDS, 0u);
        if is_in_wedge(side.wedge.flags) {
            tally.first = in_wedge(side, tally.first, vec4(0));
        }
        tally = with_four_lines(with_four_lines(tally, side, is_alone, row, 0u), side, is_alone, row, 4u);
        tally = with_four_lines(with_four_lines(tally, side, is_alone, row, 8u), side, is_alone, row, 12u);
        counts = with_tally(counts, row, tally);
        close_calls |= tally.close_calls * only_bit(16u * u32(row));
        row++;
        if row == 4 {
            break;
        }
    }
    if any(close_calls != vec2(0u)) {
        loop {
            let line = i32(lowest_of(close_calls));
            let boundary = settled(side, line);
            var tally = Tally(min(vec4(boundary), COLUMN_ENDS), min(vec4(boundary), SECOND_ENDS), 0u);
            if is_in_wedge(side.wedge.flags) {
                tally.first = in_wedge(side, tally.first, between_rays(side, vec4(line), vec4(0), vec4(boundary, 0, 0, 0)));
            }
            counts = with_tally(counts, line >> 4u, tally);
            close_calls = without_lowest(close_calls);
            if all(close_calls == vec2(0u)) {
                break;
            }
        }
    }
    return counts;
}
