// `Wide` in 64 bits, two's complement, low word first: enough for radii in the thousands.

alias Wide = vec2<u32>;

fn add(left: Wide, right: Wide) -> Wide {
    let sum = left + right;
    return vec2(sum.x, sum.y + u32(sum.x < left.x));
}

fn subtract(left: Wide, right: Wide) -> Wide {
    let difference = left - right;
    return vec2(difference.x, difference.y - u32(left.x < right.x));
}

fn is_negative(value: Wide) -> bool {
    return value.y >= 0x80000000u;
}

fn is_zero(value: Wide) -> bool {
    return (value.x | value.y) == 0u;
}
