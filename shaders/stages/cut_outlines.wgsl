// Cuts both regions of each classic outline into arcs of about equal length, and sorts them.
//
// It runs twice: to count each bucket's arcs and, after `place_buckets`, to write them.

override IS_COUNTING: bool;

// The record of a classic outline: an opaque hairline with a whole centre and whole radii.
struct Outline {
    // Pairs of 16 bits, in pixels. Radii are at most 511, which keeps the decision
    // variable within 32 bits.
    centre: u32,
    radii: u32,
    // The last step of region 1, which steps x, and of region 2, which steps y.
    switches: u32,
    ink: u32,
}

@group(0) @binding(1) var<storage, read> outlines: array<Outline>;
@group(0) @binding(2) var<storage, read_write> tables: array<atomic<u32>>;
@group(0) @binding(3) var<storage, read_write> arcs: array<vec4<u32>>;

// Whether any pixel from `near` to `far` before `centre`, and after it, is within `0..side`.
fn images_within(centre: i32, near: i32, far: i32, side: u32) -> vec2<bool> {
    return (centre + vec2(-near, far) >= vec2(0)) & (centre + vec2(-far, near) < vec2(i32(side)));
}

fn add_arc(arc: Arc, row: i32) {
    let band = u32(clamp(row, 0, i32(batch.size.y) - 1)) / TILE;
    let share = (batch.records - 1u - arc.record) >> firstLeadingBit(max(batch.records / 4u, 1u));
    // Exact up to eight steps, and to the nearest four from there.
    let steps = u32(last_step(arc) - first_step(arc));
    let place = atomicAdd(&tables[bucket_at(band, share, min(steps, 6u + steps / 4u))], 1u);
    if !IS_COUNTING {
        arcs[place] = vec4(arc.centre, arc.radii, arc.course, arc.record);
    }
}

fn cut_large(whole: Arc) {
    let centre = signed_halves(whole.centre);
    let radii = signed_halves(whole.radii);
    let steps = last_step(whole) / (last_step(whole) / ARC_STEPS + 1) + 1;
    for (var first_x = 0; first_x <= last_step(whole); first_x += steps) {
        let last_x = min(first_x + steps - 1, last_step(whole));
        // The least and the greatest distance from the centre, on each axis.
        let along = vec2(first_x, last_x);
        let across = vec2(nearest_row(radii, last_x), nearest_row(radii, first_x));
        let columns = select(along, across, is_steep(whole));
        let rows = select(across, along, is_steep(whole));

        let is_beside = any(images_within(centre.x, columns.x, columns.y, batch.size.x));
        let shows = images_within(centre.y, rows.x, rows.y, batch.size.y);
        let middle = (rows.x + rows.y) >> 1u;
        var arc = whole;
        if is_beside && shows.x {
            arc.course = new_course(first_x, last_x, is_steep(whole), true);
            add_arc(arc, centre.y - middle);
        }
        if is_beside && shows.y {
            arc.course = new_course(first_x, last_x, is_steep(whole), false);
            add_arc(arc, centre.y + middle);
        }
    }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= batch.records {
        return;
    }
    let record = batch.records - 1u - id.x;
    let outline = outlines[record];
    let radii = halves(outline.radii);
    if all(radii < vec2(u32(ARC_STEPS))) != IS_SMALL {
        return;
    }
    let switches = signed_halves(outline.switches);
    let flat = Arc(outline.centre, outline.radii, new_course(0, switches.x, false, false), record);
    let steep = Arc(outline.centre, radii.y | (radii.x << 16u), new_course(0, switches.y, true, false), record);
    if IS_SMALL {
        add_arc(flat, signed_halves(outline.centre).y);
        add_arc(steep, signed_halves(outline.centre).y);
    } else {
        cut_large(flat);
        cut_large(steep);
    }
}
