// Ends every batch. The host finds the batch's serial number in `receipt` only if the upload and
// all earlier stages have run.

@group(0) @binding(9) var<storage, read_write> receipt: u32;

@compute @workgroup_size(1)
fn main() {
    receipt = batch.serial;
}
