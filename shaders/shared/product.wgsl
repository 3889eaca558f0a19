// The full product of two words, low word first. WGSL only gives the low one.
fn full_product(left: u32, right: u32) -> vec2<u32> {
    let a = halves(left);
    let b = halves(right);
    let middle = a.y * b.x + ((a.x * b.x) >> 16u);
    let other = a.x * b.y + (middle & 0xffffu);
    return vec2(left * right, a.y * b.y + (middle >> 16u) + (other >> 16u));
}
