//! The rasterizer in your own wgpu program: your device, your encoder, your texture.
//!
//! `cargo run --release --example embed`

use ellipsograph::gpu::{self, Rasterizer};
use ellipsograph::{Canvas, Ellipse, Mode, wgpu};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
        required_limits: wgpu::Limits::downlevel_defaults(),
        ..Default::default()
    }))?;

    let canvas = Canvas::new(41, 21)?.with_mode(Mode::Count);
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: Some("orbits"),
        size: wgpu::Extent3d {
            width: canvas.width(),
            height: canvas.height(),
            depth_or_array_layers: 1,
        },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: gpu::texture_format(canvas.mode()),
        usage: wgpu::TextureUsages::STORAGE_BINDING | wgpu::TextureUsages::COPY_SRC,
        view_formats: &[],
        texture_binding_view_dimension: None,
    });
    let orbits =
        [-20.0, 20.0].map(|degrees| Ellipse::new(20.0, 10.0, 20.0, 6.0).with_angle(degrees));

    let mut rasterizer = Rasterizer::new(&device, &queue)?;
    let mut encoder = device.create_command_encoder(&Default::default());
    rasterizer.record(&mut encoder, &orbits, &canvas, &texture)?;
    // Passes of your own that read the texture go here.
    queue.submit([encoder.finish()]);

    for row in rasterizer.read_texture(&texture)?.chunks(canvas.width() as usize) {
        println!(
            "{}",
            row.iter().map(|&count| ['.', '#', '2'][count as usize]).collect::<String>()
        );
    }
    Ok(())
}
