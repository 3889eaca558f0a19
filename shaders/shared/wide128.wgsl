// `Wide` in 128 bits, two's complement, low word first: enough for every ellipse.

alias Wide = vec4<u32>;
const IS_WIDE = true;

fn widen(value: vec2<u32>) -> Wide {
    return vec4(value, vec2(bitcast<u32>(bitcast<i32>(value.y) >> 31u)));
}

fn add(left: Wide, right: Wide) -> Wide {
    let sum = left + right;
    // A word carries if it overflowed, or if it is all ones and a carry comes in.
    let overflowed = sum < left;
    let carry_y = overflowed.y | (overflowed.x & (sum.y == 0xffffffffu));
    let carry_z = overflowed.z | (carry_y & (sum.z == 0xffffffffu));
    return sum + vec4(0u, u32(overflowed.x), u32(carry_y), u32(carry_z));
}

fn subtract(left: Wide, right: Wide) -> Wide {
    return ~add(~left, right);
}

fn times_word(value: Wide, word: u32) -> Wide {
    let even = vec4(full_product(value.x, word), full_product(value.z, word));
    return add(even, vec4(0u, full_product(value.y, word), value.w * word));
}

fn scaled(value: Wide, factor: i32) -> Wide {
    // As a word, a negative factor is 2^32 too large.
    return subtract(times_word(value, bitcast<u32>(factor)), select(Wide(), vec4(0u, value.xyz), factor < 0));
}

fn multiply(left: Wide, right: Wide) -> Wide {
    let low = add(times_word(left, right.x), vec4(0u, times_word(left, right.y).xyz));
    let high = vec4(0u, 0u, times_word(left, right.z).xy + vec2(0u, left.x * right.w));
    return add(low, high);
}

// For 1 to 31 bits.
fn shift_up(value: Wide, bits: u32) -> Wide {
    return (value << vec4(bits)) | vec4(0u, value.xyz >> vec3(32u - bits));
}

fn is_negative(value: Wide) -> bool {
    return bitcast<i32>(value.w) < 0;
}

fn is_zero(value: Wide) -> bool {
    return (value.x | value.y | value.z | value.w) == 0u;
}
