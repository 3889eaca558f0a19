//! The compositor in someone else's render pass, read back from each kind of target.

use ellipsograph::gpu::Compositor;
use ellipsograph::{Color, Ellipse, Error, Paint, Scene, View, wgpu};
use wgpu::TextureFormat::{
    self, Bgra8Unorm, Bgra8UnormSrgb, Depth24PlusStencil8, Depth32Float, Rgba8Unorm,
    Rgba8UnormSrgb, Rgba16Float,
};

use crate::support::{gpu, reference};

const FORMATS: [TextureFormat; 5] =
    [Rgba8Unorm, Bgra8Unorm, Rgba8UnormSrgb, Bgra8UnormSrgb, Rgba16Float];
/// A row of it needs no padding in a buffer.
const SIDE: u32 = 64;

struct Target<'a> {
    gpu: &'a (wgpu::Device, wgpu::Queue),
    format: TextureFormat,
    samples: u32,
    depth: Option<TextureFormat>,
}

impl Target<'_> {
    fn compositor(&self) -> Compositor {
        let compositor = Compositor::new(&self.gpu.0, &self.gpu.1, self.format)
            .unwrap()
            .with_multisampling(self.samples);
        self.depth.into_iter().fold(compositor, Compositor::with_depth)
    }

    fn encoder(&self) -> wgpu::CommandEncoder {
        self.gpu.0.create_command_encoder(&Default::default())
    }

    fn texture(&self, format: TextureFormat, sample_count: u32) -> wgpu::Texture {
        let copies = if sample_count == 1 && format == self.format {
            wgpu::TextureUsages::COPY_SRC
        } else {
            wgpu::TextureUsages::empty()
        };
        self.gpu.0.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: SIDE, height: SIDE, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | copies,
            view_formats: &[],
            texture_binding_view_dimension: None,
        })
    }

    /// The sRGB bytes of what `compositor` renders over `below`.
    fn render(
        &self,
        mut encoder: wgpu::CommandEncoder,
        compositor: &Compositor,
        below: wgpu::Color,
    ) -> Vec<[u8; 3]> {
        let view_of = |texture: &wgpu::Texture| texture.create_view(&Default::default());
        let resolved = self.texture(self.format, 1);
        let (plain, sampled) = (
            view_of(&resolved),
            (self.samples > 1).then(|| view_of(&self.texture(self.format, self.samples))),
        );
        let depth = self.depth.map(|format| view_of(&self.texture(format, self.samples)));
        compositor.render(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: sampled.as_ref().unwrap_or(&plain),
                depth_slice: None,
                resolve_target: sampled.as_ref().and(Some(&plain)),
                ops: wgpu::Operations { load: wgpu::LoadOp::Clear(below), ..Default::default() },
            })],
            // The nearest depth, so that any test of it would hide the ellipses.
            depth_stencil_attachment: depth.as_ref().map(|view| {
                wgpu::RenderPassDepthStencilAttachment {
                    view,
                    depth_ops: Some(Default::default()),
                    stencil_ops: None,
                }
            }),
            ..Default::default()
        }));
        self.read(encoder, &resolved)
    }

    fn read(&self, mut encoder: wgpu::CommandEncoder, texture: &wgpu::Texture) -> Vec<[u8; 3]> {
        let ((device, queue), bytes) = (self.gpu, self.format.block_copy_size(None).unwrap());
        let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
        let buffer = &device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: (SIDE * SIDE * bytes).into(),
            usage,
            mapped_at_creation: false,
        });
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(SIDE * bytes), ..Default::default() };
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer, layout },
            texture.size(),
        );
        queue.submit([encoder.finish()]);
        buffer.map_async(wgpu::MapMode::Read, .., Result::unwrap);
        device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
        let of_texel = |texel: &[u8]| match self.format.remove_srgb_suffix() {
            Rgba8Unorm => [texel[0], texel[1], texel[2]],
            Bgra8Unorm => [texel[2], texel[1], texel[0]],
            _ => {
                [0, 2, 4].map(|at| encoded(of_half(u16::from_le_bytes([texel[at], texel[at + 1]]))))
            }
        };
        buffer.get_mapped_range(..).unwrap().chunks(bytes as usize).map(of_texel).collect()
    }
}

