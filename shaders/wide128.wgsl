// `Wide` in 128 bits, two's complement, low word first: enough for every ellipse.

alias Wide = vec4<u32>;

fn add(left: Wide, right: Wide) -> Wide {
    let sum = left + right;
    // A word carries if it overflowed, or if it is all ones and a carry comes in.
    let overflowed = sum < left;
    let carry_y = overflowed.y || (overflowed.x && sum.y == 0xffffffffu);
    let carry_z = overflowed.z || (carry_y && sum.z == 0xffffffffu);
    return sum + vec4(0u, u32(overflowed.x), u32(carry_y), u32(carry_z));
}

fn subtract(left: Wide, right: Wide) -> Wide {
    return ~add(~left, right);
}

fn is_negative(value: Wide) -> bool {
    return value.w >= 0x80000000u;
}

fn is_zero(value: Wide) -> bool {
    return (value.x | value.y | value.z | value.w) == 0u;
}
