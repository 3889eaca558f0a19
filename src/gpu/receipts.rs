//! Proof that each batch ran to its end.
//!
//! macOS aborts a command buffer that runs for too long, and wgpu's Metal back end reports it as
//! finished. So a batch's last stage writes its serial number, which is copied to a small buffer,
//! the receipt. That is read once the encoder has run, and never if the encoder is dropped.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use wgpu::{Buffer, BufferUsages, CommandEncoder, Device};

use crate::error::Error;

pub(super) const RECEIPT_BYTES: u64 = size_of::<u32>() as u64;

/// The error for work that was reported as finished, but was not.
pub(super) fn aborted() -> Error {
    crate::GpuCause::Other.error(
        "some of its work did not run to the end; the system may have aborted it for taking too long",
    )
}

/// A buffer that the host can read a serial number from. It starts as zero.
pub(super) fn new_receipt(device: &Device) -> Buffer {
    device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("ellipsograph receipt"),
        size: RECEIPT_BYTES,
        usage: BufferUsages::MAP_READ | BufferUsages::COPY_DST,
        mapped_at_creation: false,
    })
}

/// Whether a mapped `receipt` holds `serial`.
pub(super) fn is_signed(receipt: &Buffer, serial: u32) -> bool {
    receipt.get_mapped_range(..).is_ok_and(|bytes| *bytes == serial.to_le_bytes())
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Status {
    #[default]
    Complete,
    /// A batch was cut short, and no caller has been told.
    Aborted,
    /// A batch was cut short, and a readback has failed for it.
    Reported,
}

#[derive(Default)]
struct Ledger {
    status: Status,
    /// Receipts that have been read, and can be used again.
    idle: Vec<Buffer>,
}

fn lock(ledger: &Mutex<Ledger>) -> MutexGuard<'_, Ledger> {
    ledger.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
pub(super) struct Receipts {
    last_serial: u32,
    ledger: Arc<Mutex<Ledger>>,
}

impl Receipts {
    /// A serial number for the next batch. It is never zero, which a new receipt holds.
    pub fn next_serial(&mut self) -> u32 {
        self.last_serial = self.last_serial.checked_add(1).unwrap_or(1);
        self.last_serial
    }

    /// Expects `signed` to hold `serial` once the commands so far in `encoder` have run.
    pub fn expect(
        &self,
        device: &Device,
        encoder: &mut CommandEncoder,
        signed: &Buffer,
        serial: u32,
    ) {
        let idle = lock(&self.ledger).idle.pop();
        let receipt = idle.unwrap_or_else(|| new_receipt(device));
        encoder.copy_buffer_to_buffer(signed, 0, &receipt, 0, RECEIPT_BYTES);

        let ledger = Arc::downgrade(&self.ledger);
        encoder.map_buffer_on_submit(&receipt.clone(), wgpu::MapMode::Read, .., move |mapping| {
            // A mapping fails only with its device, whose loss the next upload or readback reports.
            let (Ok(()), Some(ledger)) = (mapping, ledger.upgrade()) else { return };
            let is_complete = is_signed(&receipt, serial);
            receipt.unmap();
            let mut ledger = lock(&ledger);
            ledger.idle.push(receipt);
            if !is_complete {
                ledger.status = Status::Aborted;
            }
        });
    }

    /// Whether any batch so far was cut short, so that it may have left claims behind.
    pub fn has_missing(&self) -> bool {
        lock(&self.ledger).status != Status::Complete
    }

    /// Fails if any batch so far was cut short.
    pub fn check(&self) -> Result<(), Error> {
        let mut ledger = lock(&self.ledger);
        if ledger.status == Status::Complete {
            return Ok(());
        }
        ledger.status = Status::Reported;
        Err(aborted())
    }

    /// Fails if a batch was cut short that [`check`](Self::check) has not failed for.
    pub fn check_unreported(&self) -> Result<(), Error> {
        if lock(&self.ledger).status == Status::Aborted { Err(aborted()) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gpu::kernels::{Kernel, Slot};
    use crate::gpu::schedule::Schedule;
    use crate::gpu::shader_tests::devices;
    use crate::gpu::{Offscreen, Rasterizer, block_on, platform};
    use crate::scene::{Canvas, Ellipse, Mode, Source};
    use crate::{Backend, Renderer};

    /// Each leaves out what an aborted command buffer would: all of a batch, its upload, or its
    /// stages after the claims.
    const ABORTS: [fn(&mut Schedule); 3] = [
        |schedule| {
            leave_out_upload(schedule);
            schedule.dispatches.clear();
        },
        leave_out_upload,
        stop_after_claims,
    ];

    fn leave_out_upload(schedule: &mut Schedule) {
        schedule.sizes[Slot::Batch as usize] = 0;
        schedule.sizes[Slot::Records as usize] = 0;
        schedule.cleared.clear();
    }

    fn stop_after_claims(schedule: &mut Schedule) {
        let claims = |(kernel, _): &(Kernel, _)| matches!(kernel, Kernel::WalkOutlines { .. });
        let last = schedule.dispatches.iter().position(claims).unwrap();
        schedule.dispatches.truncate(last + 1);
    }

    fn canvas() -> Canvas {
        Canvas::new(64, 64).unwrap().with_mode(Mode::Label)
    }

    /// More circles make later claims, which would beat those of fewer.
    fn circles(count: u32) -> Vec<Ellipse> {
        (0..count).map(|index| Ellipse::circle(f64::from(30 + index % 2), 30.0, 9.0)).collect()
    }

    fn expected(ellipses: &[Ellipse]) -> Vec<u32> {
        let mut reference = Renderer::new(Backend::Reference).unwrap();
        reference.render(ellipses, &canvas()).unwrap().into_pixels()
    }

    #[test]
    fn reading_fails_after_an_aborted_batch_until_the_next_draw() {
        for (device, queue) in devices() {
            let mut rasterizer = Rasterizer::new(&device, &queue).unwrap();
            let texture = rasterizer.create_texture(&canvas()).unwrap();
            for abort in ABORTS {
                rasterizer.recorder.abort_next = Some(abort);
                let mut encoder = device.create_command_encoder(&Default::default());
                for count in [5, 4] {
                    rasterizer.record(&mut encoder, &circles(count), &canvas(), &texture).unwrap();
                }
                queue.submit([encoder.finish()]);
                assert_eq!(rasterizer.read_texture(&texture), Err(aborted()));
                assert_eq!(rasterizer.read_texture(&texture), Err(aborted()));

                rasterizer.submit(&circles(2), &canvas(), &texture).unwrap();
                assert_eq!(rasterizer.read_texture(&texture), Ok(expected(&circles(2))));
            }
        }
    }

    #[test]
    fn a_program_that_never_reads_is_told_once_and_gets_its_claims_cleared() {
        for (device, queue) in devices() {
            let mut rasterizer = Rasterizer::new(&device, &queue).unwrap();
            let texture = rasterizer.create_texture(&canvas()).unwrap();
            rasterizer.recorder.abort_next = Some(stop_after_claims);
            rasterizer.submit(&circles(5), &canvas(), &texture).unwrap();
            platform::wait(&device, None).unwrap();
            assert_eq!(rasterizer.submit(&circles(2), &canvas(), &texture), Err(aborted()));
            rasterizer.submit(&circles(2), &canvas(), &texture).unwrap();
            assert_eq!(rasterizer.read_texture(&texture), Ok(expected(&circles(2))));
        }
    }

    #[test]
    fn encoders_may_be_dropped_held_back_or_submitted_in_another_order() {
        for (device, queue) in devices() {
            let mut rasterizer = Rasterizer::new(&device, &queue).unwrap();
            let texture = rasterizer.create_texture(&canvas()).unwrap();
            let [dropped, early, late] = [5, 2, 3].map(|count| {
                let mut encoder = device.create_command_encoder(&Default::default());
                rasterizer.record(&mut encoder, &circles(count), &canvas(), &texture).unwrap();
                encoder.finish()
            });
            drop(dropped);
            for (commands, count) in [(late, 3), (early, 2)] {
                queue.submit([commands]);
                assert_eq!(rasterizer.read_texture(&texture), Ok(expected(&circles(count))));
            }
        }
    }

    #[test]
    fn an_aborted_batch_leaves_the_pixels_in_memory_unchanged() {
        for (device, queue) in devices() {
            let mut offscreen = Offscreen::new(&device, &queue).unwrap();
            for abort in ABORTS {
                offscreen.rasterizer.recorder.abort_next = Some(abort);
                let mut pixels = vec![7; 64 * 64];
                let mut draw = |count, pixels: &mut [u32]| {
                    let ellipses = circles(count);
                    block_on(offscreen.draw(&Source::new(&ellipses)?, &canvas(), pixels, 64))
                };
                assert_eq!(draw(5, &mut pixels), Err(aborted()));
                assert_eq!(pixels, [7; 64 * 64]);
                assert_eq!(draw(2, &mut pixels), Ok(()));
                assert_eq!(pixels, expected(&circles(2)));
            }
        }
    }
}
