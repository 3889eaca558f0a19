// `Wide` in 32 bits: enough for most unrotated ellipses with whole numbers.

alias Wide = i32;

fn add(left: Wide, right: Wide) -> Wide {
    return left + right;
}

fn subtract(left: Wide, right: Wide) -> Wide {
    return left - right;
}

fn is_negative(value: Wide) -> bool {
    return value < 0;
}

fn is_zero(value: Wide) -> bool {
    return value == 0;
}
