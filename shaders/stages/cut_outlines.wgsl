// Cuts both regions of each classic outline into legs of about equal length, and sorts them.
//
// It runs twice: to count each bucket's legs and, after `place_buckets`, to write them.

override IS_COUNTING: bool;

@group(0) @binding(4) var<storage, read_write> legs: array<vec4<u32>>;

// Whether any pixel from `near` to `far` before `centre`, and after it, is within `0..side`.
fn images_within(centre: Pixels, near: Pixels, far: Pixels, side: u32) -> vec2<bool> {
    return (centre + vec2(-near, far) >= vec2(0)) & (centre + vec2(-far, near) < vec2(i32(side)));
}

fn add_leg(leg: Leg, row: Pixels) {
    let band = u32(clamp(row, 0, i32(batch.size.y) - 1)) / TILE;
    let share = (batch.cells - 1u - leg.record) >> firstLeadingBit(max(batch.cells / 4u, 1u));
    // Exact up to eight steps, and to the nearest four from there.
    let steps = u32(last_step(leg) - first_step(leg));
    let place = atomicAdd(&tables[bucket_at(band, share, min(steps, 6u + steps / 4u))], 1u);
    if !IS_COUNTING {
        legs[place] = vec4(leg.centre, leg.radii, leg.course, leg.record);
    }
}

fn cut_large(whole: Leg) {
    let centre = signed_halves(whole.centre);
    let radii = signed_halves(whole.radii);
    let arc = progress_of(whole.record);
    let steps = last_step(whole) / (last_step(whole) / LEG_STEPS + 1) + 1;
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
        let near = vec2(columns.x, rows.x);
        let far = vec2(columns.y, rows.y);
        var leg = whole;
        if is_beside && shows.x && (meets(arc, 2, near, far) | meets(arc, 3, near, far)) {
            leg.course = new_course(first_x, last_x, is_steep(whole), true);
            add_leg(leg, centre.y - middle);
        }
        if is_beside && shows.y && (meets(arc, 0, near, far) | meets(arc, 1, near, far)) {
            leg.course = new_course(first_x, last_x, is_steep(whole), false);
            add_leg(leg, centre.y + middle);
        }
    }
}

// All of region 1 of an `Outline` record, or if it `is_steep` all of region 2.
fn whole_region(record: u32, cell: vec4<u32>, is_steep: bool) -> Leg {
    let switches = to_outline(cell).switches;
    let radii = select(cell.z, (cell.z >> 16u) | (cell.z << 16u), is_steep);
    return Leg(cell.x, radii, new_course(0, select(switches.x, switches.y, is_steep), is_steep, false), record);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= batch.cells {
        return;
    }
    let record = batch.cells - 1u - id.x;
    let cell = records[record];
    if mark_of(cell) != OUTLINE {
        return;
    }
    if is_small(whole_region(record, cell, false)) {
        add_leg(whole_region(record, cell, false), signed_halves(cell.x).y);
        add_leg(whole_region(record, cell, true), signed_halves(cell.x).y);
    } else {
        for (var region = 1; region <= 2; region++) {
            cut_large(whole_region(record, cell, region == 2));
        }
    }
}
