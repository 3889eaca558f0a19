// From a side's crossings to the pixels that it lights in each row.
//
// Half pixels visit the midpoints of both crops: those between columns decide where the
// curve is steep, and those between rows where it is flat. Line 2y runs through the centres
// of row y, and crossings come in quarters of a pixel, which round as in `snap::quarter`.

// Further out than any column.
const FAR: Pixels = 0x4000;

// Each lane is one of four rows.
struct FourRuns {
    first: vec4<Pixels>,
    last: vec4<Pixels>,
}

fn quarter_of(position: HalfUnits) -> Quarters {
    return 2 * (position >> 8u) + i32((position & 255) != 0);
}

// The pixels nearest to crossings. A tie goes towards the centre, and both ways at the centre.
fn nearest(quarters: vec4<Quarters>, centre: Quarters) -> FourRuns {
    return FourRuns(
        (quarters + 1 + vec4<i32>(quarters < vec4(centre))) >> vec4(2u),
        (quarters + 2 - vec4<i32>(quarters > vec4(centre))) >> vec4(2u),
    );
}

// The columns passed on the way to a crossing of a row's top or bottom line. A column
// exactly there is left out where `is_open`.
fn passed(quarters: vec4<Quarters>, is_open: vec4<bool>) -> FourRuns {
    let open = vec4<i32>(is_open);
    return FourRuns((quarters + open + 3) >> vec4(2u), (quarters - open) >> vec4(2u));
}

fn joined(run: FourRuns, more: FourRuns, counts: vec4<bool>) -> FourRuns {
    return FourRuns(
        select(run.first, min(run.first, more.first), counts),
        select(run.last, max(run.last, more.last), counts),
    );
}

// What the side lights through its crossings of the line above, through and below each row.
fn lit(course: Course, rows: vec4<Pixels>, above: Quarters, found: Crossings) -> FourRuns {
    let curve = course.curve;
    let middles = vec4(found.early.xz, found.late.xz);
    let bottoms = vec4(found.early.yw, found.late.yw);
    var run = FourRuns(vec4(FAR), vec4(-FAR));
    if has(curve, INTERIOR) {
        return joined(run, FourRuns(run.first, middles >> vec4(2u)), meets(course, 2 * rows));
    }
    let centre = vec2(quarter_of(2 * curve.centre.x), quarter_of(2 * curve.centre.y));
    run = joined(run, nearest(middles, centre.x), meets(course, 2 * rows));
    // A crossing exactly between two rows belongs to the one nearer the centre.
    let tops = vec4(above, bottoms.xyz);
    run = joined(run, passed(tops, 4 * rows - 2 > centre.yyyy), meets(course, 2 * rows - 1));
    run = joined(run, passed(bottoms, 4 * rows + 2 < centre.yyyy), meets(course, 2 * rows + 1));

    // At its tip it can pass a column without crossing a line.
    let tip_column = vec4((2 * curve.centre.x + curve.reach.x) >> 9u);
    let tip_rows = nearest(vec4(quarter_of(2 * curve.centre.y + curve.tip)), centre.y);
    return joined(run, FourRuns(run.first, tip_column), (rows >= tip_rows.first) & (rows <= tip_rows.last));
}

// The rows in which the two sides light separate runs: all but the first and the last.
fn is_hollow(curve: Curve, rows: vec4<Pixels>) -> vec4<bool> {
    let centre = quarter_of(2 * curve.centre.y);
    let top = nearest(vec4(quarter_of(2 * curve.centre.y - curve.reach.y)), centre).first;
    let bottom = nearest(vec4(quarter_of(2 * curve.centre.y + curve.reach.y)), centre).last;
    return (rows > top) & (rows < bottom) & vec4(!has(curve, FILLED | RECTANGLE) || has(curve, IN_WEDGE));
}

// What the quadrant above the side's tip lights, or the one below it. `crest` is how far right of
// the centre the curve's lowest point is.
fn lit_by_quadrant(course: Course, is_lower: bool, crest: HalfUnits, rows: vec4<Pixels>, above: Quarters, found: Crossings) -> FourRuns {
    let curve = course.curve;
    let centre = vec2(quarter_of(2 * curve.centre.x), quarter_of(2 * curve.centre.y));
    let tip = quarter_of(2 * curve.centre.y + curve.tip);
    var own = course;
    own.met = select(vec2(course.met.x, min(course.met.y, (tip >> 1u) + 1)), vec2(max(course.met.x, (tip + 1) >> 1u), course.met.y), is_lower);

    let bottoms = vec4(found.early.yw, found.late.yw);
    var run = FourRuns(vec4(FAR), vec4(-FAR));
    run = joined(run, nearest(vec4(found.early.xz, found.late.xz), centre.x), meets(own, 2 * rows));
    run = joined(run, passed(vec4(above, bottoms.xyz), 4 * rows - 2 > centre.yyyy), meets(own, 2 * rows - 1));
    run = joined(run, passed(bottoms, 4 * rows + 2 < centre.yyyy), meets(own, 2 * rows + 1));

    // Its two ends need not be on any line.
    let ends = 2 * curve.centre + select(-1, 1, is_lower) * vec2(crest, curve.reach.y);
    run = with_point(run, rows, vec2(quarter_of(ends.x), quarter_of(ends.y)), centre.y);
    return with_point(run, rows, vec2(quarter_of(2 * curve.centre.x + curve.reach.x), tip), centre.y);
}

fn with_point(run: FourRuns, rows: vec4<Pixels>, point: vec2<Quarters>, centre: Quarters) -> FourRuns {
    let own_rows = nearest(point.yyyy, centre);
    return joined(run, passed(point.xxxx, vec4(false)), (rows >= own_rows.first) & (rows <= own_rows.last));
}
