// `Wide` in 64 bits, two's complement, low word first. Its arithmetic wraps around.

alias Wide = vec2<u32>;
const IS_WIDE = false;

fn widen(value: vec2<u32>) -> Wide {
    return value;
}

fn add(left: Wide, right: Wide) -> Wide {
    let sum = left + right;
    return vec2(sum.x, sum.y + u32(sum.x < left.x));
}

fn subtract(left: Wide, right: Wide) -> Wide {
    let difference = left - right;
    return vec2(difference.x, difference.y - u32(left.x < right.x));
}

fn multiply(left: Wide, right: Wide) -> Wide {
    return full_product(left.x, right.x) + vec2(0u, left.x * right.y + left.y * right.x);
}

fn scaled(value: Wide, factor: i32) -> Wide {
    return multiply(value, bitcast<Wide>(vec2(factor, factor >> 31u)));
}

// For 1 to 31 bits.
fn shift_up(value: Wide, bits: u32) -> Wide {
    return (value << vec2(bits)) | vec2(0u, value.x >> (32u - bits));
}

fn is_negative(value: Wide) -> bool {
    return bitcast<i32>(value.y) < 0;
}

fn is_zero(value: Wide) -> bool {
    return (value.x | value.y) == 0u;
}