/// For a half-precision number that is finite and not negative.
fn of_half(bits: u16) -> f64 {
    f64::from(f32::from_bits(u32::from(bits) << 13)) * 2f64.powi(112)
}

fn encoded(linear: f64) -> u8 {
    (255.0
        * if linear <= 0.003_130_8 {
            12.92 * linear
        } else {
            1.055 * linear.powf(1.0 / 2.4) - 0.055
        })
    .round() as u8
}

fn for_each_target(check: impl Fn(&Target<'_>)) {
    for gpu in &gpu::lone_devices() {
        for format in FORMATS {
            for (samples, depth) in
                [(1, None), (4, Some(Depth32Float)), (1, Some(Depth24PlusStencil8))]
            {
                check(&Target { gpu, format, samples, depth });
            }
        }
    }
}

fn view() -> View {
    View::new(SIDE, SIDE).unwrap()
}

#[test]
fn opaque_colours_come_out_exactly() {
    let dot = |byte: u8| {
        let (x, y) = (4 * (byte % 16) + 1, 4 * (byte / 16) + 1);
        Ellipse::circle(x.into(), y.into(), 1.0).with_color(Color::rgb(
            byte,
            255 - byte,
            byte.wrapping_mul(37),
        ))
    };
    let dots: Vec<_> = (0..=255).map(dot).collect();
    let image = reference(&dots, &view().with_background(Color::BLACK).canvas());
    let expected: Vec<_> = image
        .to_rgba8()
        .unwrap()
        .as_chunks()
        .0
        .iter()
        .map(|&[red, green, blue, _]| [red, green, blue])
        .collect();
    for_each_target(|target| {
        let (mut compositor, mut encoder) = (target.compositor(), target.encoder());
        assert!(compositor.prepare(&mut encoder, &dots, &view()).unwrap());
        assert!(
            target.render(encoder, &compositor, wgpu::Color::BLACK) == expected,
            "{compositor:?}"
        );
    });
}

#[test]
fn translucent_edges_have_no_fringe() {
    let smooth = view().with_antialiasing(true);
    let discs = [255, 200, 90, 7].map(|alpha| {
        Ellipse::new(f64::from(alpha) / 5.0, 30.0, 9.3, 21.0)
            .with_paint(Paint::Fill)
            .with_color(Color::rgba(255, 255, 255, alpha))
    });
    let alphas: Vec<_> = reference(&discs, &smooth.canvas())
        .pixels()
        .iter()
        .map(|pixel| (pixel >> 24) as u8)
        .collect();
    for_each_target(|target| {
        let (mut compositor, mut encoder) = (target.compositor(), target.encoder());
        compositor.prepare(&mut encoder, &discs, &smooth).unwrap();
        // White over white stays white, however little of a pixel it covers.
        assert!(
            target
                .render(encoder, &compositor, wgpu::Color::WHITE)
                .iter()
                .all(|pixel| *pixel == [255; 3]),
            "{compositor:?}"
        );
        let over_black = target.render(target.encoder(), &compositor, wgpu::Color::BLACK);
        assert!(
            over_black
                .iter()
                .zip(&alphas)
                .all(|(pixel, &alpha)| (pixel[0] == 0) == (alpha == 0) && pixel[0] >= alpha),
            "{compositor:?}"
        );
    });
}

#[test]
fn nothing_is_drawn_again_until_something_changes() {
    for gpu in &gpu::lone_devices() {
        let target = Target { gpu, format: Rgba8Unorm, samples: 1, depth: None };
        let (mut compositor, mut ring) = (target.compositor(), [Ellipse::circle(30.0, 30.0, 9.0)]);
        let scene = Scene::new(ring.into()).unwrap();
        let mut frame = |ellipses: ellipsograph::Ellipses<'_>, view: View| {
            let mut encoder = target.encoder();
            let is_new = compositor.prepare(&mut encoder, ellipses, &view).unwrap();
            (
                is_new,
                target.render(encoder, &compositor, wgpu::Color::BLACK)[30 * SIDE as usize + 39][0],
            )
        };
        assert_eq!([(); 2].map(|()| frame((&ring).into(), view())), [(true, 255), (false, 255)]);
        ring[0] = ring[0].with_color(Color::rgb(7, 7, 7));
        assert_eq!([(); 2].map(|()| frame((&ring).into(), view())), [(true, 7), (false, 7)]);
        assert_eq!(
            [0.0, 0.0, 5.0].map(|by| frame((&scene).into(), view().panned(by, 0.0))),
            [(true, 255), (false, 255), (true, 0)]
        );
    }
}

#[test]
fn a_dropped_encoder_or_a_bad_ellipse_leaves_nothing_stale() {
    for gpu in &gpu::lone_devices() {
        let target = Target { gpu, format: Rgba8Unorm, samples: 1, depth: None };
        let (mut compositor, dot) = (target.compositor(), [Ellipse::circle(0.0, 0.0, 0.0)]);
        assert!(compositor.prepare(&mut target.encoder(), &dot, &view()).unwrap());
        let mut encoder = target.encoder();
        assert!(compositor.prepare(&mut encoder, &dot, &view()).unwrap());
        assert_eq!(target.render(encoder, &compositor, wgpu::Color::BLACK)[0], [255; 3]);

        let mut encoder = target.encoder();
        assert!(
            compositor.prepare(&mut encoder, &[Ellipse::circle(0.0, 0.0, -1.0)], &view()).is_err()
        );
        assert_eq!(target.render(encoder, &compositor, wgpu::Color::BLACK)[0], [0; 3]);
        assert!(matches!(
            Compositor::new(&gpu.0, &gpu.1, TextureFormat::R8Unorm),
            Err(Error::Target(_))
        ));
    }
}

#[test]
fn nothing_stale_outlives_its_frame() {
    let dot = |red| [Ellipse::circle(0.0, 0.0, 0.0).with_color(Color::rgb(red, 0, 0))];
    for gpu in &gpu::lone_devices() {
        let target = Target { gpu, format: Rgba8Unorm, samples: 1, depth: None };
        let frame = |compositor: &mut Compositor, red| {
            let mut encoder = target.encoder();
            let is_new = compositor.prepare(&mut encoder, &dot(red), &view()).unwrap();
            (is_new, target.render(encoder, compositor, wgpu::Color::BLACK)[0][0])
        };

        // Two encoders are submitted in the other order than they were recorded in.
        let (mut compositor, mut first, mut second) =
            (target.compositor(), target.encoder(), target.encoder());
        compositor.prepare(&mut first, &dot(100), &view()).unwrap();
        compositor.prepare(&mut second, &dot(200), &view()).unwrap();
        gpu.1.submit([second.finish(), first.finish()]);
        assert_eq!([(); 2].map(|()| frame(&mut compositor, 200)), [(true, 200), (false, 200)]);

        // Of two encoders with one picture, the first is dropped only after the second was recorded.
        let mut dropped = target.encoder();
        compositor.prepare(&mut dropped, &dot(50), &view()).unwrap();
        assert_eq!(frame(&mut compositor, 50), (true, 50));
        drop(dropped);
        assert_eq!(frame(&mut compositor, 50), (false, 50));

        // An encoder that is held back draws an old picture after a newer one has settled.
        let mut late = target.encoder();
        compositor.prepare(&mut late, &dot(10), &view()).unwrap();
        assert_eq!(frame(&mut compositor, 20).1, 20);
        gpu.1.submit([late.finish()]);
        assert_eq!(frame(&mut compositor, 20), (true, 20));
    }
}

#[test]
fn only_the_finished_picture_is_blended_in_linear_light() {
    let veil = Ellipse::circle(0.0, 0.0, 0.0).with_color(Color::rgba(255, 255, 255, 70));
    let ellipses = [veil.with_color(Color::BLACK), veil, veil.with_center(1.0, 0.0)];
    for gpu in &gpu::lone_devices() {
        let target = Target { gpu, format: Rgba16Float, samples: 1, depth: None };
        let (mut compositor, mut encoder) = (target.compositor(), target.encoder());
        compositor.prepare(&mut encoder, &ellipses, &view()).unwrap();
        assert_eq!(
            target.render(encoder, &compositor, wgpu::Color::BLACK)[..2],
            [[70; 3], [143; 3]]
        );
    }
}
